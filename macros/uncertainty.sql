{# The 97.5% point of Student's t, by the Cornish-Fisher series. It is within 0.5% from two degrees of freedom. #}
{% macro t_quantile(freedom) -%}
    (
        1.959964 + 2.372271 / ({{ freedom }}) + 2.822499 / pow({{ freedom }}, 2) + 2.555850 / pow({{ freedom }}, 3)
        + 1.589534 / pow({{ freedom }}, 4) + 0.732898 / pow({{ freedom }}, 5)
    )
{%- endmacro %}

{# How many standard errors reach a 95% limit: the normal's 1.96, but Student's t for the jackknife's part. #}
{% macro critical_value(variances, groups) -%}
    sqrt(
        pow(1.959964, 2) + coalesce(
            (pow({{ t_quantile('nullif(' ~ groups ~ ' - 1, 0)') }}, 2) - pow(1.959964, 2))
            * {{ ratio(variances ~ '.jackknife_variance', variances ~ '.variance') }},
            0
        )
    )
{%- endmacro %}

{#
    The share of a normal error that is left after a floor at zero, where the value lies `margin` above the floor
    and has the standard error `error`. The logistic curve is within 0.02 of the exact ratio of standard deviations.
#}
{% macro left_by_floor(margin, error) -%}
    (1 / (1 + exp(-0.34 - 1.5 * least(greatest(({{ margin }}) / greatest({{ error }}, 1e-12), -30), 30))))
{%- endmacro %}

{# The names of the uncertain parameters that more than one cell or model refers to. #}
{% macro count_parameter(study_id, age_start, cause) -%}
    hash('count', {{ study_id }}, {{ age_start }}, md5_number_lower({{ cause }}))
{%- endmacro %}

{% macro lung_rate_parameter(study_id, age_start) %}hash('lung rate', {{ study_id }}, {{ age_start }}){% endmacro %}

{% macro slope_parameter(slopes) -%}
    {{ text_id("'slope', " ~ columns_of(slopes, 'dataset, analysis, subgroup, sex, cause, age_start, age_end')) }}
{%- endmacro %}

{#
    Whether few enough of a result's deaths are in cells whose fraction rests on few deaths. The floor at zero biases
    each such cell upward, and adding them up narrows the interval but leaves the bias.
#}
{% macro has_enough_deaths(prefix='') -%}
    ({{ prefix }}deaths_on_few_lung_deaths <= {{ prefix }}deaths / 3)
{%- endmacro %}
