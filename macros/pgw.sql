{# Aggregates over one set's slopes by age. Ages at death above 85 are too poorly reported to fit, so they take the
   mean of the slopes at 70-84, weighted by years of age: usually of 70-74, 75-79 and 80-84. #}
{% macro years_from_70() %}greatest(slopes.age_end - greatest(slopes.age_start, 70) + 1, 0){% endmacro %}

{% macro has_slopes_from_70() -%}
    (max(slopes.age_end) = 84 and sum({{ years_from_70() }}) = 15)
{%- endmacro %}

{% macro mean_slope_from_70() -%}
    (sum(slopes.coefficient * {{ years_from_70() }} order by slopes.age_start) / 15)
{%- endmacro %}

{# An aggregate: the sum of the lists in `vector`, each times its `weight`, in the order of `position`. #}
{% macro weighted_vector_sum(vector, weight, position) -%}
    list_reduce(
        list(list_transform({{ vector }}, lambda x: x * ({{ weight }})) order by {{ position }})
        filter (where {{ vector }} is not null),
        lambda total, next: list_transform(total, lambda x, i: x + next[i])
    )
{%- endmacro %}

{# Whether an age group has any of the ages that a regression is fitted on. #}
{% macro is_fitted_age(group) %}({{ group }}.age_end >= 50 and {{ group }}.age_start <= 84){% endmacro %}

{# PGW's fractions of lung cancer, and of any other cause. `excess` is the lung cancer rate less never smokers'. #}
{% macro pgw_lung_fraction(excess, lung_rate) %}{{ ratio(excess, lung_rate) }}{% endmacro %}

{# The cap only keeps the wildly negative value of a very sparse fit finite. #}
{% macro pgw_other_fraction(excess, coefficient) %}(1 - exp(least(-{{ coefficient }} * {{ excess }}, 10))){% endmacro %}
