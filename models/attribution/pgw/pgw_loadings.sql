-- One row per coefficient and each independent source of error, with how far the source moves it.
{{ config(materialized='ephemeral') }}

with slopes as (
    select distinct
        studies.dataset, studies.analysis, studies.subgroup, studies.sex, slopes.cause, slopes.age_start,
        slopes.age_end, slopes.loadings, slopes.error_kind
    from {{ ref('pgw_cell_slopes') }} as slopes
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where slopes.loadings is not null and not studies.is_rerun
),

factors as (
    select *, unnest(loadings) as loading, generate_subscripts(loadings, 1) as factor from slopes
)

select
    {{ slope_parameter('factors') }} as parameter,
    case error_kind
        -- Leaving a place out moves the fits of every cause and both sexes at once.
        when 'jackknife' then {{ text_id('dataset, analysis, subgroup, factor') }}
        when 'model' then {{ text_id('dataset, analysis, subgroup, factor, sex, cause') }}
        when 'published' then {{ text_id('dataset, analysis, sex') }}
    end as source,
    error_kind as kind,
    loading
from factors
