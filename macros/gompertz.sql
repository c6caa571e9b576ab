{% macro gompertz_fits(cause) -%}
    select
        {{ mart_key() }},
        {{ mart_ages() }},
        age_groups,
        {{ unless_small('deaths', 'intercept, age_slope, age_squared, r_squared') }},
        {{ unless_small('deaths', 'modal_age, modal_age_change_per_year') }},
        if({{ is_small('deaths') }}, null, is_modal_age_outside) as is_modal_age_outside,
        if({{ is_small('deaths') }}, null, modal_age_trend) as modal_age_trend,
        {{ coverage_columns() }},
        {{ withheld_reason('deaths') }}
    from {{ ref('gompertz_curves') }}
    where cause = '{{ cause }}'
{%- endmacro %}
