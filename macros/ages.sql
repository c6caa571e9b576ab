{# The age_end of an open group, and both ends of an unknown age. Marts show an open end as null. #}
{% macro open_age() %}999{% endmacro %}

{% macro unknown_age() %}-1{% endmacro %}

{% macro age_width(relation) %}({{ relation }}.age_end - {{ relation }}.age_start + 1){% endmacro %}

{# Whether every age of `inner` lies within `outer`: a reference value is never split over ages. #}
{% macro ages_within(inner, outer) -%}
    ({{ inner }}.age_start >= {{ outer }}.age_start and {{ inner }}.age_end <= {{ outer }}.age_end)
{%- endmacro %}

{% macro ages_overlap(first, second) -%}
    ({{ first }}.age_start <= {{ second }}.age_end and {{ second }}.age_start <= {{ first }}.age_end)
{%- endmacro %}

{#
    The finest bands, of five years or more, into which all age groups that share `key` fit whole.
    Groups from `pool_from` up become one. Gives `key`, age_start, age_end, band_start and band_end.
#}
{% macro common_bands(groups, key, pool_from=100) -%}
    with widened as (
        select distinct
            {{ key }},
            age_start,
            age_end,
            least(age_start // 5 * 5, {{ pool_from }}) as low,
            age_end // 5 * 5 + 4 as high
        from {{ groups }}
        where age_start >= 0
    ),

    reached as (
        select
            *,
            max(high) over (
                partition by {{ key }} order by age_start, age_end rows between unbounded preceding and 1 preceding
            ) as reach
        from widened
    ),

    numbered as (
        select
            *,
            count(*) filter (where low > reach) over (partition by {{ key }} order by age_start, age_end) as band
        from reached
    )

    select
        {{ key }},
        age_start,
        age_end,
        min(age_start) over (partition by {{ key }}, band) as band_start,
        max(age_end) over (partition by {{ key }}, band) as band_end
    from numbered
{%- endmacro %}
