{# The columns that identify a population: a place, subgroup, period and sex of a dataset. #}
{% macro population_key(relation=none) -%}
    {{ columns_of(relation, 'dataset, geo, subgroup, year_start, year_end, sex') }}
{%- endmacro %}

{# The same as the marts show it, with the level of the place. #}
{% macro mart_key(relation=none) -%}
    {{ columns_of(relation, 'dataset, geo, geo_level, subgroup, year_start, year_end, sex') }}
{%- endmacro %}

{% macro columns_of(relation, columns) -%}
    {{ relation ~ '.' ~ columns.replace(', ', ', ' ~ relation ~ '.') if relation else columns }}
{%- endmacro %}

{#
    A number for each distinct combination of `columns`, the same in every build. DuckDB's own `hash` serves only for
    numbers: it often gives one value to two texts that differ in two places.
#}
{% macro text_id(columns) %}md5_number_lower(concat_ws(chr(10), {{ columns }})){% endmacro %}
