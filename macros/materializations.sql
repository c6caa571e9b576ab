{#
    How the SQL models are stored. dbt's own `table` builds under another name and swaps, in eight statements, which
    is slow over so many models. Nothing reads the working database during a build, so this replaces the table in place.
    A model with a contract is a mart, and is stored with its descriptions.
#}
-- The linter does not know this block, and so cannot place its lines. -- noqa: disable=LT02
{% materialization replaced_table, default %}
    {%- set relation = this.incorporate(type='table') -%}
    {%- set existing = load_cached_relation(this) -%}
    {%- set is_mart = config.get('contract').enforced -%}
    {%- set needs_transaction = is_mart or pre_hooks or post_hooks or config.get('indexes') -%}
    {%- if existing is not none and not existing.is_table -%}
        {%- do adapter.drop_relation(existing) -%}
    {%- endif -%}

    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% call statement('main', auto_begin=needs_transaction) -%}
        {% if is_mart %}
            drop table if exists {{ relation }};
            {{ create_table_as(false, relation, compiled_code) }}
            {{ alter_relation_comment(relation, model.description) }}
            {% for column in model.columns.values() %}
                comment on column {{ relation }}.{{ column.name }} is '{{ column.description.replace("'", "''") }}';
            {% endfor %}
        {% else %}
            create or replace table {{ relation }} as ({{ '\n' ~ compiled_code ~ '\n' }})
        {% endif %}
    {%- endcall %}
    {%- if config.get('indexes') %}{% do create_indexes(relation) %}{% endif %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {%- if config.get('grants') %}{% do apply_grants(relation, config.get('grants')) %}{% endif %}
    {%- if needs_transaction %}{% do adapter.commit() %}{% endif %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
