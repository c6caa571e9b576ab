-- One row per count under `withhold_below`, with the number that stands for it in sums and formulas. The withheld
-- counts of one cause, sex, age and parent are pooled, and the pool is rounded and spread over them by population.
-- Only `pools` reads a withheld count, so a stand-in tells no more than its rounded pool does.
{{ config(materialized='ephemeral') }}

{% set cell = 'population_id, cause_list, cause, age_start' %}

with populations as (
    select populations.*, datasets.withhold_below, families.family
    from {{ ref('populations') }} as populations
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
    from {{ ref('counted_cells') }} as cells
    inner join populations using (population_id)
    where cause != 'all_causes' and cells.deaths is not null
),

withheld as (
    select
        *,
        dense_rank() over (
            order by dataset, family, subgroup, year_start, year_end, sex, cause_list, cause, age_start, age_end
        ) as pool_id
    from counts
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
        count(*) * (withhold_below - 1) as highest_deaths,
        case
            -- Rounding up a pool whose counts are all at their highest would give every one away.
            when not is_guessed then least(rounded_deaths, greatest(highest_deaths // 5 * 5, withhold_below))
            when max(withheld.population) = 0 then 0
            -- A pool that is itself small is guessed from other places, and failing those is at most half the limit.
            when shares_at_age.share is not null
                then least(withhold_below * 0.75, shares_at_age.share * sum(withheld.size))
            else least(withhold_below / 2, usual_shares.share * sum(withheld.size))
        end as deaths
    from withheld
    left join usual_shares using (dataset, sex, cause_list, cause)
    left join shares_at_age using (dataset, sex, cause_list, cause, year_start, age_start)
    group by pool_id, withhold_below, usual_shares.share, shares_at_age.share
),

weighted as (
    select
        {{ cell }}, pool_id, pools.is_guessed,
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

-- Running totals in 1,024ths of a death make the stand-ins add up to their pool exactly.
running as (
    select *, round(1024 * sum(deaths) over (partition by pool_id order by population_id)) / 1024 as total
    from spread
),

stand_ins as (
    select
        {{ cell }}, is_guessed,
        total - lag(total, 1, 0) over (partition by pool_id order by population_id) as deaths,
        is_guessed and cause != 'lung_cancer' as is_scaled
    from running
),

lists as (
    select
        population_id, cause_list, age_start,
        sum(coalesce(counts.shown_deaths, stand_ins.deaths)) as deaths,
        sum(stand_ins.deaths) filter (where stand_ins.is_scaled) as guessed_deaths
    from counts
    left join stand_ins using ({{ cell }})
    group by all
),

-- The guesses of a long list of causes may not add up to more deaths than the basic list leaves room for.
room as (
    select
        population_id, lists.cause_list, age_start,
        {{ clamped(ratio('lists.guessed_deaths - (lists.deaths - basic.deaths)', 'lists.guessed_deaths')) }} as share
    from lists
    inner join lists as basic using (population_id, age_start)
    where basic.cause_list = 'basic'
)

select
    {{ cell }}, stand_ins.is_guessed,
    stand_ins.deaths * if(stand_ins.is_scaled, coalesce(room.share, 1), 1) as deaths
from stand_ins
left join room using (population_id, cause_list, age_start)
