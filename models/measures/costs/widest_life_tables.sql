-- One row per age band of the period life table of each widest place that an analysis lies within, with the life
-- expectancy at the band's start. It has the bands from which the rates run unbroken up to an open group.
with people as (
    select distinct dataset, widest as geo, subgroup, sex, year_start, year_end
    from {{ ref('study_populations') }}
    inner join {{ ref('widest_places') }} using (dataset, geo)
    where not is_rerun
),

life_tables as (
    select *, row_number() over (order by {{ population_key() }}) as table_id from people
),

parts as (
    select
        life_tables.table_id,
        unnest(areas.parts) as population_id,
        sum(len(areas.parts)) over (partition by life_tables.table_id) as populations,
        areas.members_present < areas.members_total as lacks_a_place
    from life_tables
    inner join {{ ref('areas') }} as areas using (dataset, geo, subgroup, sex)
    where areas.year_start >= life_tables.year_start and areas.year_end <= life_tables.year_end
),

cells as (
    select
        parts.*, cells.age_start, cells.age_end, cells.deaths, cells.population, cells.is_rounded,
        cells.population is not null and cells.deaths is not null
        and (cells.reason is null or cells.deaths_at_most <= 1.05 * cells.deaths) is true as is_counted,
        parts.lacks_a_place or cells.reason is not null or cells.is_approximate or not is_counted as is_approximate
    from {{ ref('cells') }} as cells
    inner join parts using (population_id)
    where cells.cause = 'all_causes'
),

bands as (
    {{ common_bands('cells', 'table_id', pool_from=85) }}
),

-- Only people whose deaths are counted are at risk in a rate, and they must be most of the people.
rates as (
    select
        table_id, bands.band_start as age_start, bands.band_end as age_end,
        {{ exact_sum('if(cells.is_counted, cells.deaths, null)') }}
        / nullif({{ exact_sum('if(cells.is_counted, cells.population, null)') }}, 0) as rate,
        bool_or(cells.is_approximate)
        or sum({{ age_width('cells') }})
        < (bands.band_end - bands.band_start + 1) * any_value(cells.populations) as is_approximate,
        bool_or(cells.is_rounded) as is_rounded
    from cells
    inner join bands using (table_id, age_start, age_end)
    group by table_id, bands.band_start, bands.band_end
    having rate is not null and sum(cells.population) filter (where cells.is_counted) >= sum(cells.population) / 2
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
)

select
    life_tables.*, lived.age_start, lived.age_end,
    (sum(lived.years::decimal(24, 12)) over onward)::double / lived.alive as life_expectancy,
    bool_or(lived.is_approximate or {{ is_wide('lived') }}) over onward as is_approximate,
    bool_or(lived.is_rounded) over onward as is_rounded
from lived
inner join life_tables using (table_id)
window onward as (partition by table_id order by lived.age_start rows between current row and unbounded following)
qualify
    lived.alive > 0
    and sum(if(lived.years is null, 0, lived.width)) over onward = {{ open_age() }} + 1 - lived.age_start
