{#
    For each row of `cells`, the `values` of the survey in `surveys` that speaks for it.

    Both have dataset, survey_geo, subgroup, sex, years and ages; `cells` also has `id` and lag_years.
    The survey is the nearest to lag_years before the period's middle, within two years, and the earlier
    of two as near. The lag follows the cohort, which was that much younger then. Of the bands that
    hold the whole age group the narrowest wins; for an open group that is the one starting closest below.
    If none does, each year of age takes the narrowest band that holds it, and the group takes their mean.
    `also_on` names further columns to match. Gives `id`, age_start, survey_geo, the values, is_averaged,
    is_from_margins, and survey_row, which is the same for cells that rest on the same answers. The column `listed`
    becomes a list, with an entry of equal weight for each survey row that is used.
#}
{% macro nearest_survey(cells, surveys, id, values, also_on='', listed=none) -%}
    {%- set keys = 'dataset, survey_geo, subgroup, sex' ~ (', ' ~ also_on if also_on else '') -%}
    with distances as (
        select
            {{ id }},
            {{ keys }},
            rounds.year_start,
            rounds.year_end,
            greatest(rounds.year_start - wanted, wanted - rounds.year_end, 0) as distance
        from (select distinct {{ id }}, {{ keys }}, (year_start + year_end) / 2 - lag_years as wanted from {{ cells }})
        inner join (select distinct {{ keys }}, year_start, year_end from {{ surveys }}) as rounds using ({{ keys }})
    ),

    nearest as (
        select * from distances
        where distance <= 2
        qualify row_number() over (partition by {{ id }} order by distance, year_end - year_start, year_start) = 1
    ),

    bands as (
        select
            {{ id }},
            cells.age_start as cell_start,
            cells.age_start - cells.lag_years as first_age,
            {{ last_age('cells') }} - cells.lag_years as last_age,
            if(cells.age_end = {{ open_age() }}, cells.age_end, cells.age_end - cells.lag_years) as oldest,
            {{ can_be_averaged_over('cells') }} as can_be_averaged_over,
            surveys.age_start <= first_age and surveys.age_end >= oldest as holds_all,
            surveys.*
        from (select {{ id }}, age_start, age_end, lag_years from {{ cells }}) as cells
        inner join nearest using ({{ id }})
        inner join {{ surveys }} as surveys using ({{ keys }}, year_start, year_end)
        where surveys.age_start <= oldest and surveys.age_end >= first_age
    ),

    held as (
        select * from bands
        where holds_all
        qualify row_number() over (partition by {{ id }}, cell_start order by age_end - age_start, age_start desc) = 1
    ),

    by_year_of_age as (
        select *
        from (
            select bands.*, unnest(range(greatest(first_age, age_start), least(last_age, age_end) + 1)) as age
            from bands
            anti join held using ({{ id }}, cell_start)
            where can_be_averaged_over
        )
        qualify row_number() over (partition by {{ id }}, cell_start, age order by age_end - age_start, age_start desc) = 1
    )

    select
        {{ id }}, cell_start as age_start, survey_geo, {{ values | join(', ') }},
        {% if listed %}[{{ listed }}] as {{ listed }}s,{% endif %}
        false as is_averaged,
        is_approximate is true as is_from_margins,
        hash({{ text_id('survey_geo') }}, year_start, year_end, held.age_start, age_end) as survey_row
    from held
    union all by name
    select
        {{ id }}, cell_start as age_start, survey_geo,
        {% if listed %}list({{ listed }}) as {{ listed }}s,{% endif %}
        true as is_averaged,
        bool_or(is_approximate) is true as is_from_margins,
        hash({{ text_id('survey_geo') }}, year_start, year_end, first_age, last_age) as survey_row,
    {% for value in values %}
        {{ sum_if_all_known(value) }} / count(*) as {{ value }}{{ ',' if not loop.last }}
    {% endfor %}
    from by_year_of_age
    group by {{ id }}, cell_start, survey_geo, year_start, year_end, first_age, last_age
    having count(*) = last_age - first_age + 1 and max(age_end) >= max(oldest)
{%- endmacro %}

{#
    The cells of `studies`, each with the place whose survey it takes. A place with no survey takes that of the nearest
    place above it, and then counts only towards that place. The result is what `nearest_survey` calls `cells`.
#}
{% macro cells_to_survey(studies, surveys, also_on='') -%}
    {%- set keys = 'subgroup, sex' ~ (', ' ~ also_on if also_on else '') -%}
    select surveyed.*, cells.age_start, cells.age_end
    from (
        select
            studies.study_id, dataset, {{ keys }}, studies.year_start, studies.year_end, survey_geo,
            coalesce(studies.lag_years, 0) as lag_years
        from {{ studies }} as studies
        inner join (select dataset, geo, ancestor as survey_geo, depth from {{ ref('place_ancestry') }}) as ancestry
            using (dataset, geo)
        semi join {{ surveys }} using (dataset, survey_geo, {{ keys }})
        qualify row_number() over (partition by studies.study_id order by ancestry.depth, survey_geo) = 1
    ) as surveyed
    inner join {{ ref('study_cells') }} as cells using (study_id)
{%- endmacro %}

{# The shares of current and former smokers in each cell of the analyses of one `method`. #}
{% macro smoker_shares(method) -%}
    select
        study_id,
        surveys.age_start,
        surveys.current_share,
        if(studies.former_smokers, surveys.former_share, 0) as former_share
    from {{ ref('survey_cells') }} as surveys
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where studies.method = '{{ method }}' and (surveys.former_share is not null or not studies.former_smokers)
{%- endmacro %}
