{#
    A count carries its status in four columns, from the file to the mart:

        deaths           the deaths that are known, or null if none are
        deaths_at_least  the lowest that the true count can be
        deaths_at_most   the highest, or null if nothing limits it
        reason           why the count is not exact, or null if it is

    Whatever is made from a count inherits its reason, and is complete only if it has none.
#}
{% macro count_columns(counts) -%}
    {{ counts }}.deaths, {{ counts }}.deaths_at_least, {{ counts }}.deaths_at_most, {{ counts }}.reason
{%- endmacro %}

{# Adds `counts` up. `lacking` is the reason, if any, why the rows are not all that the sum should hold. #}
{% macro sum_of_counts(counts, lacking='null') -%}
    {{ exact_sum(counts ~ '.deaths') }} as deaths,
    {{ exact_sum(counts ~ '.deaths_at_least') }} as deaths_at_least,
    if({{ lacking }} is null, {{ sum_if_all_known(counts ~ '.deaths_at_most') }}, null) as deaths_at_most,
    {{ first_reason('min(' ~ counts ~ '.reason)', lacking) }} as reason
{%- endmacro %}

{# The one reason to show where there may be several. Alphabetical order puts `absent` first and `suppressed` last. #}
{% macro first_reason() -%}
    least({{ varargs | join(', ') }})
{%- endmacro %}

{# An absent row is zero only where fewer deaths than this are expected. At 12, chance gives none once in 160,000. #}
{% macro most_expected_of_zero() %}12{% endmacro %}

{# The same for a single code other than lung cancer's, since certifiers' habits make codes vary beyond chance. #}
{% macro most_expected_of_unused_code() %}40{% endmacro %}

{# The code_id that stands for lung cancer where the files have no code of their own for it. #}
{% macro any_lung_code() %}-1{% endmacro %}

{# `reason` where `condition` holds. #}
{% macro reason_if(condition, reason) -%}
    case when {{ condition }} then '{{ reason }}' end
{%- endmacro %}

{#
    The count of a cell, from the sum of the rows `found` in it and what the tabulation's `ages` say of absent rows.
    `found` has row_count and share_shown, which is 1 if no row can be absent. The cell has room for `codes` codes.
#}
{% macro count_with_absent_rows(found, ages, codes, lacking='null') -%}
    {%- set has_no_row = found ~ '.row_count is null' -%}
    {%- set is_all_shown = '(' ~ ages ~ '.absent_reason is null or ' ~ found ~ '.share_shown > 0.999999)' -%}
    {%- set beyond_rows = first_reason(ages ~ '.reason', lacking) -%}
    if({{ has_no_row }} and {{ ages }}.absent_reason is null, 0, {{ found }}.deaths) as deaths,
    coalesce({{ found }}.deaths_at_least, if({{ codes }} = 1, {{ ages }}.hidden_at_least, null), 0) as deaths_at_least,
    case
        when {{ beyond_rows }} is null
            then if({{ has_no_row }}, 0, {{ found }}.deaths_at_most) + if(
                {{ is_all_shown }},
                0,
                {{ ages }}.hidden_at_most * ({{ codes }} * {{ ages }}.age_groups - coalesce({{ found }}.row_count, 0))
            )
    end as deaths_at_most,
    {{ first_reason(found ~ '.reason', beyond_rows, 'if(' ~ is_all_shown ~ ', null, ' ~ ages ~ '.absent_reason)') }}
        as reason
{%- endmacro %}

{#
    The bounds and reason of `total` less the sum of its `parts`. Where the total is itself a sum that holds
    those parts, their uncertainty cancels. Otherwise it passes to the remainder.
#}
{% macro status_of_remainder(total, parts) -%}
    {%- set parts_low %}coalesce({{ parts }}.deaths_at_least, 0){% endset -%}
    {%- set parts_high %}if({{ parts }}.reason is null, {{ parts_low }}, {{ parts }}.deaths_at_most){% endset -%}
    {%- set cancels %}({{ total }}.is_sum_of_causes and {{ parts_high }} is not null){% endset -%}
    {%- set low %}{{ total }}.deaths_at_least - if({{ cancels }}, {{ parts_low }}, {{ parts_high }}){% endset -%}
    {%- set high %}{{ total }}.deaths_at_most - if({{ cancels }}, {{ parts_high }}, {{ parts_low }}){% endset -%}
    greatest(round({{ low }}, 9), 0) as deaths_at_least,
    {{ at_least_zero('round(' ~ high ~ ', 9)') }} as deaths_at_most,
    if(
        {{ cancels }} and abs(({{ high }}) - ({{ low }})) < 1e-9,
        null,
        {{ first_reason(total ~ '.reason', parts ~ '.reason') }}
    ) as reason
{%- endmacro %}

{# Each count that a tabulation has or should have, with its band and its status. #}
{% macro reported_deaths() -%}
    (
        select
            population_id, tabulation_id, band_start as age_start, code_id, share_of_band, 1 as rows_shown,
            {{ count_columns('counted') }}
        from {{ ref('counted_rows') }} as counted
        union all by name
        select
            population_id, tabulation_id, band_start as age_start, code_id, 0 as share_of_band, 0 as rows_shown,
            0 as deaths_at_least, reason
        from {{ ref('absent_rows') }}
    )
{%- endmacro %}
