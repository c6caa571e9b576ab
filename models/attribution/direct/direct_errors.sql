-- One row per cell, cause and uncertain parameter, with how far it moves the fraction: the survey's shares, and one
-- unit of the log of a fitted risk, for the share of the cell's ages that its band holds.
{{ config(materialized='ephemeral') }}

with cells as (
    select levin.*, ages.age_end
    from ({{ levin_cells(ref('direct_fractions')) }}) as levin
    inner join {{ ref('study_cells') }} as ages using (study_id, age_start)
),

fitted as (
    select * replace ({{ inner_cause('cause') }} as cause) from {{ ref('survey_regressions') }}
)

{% for who, share in {'current': 'exposure', 'former': 'former_share'}.items() %}
    select
        cells.study_id, cells.age_start, cause, 'risks' as kind,
        {{ risk_parameter(who, 'fitted') }} as parameter,
        cells.per_excess_risk * cells.{{ share }} * fitted.{{ who }}_risk
        * {{ years_shared('cells', 'fitted') }} / {{ years_of_age('cells') }} as fraction_change
    from cells
    inner join fitted using (dataset, analysis, subgroup, sex, cause)
    where {{ ages_overlap('cells', 'fitted') }}
    union all
{% endfor %}
({{ share_errors('cells') }})
