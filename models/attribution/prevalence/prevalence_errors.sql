-- One row per cell, cause and uncertain parameter, with how far it moves the fraction: the two risks and the survey.
{{ config(materialized='ephemeral') }}

with cells as (
    {{ levin_cells(ref('prevalence_fractions')) }}
)

{{ risk_errors('cells', 'current', 'exposure') }}
union all
{{ risk_errors('cells', 'former', 'former_share') }}
union all
({{ share_errors('cells') }})
