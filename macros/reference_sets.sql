{# A dataset's own sets, and the shipped ones that it does not replace with a set of the same name. #}
{% macro with_shipped(own, shipped, name='set_name') -%}
    select distinct * exclude (file_id) from {{ own }}
    union all by name
    select
        datasets.dataset,
        shipped.*
    from {{ loaded('datasets') }} as datasets
    cross join {{ shipped }} as shipped
    where not exists (
        select 1 from {{ own }} as own
        where own.dataset = datasets.dataset and own.{{ name }} = shipped.{{ name }}
    )
{%- endmacro %}

{# The sets of one kind that are open to each dataset, such as its `coefficients`. #}
{% macro reference_sets(kind) -%}
    ({{ with_shipped(loaded(kind), ref('shipped_' ~ kind)) }})
{%- endmacro %}

{# The standard error of a risk's log, from its 95% limits. #}
{% macro log_std_error(lower, upper) %}(ln({{ upper }} / {{ lower }}) / (2 * 1.959964)){% endmacro %}

{# The cigarettes a day that `sensitivity` tries. #}
{% macro other_doses() %}[10, 25]{% endmacro %}

{# Each set of never smokers' lung cancer rates, by sex, over the age groups of the study populations. #}
{% macro never_smoker_rates_by_age() -%}
    ({{ means_over_ages(
        ref('study_cells'), ref('never_smoker_rates'), 'dataset, set_name, sex', ['never_smoker_rate_per_100k']
    ) }})
{%- endmacro %}
