-- One row per cell, cause and uncertain parameter, with how far it moves the fraction: the lung cancer rate, through
-- the impact ratio, and the risk.
{{ config(materialized='ephemeral') }}

with cells as (
    {{ levin_cells(ref('impact_ratio_fractions')) }} and fractions.scenario = 'observed'
),

ratios as (
    {{ impact_ratio_slopes() }}
)

select
    study_id, age_start, cells.cause, 'chance' as kind,
    {{ lung_rate_parameter('study_id', 'age_start') }} as parameter,
    cells.per_excess_risk * (cells.current_risk - 1) * ratios.per_lung_rate * ratios.left_at_zero * ratios.left_at_one
        as fraction_change
from cells
inner join ratios using (study_id, age_start)
union all
{{ risk_errors('cells', 'current', 'exposure') }}
