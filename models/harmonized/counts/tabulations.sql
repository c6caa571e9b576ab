-- One row per tabulation of a population and each file and revision in it. A tabulation holds no death twice.
with series as (
    select * from {{ ref('death_series') }}
),

present as (
    select
        dataset, file_id, geo, subgroup, year_start, year_end, tabulation, code_system,
        bool_and(absent_is_zero) as absent_is_zero,
        bool_or(covers_all_causes) as covers_all_causes,
        bool_or(covers_all_ages) as covers_all_ages,
        min(hidden_at_least) as hidden_at_least,
        max(hidden_at_most) as hidden_at_most,
        max(periods_pooled) as periods_pooled
    from series
    group by all
),

file_places as (
    select
        series.dataset, series.file_id, series.geo, series.subgroup, series.year_start, series.year_end,
        bool_and(series.absent_is_zero) as absent_is_zero,
        bool_and(series.drops_small_rows) as drops_small_rows,
        min(series.hidden_at_least) as hidden_at_least,
        max(series.hidden_at_most) as hidden_at_most,
        {{ sum_if_all_known('ages.deaths') }} as exact_deaths,
        {{ exact_sum('ages.deaths') }} as deaths,
        bool_or(series.covers_all_causes or series.tabulation in ('all_causes', 'other_causes')) as has_all_deaths
    from series
    inner join {{ ref('reported_ages') }} as ages using (series_id)
    group by series.dataset, series.file_id, series.geo, series.subgroup, series.year_start, series.year_end
),

-- A file of lung cancer deaths alone has no row at all for a county of a few hundred people. It covers that county
-- if it has others of the same family, and lacks none but such tiny ones.
family_files as (
    select distinct
        dataset, file_places.file_id, families.family, file_places.subgroup, file_places.year_start,
        file_places.year_end
    from file_places
    inner join {{ place_families() }} as families using (dataset, geo)
    where file_places.absent_is_zero and not file_places.has_all_deaths
),

tiny_places as (
    select dataset, family_files.file_id, geo, subgroup, year_start, year_end, true as absent_is_zero
    from file_places as totals
    inner join {{ place_families() }} using (dataset, geo)
    inner join family_files using (dataset, family, subgroup, year_start, year_end)
    where
        totals.has_all_deaths
        and (family_files.file_id, geo, subgroup, year_start) not in (
            select (own.file_id, own.geo, own.subgroup, own.year_start) from file_places as own
        )
    qualify
        max(coalesce(totals.exact_deaths, 'infinity'))
            over (partition by family_files.file_id, family, subgroup, year_start)
        < 100
),

small_places as (
    select dataset, file_id, geo, subgroup, year_start, year_end, absent_is_zero, hidden_at_least, hidden_at_most
    from file_places
    where drops_small_rows or (absent_is_zero and deaths < 200)
    union by name
    select * from tiny_places
),

-- A name holds for all of a file's years, and codes for the years that have their revision.
file_tabulations as (
    select distinct file_id, tabulation, code_system, if(code_system = 'name', null, year_start) as only_year
    from series
),

file_sexes as (
    select distinct file_id, sex from series
),

covered as (
    select * from present
    union by name
    -- A cause with no row at all for a place and year is zero where deaths are few. Among
    -- hundreds of deaths it was left out, and stays missing.
    -- Where small rows are dropped, it is as any other such row.
    select
        small_places.*,
        file_tabulations.tabulation,
        file_tabulations.code_system,
        false as covers_all_causes,
        false as covers_all_ages,
        1 as periods_pooled
    from small_places
    inner join file_tabulations using (file_id)
    anti join present using (file_id, geo, subgroup, year_start, year_end, tabulation, code_system)
    where
        file_tabulations.only_year is null
        or (
            file_tabulations.only_year = small_places.year_start
            and (file_id, small_places.geo, small_places.subgroup, small_places.year_start) not in (
                select (coded.file_id, coded.geo, coded.subgroup, coded.year_start) from present as coded
                where coded.code_system != 'name'
            )
        )
)

select
    dense_rank() over (order by populations.population_id, covered.tabulation)::integer as tabulation_id,
    populations.population_id,
    covered.* exclude (geo, subgroup, year_start, year_end)
from covered
inner join file_sexes using (file_id)
inner join {{ ref('populations') }} as populations using ({{ population_key() }})
