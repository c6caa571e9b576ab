-- One row per PGW study population, age group and cause, with its coefficient, at the ages that have coefficients.
-- The linter cannot parse the two-argument lambdas of `weighted_vector_sum`. -- noqa: disable=PRS
{% set fit = 'dataset, analysis, subgroup, sex, cause' %}

with cells as (
    select
        study_id, age_start, cells.age_end, cause, dataset, sex,
        -- A rerun with other never smokers keeps its analysis's fit, and a published set serves every subgroup.
        if(studies.model is null, analysis, coalesce(studies.rerun_of, analysis)) as analysis,
        if(studies.model is null, 'all', studies.subgroup) as subgroup,
        studies.model is not null as is_fitted,
        counted_apart.cause is not null and cause != 'lung_cancer' as needs_slope
    from {{ ref('study_deaths') }}
    inner join {{ ref('pgw_cells') }} as cells using (study_id, age_start)
    inner join {{ ref('study_populations') }} as studies using (study_id)
    left join {{ ref('analysis_causes') }} as counted_apart using (dataset, analysis, sex, cause)
    where cells.scenario = 'observed'
),

slopes as (
    {{ means_over_ages(
        ref('pgw_cells'), ref('pgw_slopes'), fit, ['coefficient'], ['model_loadings', 'jackknife_loadings']
    ) }}
),

matched as (
    select
        cells.*,
        slopes.coefficient,
        coalesce(slopes.jackknife_loadings, slopes.model_loadings) as loadings,
        case
            when not cells.is_fitted then 'published'
            when slopes.jackknife_loadings is null then 'model'
            else 'jackknife'
        end as error_kind,
        slopes.is_averaged,
        panels.reason,
        fits.is_shrunk
    from cells
    left join {{ ref('pgw_panels') }} as panels using ({{ fit }})
    left join {{ ref('pgw_regressions') }} as fits using ({{ fit }})
    left join slopes using ({{ fit }}, age_start, age_end)
),

-- A published set must cover every cause, while a fit may lack a sparse one. Lung cancer alone is no estimate.
covered as (
    select study_id, age_start
    from matched
    group by all
    having count(coefficient) > 0 and bool_and(is_fitted or not needs_slope or coefficient is not null)
)

select
    study_id,
    age_start,
    matched.age_end,
    matched.cause,
    if(matched.needs_slope, matched.coefficient, 0) as coefficient,
    sqrt(list_dot_product(matched.loadings, matched.loadings)) as std_error,
    matched.loadings,
    matched.error_kind,
    matched.is_shrunk,
    matched.is_averaged,
    matched.reason
from matched
semi join covered using (study_id, age_start)
