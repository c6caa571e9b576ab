-- One row per population, band, cause list and cause, with its deaths as they may be published. No later model reads
-- a true count. Under `withhold_below`, a small count gives way to its stand-in, and every count that could be a
-- total to subtract from is rounded: all those of the same period, sex and ages, in every place, subgroup and cause.
{% set cell = 'population_id, cause_list, cause, age_start' %}

with counted as not materialized (
    select * from {{ ref('counted_cells') }}
),

limited as (
    select
        counted.*, populations.dataset, populations.year_start, populations.year_end, populations.sex,
        datasets.withhold_below,
        sum(counted.unknown_age_deaths) over same_cause as all_of_unknown_age
    from counted
    inner join {{ ref('populations') }} as populations using (population_id)
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    where datasets.withhold_below is not null
    window same_cause as (partition by population_id, cause_list, cause)
),

withheld_ages as (
    select dataset, year_start, year_end, sex, age_start, age_end from limited
    where deaths < withhold_below
    union
    select dataset, year_start, year_end, sex, {{ unknown_age() }} as age_start, {{ unknown_age() }} as age_end
    from limited
    where all_of_unknown_age > 0 and round(all_of_unknown_age, 6) < withhold_below
),

bands as (
    select
        population_id, dataset, year_start, year_end, sex, age_start, age_end,
        max(all_of_unknown_age) > 0 as has_unknown_ages
    from limited
    group by all
),

-- Deaths of unknown age are shared out in proportion to the counts at all ages, so each share tells of them all.
rounded_bands as (
    select distinct bands.population_id, bands.age_start
    from bands
    inner join withheld_ages using (dataset, sex)
    where
        bands.year_start <= withheld_ages.year_end
        and withheld_ages.year_start <= bands.year_end
        and (bands.has_unknown_ages or {{ ages_overlap('bands', 'withheld_ages') }})
),

causes as (
    select
        {{ cell }},
        coalesce(stand_ins.deaths, {{ rounded_count('limited.deaths', 'limited.withhold_below') }}) as deaths,
        (stand_ins.deaths is not null)::integer as withheld_share,
        (stand_ins.is_guessed is true)::integer as guessed_share
    from limited
    semi join rounded_bands using (population_id, age_start)
    left join {{ ref('stand_ins') }} as stand_ins using ({{ cell }})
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

-- A count that is not exact keeps the distance to its bounds, which comes from the publisher's limits. Where
-- deaths of unknown age are part of that distance, it is rounded outward.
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
        if(limited.all_of_unknown_age > 0, 5, 0.125) as step,
        floor(round(limited.deaths_at_least - coalesce(limited.deaths, 0), 6) / step) * step as to_least,
        ceil(round(limited.at_most_ignoring_total - coalesce(limited.deaths, 0), 6) / step) * step as to_most
    from limited
    inner join protected using ({{ cell }})
)

select
    counted.* exclude (most_added, at_most_ignoring_total),
    false as is_rounded,
    0::double as withheld_share,
    0::double as guessed_share
from counted
anti join rounded_bands using (population_id, age_start)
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
