-- One row per fitted coefficient and each independent source of error, with how far the source moves it.
{{ config(materialized='ephemeral') }}

with slopes as (
    select distinct
        studies.dataset, studies.analysis, studies.subgroup, studies.sex, slopes.cause, slopes.age_start,
        slopes.age_end, slopes.loadings, slopes.is_jackknifed
    from {{ ref('pgw_cell_slopes') }} as slopes
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where slopes.loadings is not null and not studies.is_rerun
),

factors as (
    select *, unnest(loadings) as loading, generate_subscripts(loadings, 1) as factor from slopes
)

select
    {{ slope_parameter('factors') }} as parameter,
    -- Leaving a place out moves the fits of every cause and both sexes at once.
    hash(dataset, analysis, subgroup, factor, if(is_jackknifed, '', sex || cause)) as source,
    if(is_jackknifed, 'jackknife', 'model') as kind,
    loading
from factors
