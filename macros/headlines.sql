{# Whether a roll-up has enough of its places to be led with. A "USA" made of a few states has not. #}
{% macro stands_for_its_place() -%}
    (members_present >= 0.95 * members_total)
{%- endmacro %}
