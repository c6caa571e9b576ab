{# The columns that make tabulations comparable: a code's usual share of deaths is taken within these. #}
{% macro kind_of_tabulation() %}dataset, tabulation, code_system{% endmacro %}

{# The counts of the tabulations in which a row could be lacking, each with all deaths at its age. #}
{% macro checked_counts() -%}
    select
        tabulation_id, counted.code_id, age_start, age_end, counted.deaths, ages.all_deaths,
        ages.dataset, ages.sex, ages.tabulation, ages.code_system
    from {{ ref('counted_rows') }} as counted
    inner join {{ ref('checked_ages') }} as ages using (tabulation_id, age_start, age_end)
    where counted.deaths is not null
{%- endmacro %}

{#
    Each code or named cause, with the most deaths that can be expected of it where an absent row is still zero. Codes
    come into use and go out of it, and differ between countries. Names and lung cancer do neither: they are universal.
#}
{% macro checked_codes() -%}
    select
        code_id,
        universal.code_id is not null as is_universal,
        universal.is_of_both_sexes,
        if(is_universal, {{ most_expected_of_zero() }}, {{ most_expected_of_unused_code() }}) as most_expected,
        if(code_system = 'name', null, cause[1]) as chapter,
        cause[:3] as category,
        category between 'U07' and 'U10' as is_covid
    from {{ loaded('death_causes') }}
    left join (
        select codes.code_id, bool_and(list_causes.only_sex is null) as is_of_both_sexes
        from {{ loaded('death_causes') }} as codes
        left join {{ ref('cause_map') }} as cause_map using (code_id)
        left join {{ ref('list_causes') }} as list_causes using (cause_id)
        where codes.code_system = 'name' or (list_causes.cause = 'lung_cancer' and cause_map.is_within)
        group by all
    ) as universal using (code_id)
{%- endmacro %}
