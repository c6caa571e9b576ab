-- One row per population, band, cause list and cause, with its deaths as they may be published. No later model reads
-- a true count. Under `withhold_below`, a small count gives way to its substitute and every other count is rounded,
-- because any count may be the total of a small one: one that the publisher suppressed, or that no row lists.
{% set cell = 'population_id, cause_list, cause, age_start' %}

with limits as (
    select populations.population_id, datasets.withhold_below
    from {{ ref('pooled_populations') }} as populations
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    where datasets.withhold_below is not null
),

limited as (
    select * from {{ true_cells() }} inner join limits using (population_id)
),

causes as (
    select
        {{ cell }},
        coalesce(substitutes.deaths, {{ rounded_count('limited.deaths', 'limited.withhold_below') }}) as deaths,
        (substitutes.deaths is not null)::integer as withheld_share,
        (substitutes.is_guessed is true)::integer as guessed_share
    from limited
    left join {{ ref('substitutes') }} as substitutes using ({{ cell }})
    where cause != 'all_causes'
),

protected as (
    select * from causes
    union all by name
    select
        population_id, '' as cause_list, 'all_causes' as cause, age_start,
        {{ exact_sum('causes.deaths') }} as deaths,
        {{ mean_by_deaths('causes', 'withheld_share') }} as withheld_share,
        {{ mean_by_deaths('causes', 'guessed_share') }} as guessed_share
    from causes
    where cause_list = 'basic'
    group by population_id, age_start
),

-- A count that is not exact keeps the distance to its bounds. That can hold true counts too, so it is rounded outward.
bounded as (
    select
        limited.* replace (
            if(limited.deaths is null, null, protected.deaths) as deaths,
            if(
                limited.unknown_age_deaths = 0, 0, {{ rounded_count('unknown_age_deaths', 'withhold_below') }}
            ) as unknown_age_deaths
        ),
        protected.withheld_share,
        protected.guessed_share,
        if(limited.deaths is null, 0, protected.deaths) as known_deaths,
        5 * floor(round(limited.deaths_at_least - coalesce(limited.deaths, 0), 6) / 5) as to_least,
        5 * ceil(round(limited.at_most_ignoring_total - coalesce(limited.deaths, 0), 6) / 5) as to_most
    from limited
    inner join protected using ({{ cell }})
)

select
    counted.* exclude (at_most_ignoring_total),
    false as is_rounded,
    0::double as withheld_share,
    0::double as guessed_share
from {{ true_cells() }} as counted
anti join limits using (population_id)
union all by name
select
    {{ cell }}, age_end, population, deaths, unknown_age_deaths, reason, is_approximate, is_sum_of_causes,
    -- The least that an unknown total can be is the true count of its largest part.
    if(cause = 'all_causes' and deaths is null, 0, greatest(known_deaths + to_least, 0)) as deaths_at_least,
    least(
        known_deaths + to_most,
        if(reason is null, null, max(known_deaths + to_most) filter (where cause = 'all_causes') over same_band)
    ) as deaths_at_most,
    true as is_rounded,
    withheld_share,
    guessed_share
from bounded
window same_band as (partition by population_id, age_start)
