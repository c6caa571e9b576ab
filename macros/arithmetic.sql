{#
    A sum that does not depend on the order in which threads add, so two builds agree to the last bit.
    Values are added as integers in units of 2^-40. Null if all are null.
#}
{% macro exact_sum(value) -%}
    (sum((({{ value }})::double * 1099511627776)::hugeint)::double / 1099511627776)
{%- endmacro %}

{# Null, not NaN or infinity, where the denominator is zero. #}
{% macro ratio(numerator, denominator) -%}
    (({{ numerator }}) / nullif({{ denominator }}, 0))
{%- endmacro %}

{# These keep null as null, which greatest and least do not. #}
{% macro at_least_zero(value) -%}
    case when ({{ value }}) < 0 then 0 else ({{ value }}) end
{%- endmacro %}

{% macro clamped(value) -%}
    case when ({{ value }}) < 0 then 0 when ({{ value }}) > 1 then 1 else ({{ value }}) end
{%- endmacro %}

{# Whether `part` is above `whole` by more than the rounding of fractional deaths explains. #}
{% macro exceeds(part, whole) -%}
    (({{ part }}) - ({{ whole }}) > 0.5)
{%- endmacro %}
