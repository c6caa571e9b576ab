{# A count as `withhold_below` lets it be known: null under `limit`, and otherwise a multiple of 5 that reaches it. #}
{% macro rounded_count(count, limit) -%}
    case when {{ count }} >= {{ limit }} then 5 * greatest(round({{ count }} / 5), ceil({{ limit }} / 5)) end
{%- endmacro %}

{#
    The hook of every mart, and the one rule for blanking. A row that rests mostly on substitutes, or whose deaths are
    under the limit, loses its numbers. They give no count away, but they would pass for results. A column that does not
    come from the counts keeps its value if its YAML has `is_never_withheld` under `meta`.
#}
{% macro blank_withheld_rows() -%}
    {%- set datasets = loaded('datasets') -%}
    {%- set columns = model.get('columns', {}) -%}
    {%- if execute and 'withheld_reason' in columns -%}
        {%- set is_small = 'mart.deaths < datasets.withhold_below' if 'deaths' in columns else 'false' -%}
        update {{ this }} as mart
        set
        {% for name, column in columns.items() if not column.config.meta.get('is_never_withheld') %}
            {{ name ~ ' = null,' if column.data_type == 'double' or name in ('interval_covers', 'is_within_interval') }}
            {{ name ~ ' = false,' if name == 'is_reliable' }}
        {% endfor %}
            withheld_reason = if(
                {{ is_small }}, 'rests on fewer than ' || datasets.withhold_below || ' deaths', mart.withheld_reason
            )
        from {{ datasets }} as datasets
        where mart.dataset = datasets.dataset and (mart.withheld_reason is not null or {{ is_small }});
        {% if 'deaths_not_estimated' in columns %}
            update {{ this }} as mart set deaths_not_estimated = null
            from {{ datasets }} as datasets
            where
                mart.dataset = datasets.dataset
                and mart.deaths_not_estimated > 0
                and mart.deaths_not_estimated < datasets.withhold_below;
        {% endif %}
    {%- endif -%}
{%- endmacro %}
