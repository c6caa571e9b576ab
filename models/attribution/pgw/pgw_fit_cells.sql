-- One row per cell and cause of a regression: the finest places, at ages 50 to 84.
with never_smokers as (
    select *, set_name as never_smokers from {{ ref('cell_never_smokers') }}
)

select
    dataset, analysis, studies.model, studies.subgroup, sex, cause, studies.geo, age_start, cells.age_end,
    (studies.year_start + studies.year_end) / 2 as year,
    deaths.deaths,
    cells.observed_population as population,
    -- A regression takes the rates as observed, even where the estimates use smoothed ones.
    {{ ratio('100000 * cells.observed_deaths', 'cells.observed_population') }} / 100 as lung_rate_per_1000,
    studies.period_years,
    studies.sensitivity,
    -- The jackknife leaves out one place at a time, or one of 50 groups of them.
    (dense_rank() over (partition by dataset, analysis, studies.subgroup order by studies.geo) - 1) % 50 as place_group,
    least(count(distinct studies.geo) over (partition by dataset, analysis, studies.subgroup), 50) as place_groups,
    {{ first_reason('deaths.reason', 'cells.reason') }} as reason,
    -- A few suppressed deaths of unknown age are no cause to drop every age.
    coalesce(least(deaths.reason, cells.reason), 'unknown age') = 'unknown age'
    and coalesce(cells.observed_population, 0) > 0 as is_usable
from {{ ref('study_deaths') }} as deaths
inner join {{ ref('study_populations') }} as studies using (study_id)
semi join {{ ref('analysis_causes') }} using (dataset, analysis, sex, cause)
inner join {{ ref('lung_counts') }} as cells using (study_id, age_start)
semi join never_smokers using (dataset, never_smokers, sex, age_start, age_end)
where
    studies.model is not null
    and not studies.is_rerun
    and studies.is_finest
    and cause != 'lung_cancer'
    and age_start >= 50
    and cells.age_end <= 84
