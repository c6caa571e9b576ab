-- One row per study population and age group, with what one death there loses: years by the widest place's life table
-- (as in SAMMEC), years by the standard life table, and production. An open group from under 80 has no row.
with cells as (
    select
        study_id, cells.age_start, cells.age_end,
        dataset, places.widest as geo, studies.subgroup, studies.sex, studies.year_start, studies.year_end
    from {{ ref('study_cells') }} as cells
    inner join {{ ref('study_populations') }} as studies using (study_id)
    inner join {{ ref('analysis_ages') }} as ages using (dataset, analysis)
    inner join {{ ref('widest_places') }} as places using (dataset, geo)
    where
        not studies.is_rerun and cells.age_start >= ages.youngest and cells.age_end <= ages.oldest
        and (cells.age_end < {{ open_age() }} or cells.age_start >= 80)
),

age_groups as (
    select distinct
        * exclude (study_id),
        age_end = {{ open_age() }} as is_open,
        if(is_open, age_start, age_end + 1) as last_age,
        if(is_open, age_start + 5, (age_start + last_age) / 2) as age_at_death
    from cells
),

life_tables as (
    select
        *, age_start as x, life_expectancy as y,
        lead(age_start, 1, {{ open_age() }}) over (partition by {{ population_key() }} order by age_start) as next_start
    from {{ ref('widest_life_tables') }}
),

standard as (
    select *, age as x, life_expectancy as y from {{ reference_sets('life_tables') }}
),

production as (
    select *, age as x, value as y from {{ chosen_productivity() }}
),

at_start as (
    {{ interpolated('age_groups', 'age_start', 'life_tables', population_key(), 'expectancy_at_start') }}
),

at_end as (
    {{ interpolated('at_start', 'last_age', 'life_tables', population_key(), 'expectancy_at_end') }}
),

by_standard as (
    {{ interpolated('at_end', 'age_at_death', 'standard', 'dataset', 'standard_years_lost') }}
),

weights as (
    {{ interpolated('by_standard', 'age_at_death', 'production', 'dataset, sex', 'productivity_lost') }}
),

flagged as (
    select
        weights.*,
        {{ is_wide('weights') }} or life_tables.is_approximate is true as is_approximate,
        life_tables.is_rounded is true as is_rounded
    from weights
    -- DuckDB would run an `asof` join as a loop over all pairs of rows.
    left join life_tables
        on
            ({{ population_key('weights') }}) = ({{ population_key('life_tables') }})
            and weights.age_start >= life_tables.age_start
            and weights.age_start < life_tables.next_start
)

select
    cells.study_id, age_start, flagged.age_at_death,
    (flagged.expectancy_at_start + flagged.expectancy_at_end) / 2 as years_lost,
    flagged.standard_years_lost, flagged.productivity_lost, flagged.is_approximate, flagged.is_rounded
from cells
inner join flagged using ({{ population_key() }}, age_start, age_end)
