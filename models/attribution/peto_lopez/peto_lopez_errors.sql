-- One row per cell, cause and uncertain parameter, with how far it moves the fraction: the lung cancer rate M, which
-- gives lung cancer 1 - N / M and the other causes their impact ratio, and the risk.
{{ config(materialized='ephemeral') }}

with cells as (
    {{ levin_cells(ref('peto_lopez_fractions')) }} and fractions.scenario = 'observed'
),

ratios as (
    {{ impact_ratio_slopes() }}
)

select
    study_id, age_start, cells.cause, 'chance' as kind,
    {{ lung_rate_parameter('study_id', 'age_start') }} as parameter,
    ratios.left_at_zero * if(
        cells.cause = 'lung_cancer',
        least(ratios.never_smoker_rate_per_100k / ratios.lung_rate_per_100k, 1) / ratios.lung_rate_per_100k,
        cells.per_excess_risk * (cells.current_risk - 1) * studies.excess_risk_share
        * ratios.per_lung_rate * ratios.left_at_one
    ) as fraction_change
from cells
inner join ratios using (study_id, age_start)
inner join {{ ref('study_populations') }} as studies using (study_id)
union all
{{ risk_errors('cells', 'current', 'exposure') }}
