-- One row per study population and each population, of a year or more, that it pools. A population with an
-- obstacle is kept where it belongs to a wider place or a longer period, so that its deaths are counted as left out.
with spans as (
    select dataset, analysis, min(year_start) as data_start, max(year_end) as data_end
    from {{ ref('analysis_populations') }}
    where obstacle is null
    group by all
),

with_parent as (
    select distinct dataset, geo from {{ ref('place_parents') }}
),

dated as (
    select
        populations.*,
        spans.data_start,
        spans.data_end,
        analyses.period_years > analyses.pooled_years as pools_years,
        -- Where the dataset has periods, an analysis adds up whole ones, of which the last may have one more year.
        if(analyses.pooled_years > 1, spans.data_start, coalesce(analyses.year_start, spans.data_start)) as first_year,
        populations.year_start - (populations.year_start - first_year) % analyses.period_years as pool_start,
        pool_start + analyses.period_years - 1
        + (analyses.pooled_years > 1 and pool_start + analyses.period_years = spans.data_end)::integer as pool_end
    from {{ ref('analysis_populations') }} as populations
    inner join spans using (dataset, analysis)
    inner join {{ ref('analysis_settings') }} as analyses using (dataset, analysis)
    left join with_parent using (dataset, geo)
    where
        populations.obstacle is null
        or (
            populations.obstacle != 'excluded'
            and (with_parent.geo is not null or analyses.period_years > analyses.pooled_years)
            and populations.year_start >= spans.data_start
            and populations.year_end <= spans.data_end
        )
),

pooled as (
    select
        dataset, analysis, population_id, geo, subgroup, sex, obstacle,
        years_covered as years,
        if(pools_years, greatest(pool_start, data_start), year_start) as period_start,
        if(pools_years, least(pool_end, data_end), year_end) as period_end
    from dated
    -- Counts for years that straddle two periods cannot be split between them.
    where not pools_years or year_end <= pool_end
    qualify bool_or(obstacle is null) over (partition by dataset, analysis, subgroup, sex, period_start, period_end)
)

select
    dense_rank() over (order by dataset, analysis, geo, subgroup, period_start, period_end, sex)::integer as study_id,
    *
from pooled
