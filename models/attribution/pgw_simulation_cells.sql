{{ config(materialized='view') }}

select
    unit_id, dataset, analysis, geo, subgroup, sex, year_start, year_end, age_start, cause,
    deaths, attributable_deaths,
    greatest(excess_lung_rate, 0) as excess_lung_rate, coefficient, loadings,
    loadings is not null as is_uncertain
from {{ ref('attributed_cells') }}
inner join {{ ref('pgw_fractions') }} using (unit_id, age_start, cause)
inner join {{ ref('analysis_units') }} using (unit_id)
where
    attributable_deaths is not null
    and unit_id in (
        select unit_id from {{ ref('pgw_fractions') }}
        where loadings is not null
    )
