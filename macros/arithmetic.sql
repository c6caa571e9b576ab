{#
    A sum that does not depend on the order in which threads add, so two builds agree to the last bit.
    Whole parts add exactly as they are, and the rest as integers in units of 2^-40. Null if all are null.
#}
{% macro exact_sum(value) -%}
    {%- set number = '(' ~ value ~ ')::double' -%}
    (sum(trunc({{ number }})) + sum((({{ number }} - trunc({{ number }})) * 1099511627776)::bigint) / 1099511627776)
{%- endmacro %}

{# Null if any value is, where `sum` would skip it. #}
{% macro sum_if_all_known(value) -%}
    if(count({{ value }}) = count(*), {{ exact_sum(value) }}, null)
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

{# An aggregate: how far the sum of `found` is from that of `expected`, as a share of the latter. #}
{% macro share_lost_or_gained(expected, found) -%}
    abs({{ exact_sum('coalesce(%s, 0) - coalesce(%s, 0)' % (found, expected)) }}) / greatest({{ exact_sum(expected) }}, 1)
{%- endmacro %}

{#
    Each row of `rows`, with `name`: the value at its `at` on the straight lines through `points`, which have x and y and
    are matched on `key`. It is null before the first point, and the last point's value after that.
#}
{% macro interpolated(rows, at, points, key, name) -%}
    select rows.*, lines.y + lines.slope * (rows.{{ at }} - lines.x) as {{ name }}
    from {{ rows }} as rows
    left join (
        select
            *,
            lead(x) over along as next_x,
            coalesce((lead(y) over along - y) / (next_x - x), 0) as slope
        from {{ points }}
        window along as (partition by {{ key }} order by x)
    ) as lines
        on {% for column in key.split(', ') %}rows.{{ column }} = lines.{{ column }} and {% endfor %}
        rows.{{ at }} >= lines.x and rows.{{ at }} < coalesce(lines.next_x, 'infinity'::double)
{%- endmacro %}
