-- One row per count under `withhold_below`, with the number that stands for it in sums and formulas. The withheld
-- counts of one cause, sex, age and parent are pooled, and the pool is rounded and spread over them by population.
-- Only `pools` reads a withheld count, so a substitute tells no more than its rounded pool does.
{{ config(materialized='ephemeral') }}

{% set cell = 'population_id, cause_list, cause, age_start' %}

with populations as (
    select populations.*, datasets.withhold_below, families.family
    from {{ ref('pooled_populations') }} as populations
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    inner join {{ place_families() }} as families using (dataset, geo)
    where datasets.withhold_below is not null
),

counts as (
    select
        {{ cell }}, cells.age_end, cells.population, cells.deaths, populations.* exclude (population_id),
        {{ rounded_count('cells.deaths', 'populations.withhold_below') }} as shown_deaths,
        -- How large the cell is, by the count that is least often withheld.
        coalesce(
            max(shown_deaths) filter (where cause_list = 'basic' and cause = 'other_causes')
                over (partition by population_id, age_start),
            populations.withhold_below / 2
        ) as size
    from {{ true_cells() }} as cells
    inner join populations using (population_id)
    where cause != 'all_causes' and cells.deaths is not null
),

beside_shown as (
    select *, coalesce(lag(shown_deaths) over by_age, lead(shown_deaths) over by_age) is not null as is_beside_shown
    from counts
    window by_age as (partition by population_id, cause_list, cause order by age_start)
),

withheld as (
    select
        *,
        dense_rank() over (
            order by dataset, family, subgroup, year_start, year_end, sex, cause_list, cause, age_start, age_end
        ) as pool_id
    from beside_shown
    where shown_deaths is null
),

-- A cause's deaths for the size of the cell, where they are shown: at any age, and at one age in one period.
usual_shares as (
    select dataset, sex, cause_list, cause, sum(shown_deaths) / sum(size) as share
    from counts
    where shown_deaths is not null
    group by all
),

shares_at_age as (
    select dataset, sex, cause_list, cause, year_start, age_start, sum(shown_deaths) / sum(size) as share
    from counts
    where shown_deaths is not null
    group by all
),

pools as (
    select
        pool_id,
        count(withheld.population) = count(*) and max(withheld.population) > 0 as has_people,
        {{ rounded_count(exact_sum('withheld.deaths'), 'withhold_below') }} as rounded_deaths,
        rounded_deaths is null as is_guessed,
        usual_shares.share is null as is_rare,
        count(*) * (withhold_below - 1) as highest_deaths,
        case
            -- Rounding up a pool whose counts are all at their highest would give every one away.
            when not is_guessed then least(rounded_deaths, greatest(highest_deaths // 5 * 5, withhold_below))
            when max(withheld.population) = 0 then 0
            -- A pool that is itself small is guessed from other places, and failing those from other ages. It may be
            -- near the limit only where another place or the next age shows a count.
            when shares_at_age.share is not null
                then least(withhold_below * 0.75, shares_at_age.share * sum(withheld.size))
            when bool_or(withheld.is_beside_shown)
                then least(withhold_below * 0.75, usual_shares.share * sum(withheld.size))
            else least(withhold_below / 2, usual_shares.share * sum(withheld.size))
        end as deaths
    from withheld
    left join usual_shares using (dataset, sex, cause_list, cause)
    left join shares_at_age using (dataset, sex, cause_list, cause, year_start, age_start)
    group by pool_id, withhold_below, usual_shares.share, shares_at_age.share
),

weighted as (
    select
        {{ cell }}, pool_id, pools.is_guessed, pools.is_rare,
        pools.deaths as pool_deaths,
        withheld.withhold_below - 1 as highest_count,
        if(pools.has_people, withheld.population, 1) as weight,
        -- The pool's deaths for each person, if every larger place has the highest count that can be withheld.
        {{ ratio(
            'pool_deaths - highest_count * (row_number() over by_size - 1)',
            'sum(weight) over (by_size rows between current row and unbounded following)'
        ) }} as rate_of_the_rest
    from withheld
    inner join pools using (pool_id)
    window by_size as (partition by pool_id order by weight desc, population_id asc)
),

spread as (
    select *, least(weight * max(rate_of_the_rest) over (partition by pool_id), highest_count) as deaths
    from weighted
),

-- Running totals in 1,024ths of a death make the substitutes add up to their pool exactly.
running as (
    select *, round(1024 * sum(deaths) over (partition by pool_id order by population_id)) / 1024 as total
    from spread
),

substitutes as (
    select
        {{ cell }}, is_guessed, is_rare,
        total - lag(total, 1, 0) over (partition by pool_id order by population_id) as deaths,
        is_guessed and cause != 'lung_cancer' as is_scaled
    from running
),

lists as (
    select
        population_id, cause_list, age_start,
        sum(coalesce(counts.shown_deaths, substitutes.deaths)) as deaths,
        sum(if(substitutes.is_scaled and substitutes.is_rare, substitutes.deaths, 0)) as of_rare_causes,
        sum(if(substitutes.is_scaled and not substitutes.is_rare, substitutes.deaths, 0)) as of_common_causes
    from counts
    left join substitutes using ({{ cell }})
    group by all
),

-- The guesses of a long list of causes may not add up to more deaths than the basic list leaves room for. The rare
-- causes, which are shown nowhere, give way first.
room as (
    select
        population_id, lists.cause_list, age_start,
        lists.deaths - basic.deaths as too_many,
        {{ clamped('1 - ' ~ ratio('too_many', 'lists.of_rare_causes')) }} as share_of_rare,
        {{ clamped('1 - ' ~ ratio('too_many - lists.of_rare_causes', 'lists.of_common_causes')) }} as share_of_common
    from lists
    inner join lists as basic using (population_id, age_start)
    where basic.cause_list = 'basic'
)

select
    {{ cell }}, substitutes.is_guessed,
    if(substitutes.is_rare, room.share_of_rare, room.share_of_common) as share_kept,
    substitutes.deaths * if(substitutes.is_scaled, coalesce(share_kept, 1), 1) as deaths
from substitutes
left join room using (population_id, cause_list, age_start)
