{#
    A table of the source `loaded`, which the model `loaded_files` stores beside itself. The relation is made from the
    reference to that model, so that it is built first, and follows the target's schema, `--empty` and `--defer`.
#}
{% macro loaded(name) -%}
    {%- set for_the_lineage = source('loaded', name) -%}
    {{ ref('loaded_files').replace_path(identifier=name) }}
{%- endmacro %}

{# The hook of `loaded_files`. The model itself fails, with no traceback, so that `dbt retry` reads the files again. #}
{% macro stop_on_unreadable_files() -%}
    select error('[input] ' || error || ' [end]') from {{ this }} where error is not null
{%- endmacro %}

{# Each file_id with the name that messages use. #}
{% macro file_names() -%}
    (
        select file_id, dataset || '/' || file || if(member = '', '', ' > ' || member) as file_name
        from {{ ref('loaded_files') }}
    )
{%- endmacro %}
