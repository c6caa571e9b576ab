{% macro year_label() -%}
    (year_start || if(year_end > year_start, '-' || year_end, ''))
{%- endmacro %}

{% macro age_label(start='age_start', end='age_end') -%}
    case
        when {{ start }} = {{ unknown_age() }} then 'unknown'
        when {{ end }} = {{ open_age() }} then {{ start }} || '+'
        when {{ end }} = {{ start }} then {{ start }}::varchar
        else {{ start }} || '-' || {{ end }}
    end
{%- endmacro %}

{% macro population_label() -%}
    concat_ws(', ', geo, nullif(subgroup, 'all'), {{ year_label() }}, sex)
{%- endmacro %}

{% macro cell_label() -%}
    ({{ population_label() }} || ', age ' || {{ age_label() }})
{%- endmacro %}

{# An aggregate: the first few distinct values, and how many more there are. #}
{% macro some_names(value) -%}
    array_to_string(list_sort(list(distinct {{ value }}))[:8], ', ')
    || if(count(distinct {{ value }}) > 8, ' and ' || (count(distinct {{ value }}) - 8) || ' more', '')
{%- endmacro %}

{% macro count_label(value) -%}
    printf('%.10g', ({{ value }})::double)
{%- endmacro %}

{#
    The end of a test over `problems`, which has a `message` column. dbt would only count the failing
    rows, so the first few are raised as the error. `smokemort refresh` finds them by their brackets, and does not show
    what follows them.
#}
{% macro stop_on(problems, kind='input') -%}
    {%- set advice = "'After changing a file, run `dbt build`. `dbt retry` checks what was read before.'" -%}
    select message
    from (
        select
            count(*) as found,
            array_to_string(min(message, 5), chr(10))
            || if(count(*) > 5, chr(10) || '... and ' || (count(*) - 5) || ' more.', '') as message
        from {{ problems }}
    )
    where case
        when found > 0 then error('[{{ kind }}] ' || message || ' [end]' || chr(10) || {{ advice }})
        else false
    end
{%- endmacro %}

{# The revisions in a group of rows, in order, like "ICD-9, ICD-10". #}
{% macro revision_names(code_system) -%}
    'ICD-' || array_to_string(list_sort(list(distinct try_cast({{ code_system }}[4:] as integer))), ', ICD-')
{%- endmacro %}
