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

{#
    Reference values over wide age groups. Deaths are never split, so a group that spans several bands of a set takes
    their mean, weighted by years of age, and is approximate. An open group counts as ending at 89, and is averaged
    over only if it starts at 75 or later.
#}
{% macro last_age(group) %}least({{ group }}.age_end, greatest({{ group }}.age_start + 4, 89)){% endmacro %}

{% macro years_of_age(group) %}({{ last_age(group) }} - {{ group }}.age_start + 1){% endmacro %}

{% macro years_shared(group, band) -%}
    greatest(least({{ last_age(group) }}, {{ band }}.age_end) - greatest({{ group }}.age_start, {{ band }}.age_start) + 1, 0)
{%- endmacro %}

{% macro can_be_averaged_over(group) -%}
    ({{ group }}.age_end < {{ open_age() }} or {{ group }}.age_start >= 75)
{%- endmacro %}

{#
    For each `key` of `sets` and each age group of `groups` that its bands cover whole, the mean of each of `values`
    and of each list in `vectors`. Gives those, age_start, age_end and is_averaged.
#}
{% macro means_over_ages(groups, sets, key, values, vectors=[]) -%}
    select
        {{ columns_of('bands', key) }},
        groups.age_start,
        groups.age_end,
        {% for value in values %}
            case
                when count(*) = 1 then any_value(bands.{{ value }})
                when count(bands.{{ value }}) = count(*)
                    then sum(bands.{{ value }} * {{ years_shared('groups', 'bands') }} order by bands.age_start)
                        / {{ years_of_age('groups') }}
            end as {{ value }},
        {% endfor %}
    {% for vector in vectors %}
            {{ weighted_vector_sum(
                'bands.' ~ vector, years_shared('groups', 'bands') ~ ' / ' ~ years_of_age('groups'), 'bands.age_start'
            ) }} as {{ vector }},
        {% endfor %}
        count(*) > 1 as is_averaged
    from {{ sets }} as bands
    inner join (select distinct age_start, age_end from {{ groups }}) as groups on {{ ages_overlap('groups', 'bands') }}
    group by {{ columns_of('bands', key) }}, groups.age_start, groups.age_end
    having
        sum({{ years_shared('groups', 'bands') }}) = {{ years_of_age('groups') }}
        and max(bands.age_end) >= groups.age_end
        and (count(*) = 1 or {{ can_be_averaged_over('groups') }})
{%- endmacro %}

{# A mart's ages, with null for an open end. #}
{% macro mart_ages(start='age_start', end='age_end') -%}
    {{ start }}::integer as age_start, nullif({{ end }}, {{ open_age() }})::integer as age_end
{%- endmacro %}

{# Whether an age group is wider than those that the methods were made for: five years, and 85 and over. #}
{% macro is_wide(group) -%}
    ({{ age_width(group) }} > 5 and {{ group }}.age_start < 85)
{%- endmacro %}
