{# An ICD code as an integer in code order. `filler` completes a three-character code: 0 or 9. #}
{% macro code_position(code, filler) -%}
    (ascii({{ code }}) * 1000 + substr(rpad({{ code }}, 4, '{{ filler }}'), 2, 3)::integer)
{%- endmacro %}

{# A row for each range in `codes` (C00-C14,C32), with its positions as low and high. An end covers its subcodes. #}
{% macro code_ranges(relation, codes) -%}
    select
        * exclude (ends),
        {{ code_position('ends[1]', 0) }} as low,
        {{ code_position('ends[-1]', 9) }} as high
    from (
        select
            *,
            string_split(unnest(string_split(replace({{ codes }}, '.', ''), ',')), '-') as ends
        from {{ relation }}
    )
{%- endmacro %}

{# The cause list under which one entry of `not_attributed` is counted. #}
{% macro list_of_entry(entry) %}('not attributed: ' || {{ entry }}){% endmacro %}

{# The emergency codes U07 to U10, which came into use in 2020. #}
{% macro is_covid(low, high) -%}
    ({{ low }} >= {{ code_position("'U07'", 0) }} and {{ high }} <= {{ code_position("'U10'", 9) }})
{%- endmacro %}

{# Cancer of the trachea counts as lung cancer, but is a thousandth of it. #}
{% macro is_trachea(code) %}regexp_full_match({{ code }}, 'C33[0-9]?|1620'){% endmacro %}
