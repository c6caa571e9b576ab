-- One row per study population and age group, with what one death there loses: years by the widest place's life table
-- (as in SAMMEC), years by the standard life table, and production. An open group from under 80 has no row.
with ancestry as (
    select dataset, geo, ancestor, depth, count(*) over (partition by dataset, ancestor) as places_within
    from {{ ref('place_ancestry') }}
    where is_summed
),

-- The widest place that holds a place may be itself.
widest_places as (
    select dataset, geo, ancestor as widest
    from ancestry
    qualify row_number() over (partition by dataset, geo order by places_within desc, depth desc, ancestor asc) = 1
),

people as (
    select distinct dataset, widest as geo, subgroup, sex, year_start, year_end
    from {{ ref('study_populations') }}
    inner join widest_places using (dataset, geo)
    where not is_rerun
),

table_keys as (
    select *, row_number() over (order by {{ population_key() }}) as table_id from people
),

parts as (
    select
        table_keys.table_id,
        unnest(areas.parts) as population_id,
        sum(len(areas.parts)) over (partition by table_keys.table_id) as populations,
        areas.members_present < areas.members_total as lacks_a_place
    from table_keys
    inner join {{ ref('areas') }} as areas using (dataset, geo, subgroup, sex)
    where areas.year_start >= table_keys.year_start and areas.year_end <= table_keys.year_end
),

counts as (
    select
        parts.*, counts.age_start, counts.age_end, counts.deaths, counts.population, counts.is_rounded,
        counts.population is not null and counts.deaths is not null
        and (counts.reason is null or counts.deaths_at_most <= 1.05 * counts.deaths) is true as is_counted,
        parts.lacks_a_place or counts.reason is not null or counts.is_approximate or not is_counted as is_approximate
    from {{ ref('cells') }} as counts
    inner join parts using (population_id)
    where counts.cause = 'all_causes'
),

bands as (
    {{ common_bands('counts', 'table_id', pool_from=85) }}
),

-- Only people whose deaths are counted are at risk in a rate, and they must be most of the people.
rates as (
    select
        table_id, bands.band_start as age_start, bands.band_end as age_end,
        {{ exact_sum('if(counts.is_counted, counts.deaths, null)') }}
        / nullif({{ exact_sum('if(counts.is_counted, counts.population, null)') }}, 0) as rate,
        bool_or(counts.is_approximate)
        or sum({{ age_width('counts') }})
        < (bands.band_end - bands.band_start + 1) * any_value(counts.populations) as is_approximate,
        bool_or(counts.is_rounded) as is_rounded
    from counts
    inner join bands using (table_id, age_start, age_end)
    group by table_id, bands.band_start, bands.band_end
    having rate is not null and sum(counts.population) filter (where counts.is_counted) >= sum(counts.population) / 2
),

lived as (
    select
        *,
        {{ age_width('rates') }} as width,
        {{ chance_of_dying('width', 'rate') }} as dying,
        coalesce(product(1 - dying order by age_start) over younger_ages, 1) as alive,
        {{ years_lived('age_end = ' ~ open_age(), 'width', 'alive', 'rate', 'dying') }} as years
    from rates
    window younger_ages as (partition by table_id order by age_start rows between unbounded preceding and 1 preceding)
),

-- The widest place's period life table, over the bands from which its rates run unbroken up to an open group.
widest_life_tables as (
    select
        table_keys.*, lived.age_start, lived.age_end,
        (sum(lived.years::decimal(24, 12)) over onward)::double / lived.alive as life_expectancy,
        bool_or(lived.is_approximate or {{ is_wide('lived') }}) over onward as is_approximate,
        bool_or(lived.is_rounded) over onward as is_rounded
    from lived
    inner join table_keys using (table_id)
    window onward as (partition by table_id order by lived.age_start rows between current row and unbounded following)
    qualify
        lived.alive > 0
        and sum(if(lived.years is null, 0, lived.width)) over onward = {{ open_age() }} + 1 - lived.age_start
),

cells as (
    select
        study_id, cells.age_start, cells.age_end,
        dataset, places.widest as geo, studies.subgroup, studies.sex, studies.year_start, studies.year_end
    from {{ ref('study_cells') }} as cells
    inner join {{ ref('study_populations') }} as studies using (study_id)
    inner join {{ ref('analysis_ages') }} as ages using (dataset, analysis)
    inner join widest_places as places using (dataset, geo)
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
    from widest_life_tables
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
