with usable as (
    select
        *,
        min(year_start) over by_analysis as data_start,
        max(year_end) over by_analysis as data_end
    from {{ ref('analysis_candidates') }}
    where has_total and has_population and has_causes and not is_excluded
    window by_analysis as (partition by dataset, analysis)
),

dated as (
    select
        *,
        year_start - (year_start - coalesce(first_year, data_start)) % period_years as pool_start
    from usable
),

pooled as (
    select
        dataset, analysis, stratum_id, geo, subgroup, sex,
        year_end - year_start + 1 as years,
        if(period_years = 1, year_start, greatest(pool_start, data_start)) as period_start,
        if(period_years = 1, year_end, least(pool_start + period_years - 1, data_end)) as period_end
    from dated
    -- Counts for years that straddle two periods cannot be split between them.
    where period_years = 1 or year_end < pool_start + period_years
)

select
    dense_rank() over (order by dataset, analysis, geo, subgroup, period_start, period_end, sex) as unit_id,
    *
from pooled
