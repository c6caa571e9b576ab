-- One row per fitted risk and each independent source of error, with how far the source moves the risk's log.
{{ config(materialized='ephemeral') }}

with fitted as (
    select * replace ({{ inner_cause('cause') }} as cause) from {{ ref('survey_regressions') }}
)

{% for who in ['current', 'former'] %}
    select
        {{ risk_parameter(who, 'fitted') }} as parameter,
        hash('risks', {{ text_id('dataset, analysis, subgroup') }}, generate_subscripts({{ who }}_loadings, 1))
            as source,
        'risks' as kind,
        unnest({{ who }}_loadings) as loading
    from fitted
    {{ 'union all' if not loop.last }}
{% endfor %}
