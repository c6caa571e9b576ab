{# Adds up `rows` that have the measures and flags of attributed_cells. `lacking` is as in `flags_of_all`. #}
{% macro attribution_sums(rows, lacking='null') -%}
    {%- for measure in [
        'deaths', 'deaths_not_estimated', 'attributable_deaths', 'annual_attributable_deaths',
        'unfloored_attributable_deaths', 'attributable_deaths_at_least', 'added_to_least', 'taken_from_most',
        'deaths_on_few_lung_deaths'
    ] %}
        {{ exact_sum(rows ~ '.' ~ measure) }} as {{ measure }},
    {%- endfor %}
    {%- for measure in ['attributable_deaths_at_most', 'deaths_in_doubt'] %}
        if({{ lacking }} is null, {{ sum_if_all_known(rows ~ '.' ~ measure) }}, null) as {{ measure }},
    {%- endfor %}
    {{ flags_of_all(rows, lacking) }}
{%- endmacro %}
