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

small_places as (
    select
        series.dataset, series.file_id, series.geo, series.subgroup, series.year_start, series.year_end,
        bool_and(series.absent_is_zero) as absent_is_zero,
        min(series.hidden_at_least) as hidden_at_least,
        max(series.hidden_at_most) as hidden_at_most
    from series
    inner join {{ ref('reported_ages') }} as ages using (series_id)
    group by all
    having
        bool_and(series.drops_small_rows)
        or (bool_and(series.absent_is_zero) and {{ exact_sum('ages.deaths') }} < 200)
),

file_names as (
    select distinct file_id, tabulation, code_system from series
    where code_system = 'name'
),

file_sexes as (
    select distinct file_id, sex from series
),

covered as (
    select * from present
    union by name
    -- A named cause with no row at all for a place and year is zero where deaths are few. Among
    -- hundreds of deaths it was left out, and stays missing.
    -- Where small rows are dropped, it is as any other such row.
    select
        small_places.*,
        file_names.tabulation,
        file_names.code_system,
        false as covers_all_causes,
        false as covers_all_ages,
        1 as periods_pooled
    from small_places
    inner join file_names using (file_id)
)

select
    dense_rank() over (order by populations.population_id, covered.tabulation)::integer as tabulation_id,
    populations.population_id,
    covered.* exclude (geo, subgroup, year_start, year_end)
from covered
inner join file_sexes using (file_id)
inner join {{ ref('populations') }} as populations using ({{ population_key() }})
