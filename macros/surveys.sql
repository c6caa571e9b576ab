{#
    For each row of `cells`, the row of `surveys` that speaks for it.

    Both have dataset, survey_geo, subgroup, sex, years and ages; `cells` also has `id` and lag_years.
    The survey is the nearest to lag_years before the period's middle, within two years, and the earlier
    of two as near. The lag follows the cohort, which was that much younger then. Of the bands that
    hold the whole age group the narrowest wins; for an open group that is the one starting closest below.
    `also_on` names further columns to match. Gives `id`, age_start and the survey's `values`.
#}
{% macro nearest_survey(cells, surveys, id, values, also_on='') -%}
    {%- set keys = 'dataset, survey_geo, subgroup, sex' ~ (', ' ~ also_on if also_on else '') -%}
    with distances as (
        select
            {{ id }},
            {{ keys }},
            rounds.year_start as survey_start,
            rounds.year_end as survey_end,
            greatest(rounds.year_start - wanted, wanted - rounds.year_end, 0) as distance
        from (select distinct {{ id }}, {{ keys }}, (year_start + year_end) / 2 - lag_years as wanted from {{ cells }})
        inner join (select distinct {{ keys }}, year_start, year_end from {{ surveys }}) as rounds using ({{ keys }})
    ),

    nearest as (
        select * from distances
        where distance <= 2
        qualify row_number() over (partition by {{ id }} order by distance, survey_end - survey_start, survey_start) = 1
    )

    select {{ id }}, cells.age_start, {{ values }}
    from (select {{ id }}, age_start, age_end, lag_years from {{ cells }}) as cells
    inner join nearest using ({{ id }})
    inner join {{ surveys }} as surveys using ({{ keys }})
    where
        surveys.year_start = survey_start
        and surveys.year_end = survey_end
        and surveys.age_start <= cells.age_start - lag_years
        and surveys.age_end >= if(cells.age_end = {{ open_age() }}, cells.age_end, cells.age_end - lag_years)
    qualify row_number() over (
        partition by {{ id }}, cells.age_start order by {{ age_width('surveys') }}, surveys.age_start desc
    ) = 1
{%- endmacro %}
