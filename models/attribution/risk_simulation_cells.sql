{{ config(materialized='view') }}

select
    unit_id, dataset, analysis, geo, subgroup, sex, year_start, year_end, age_start, cause,
    deaths, attributable_deaths,
    risk_age_start, current_share, current_risk, current_lower, current_upper,
    former_share, former_risk, former_lower, former_upper,
    current_risk is not null and coalesce(current_lower, former_lower) is not null as is_uncertain
from {{ ref('attributed_cells') }}
inner join {{ ref('risk_fractions') }} using (unit_id, age_start, cause)
inner join {{ ref('analysis_units') }} using (unit_id)
where
    attributable_deaths is not null
    and unit_id in (
        select unit_id from {{ ref('risk_fractions') }}
        where coalesce(current_lower, former_lower) is not null
    )
