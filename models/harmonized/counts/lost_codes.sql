-- One row per tabulation, age group and code that has no count at any age, where other places and years lead one to
-- expect many deaths. For example, a year has no stroke at all, or a file stops after the letter C.
{% set kind = kind_of_tabulation() %}
{# Places differ, so a code is expected at only this part of its usual share. #}
{% set least_of_usual = 0.25 %}
{% set many_deaths = most_expected_of_unused_code() ~ ' / ' ~ least_of_usual %}
{% set large_share_of_deaths = 0.05 %}

with ages as (
    select * from {{ ref('checked_ages') }}
),

codes as (
    {{ checked_codes() }}
),

own_deaths as (
    select tabulation_id, {{ kind }}, sex, code_id, {{ exact_sum('deaths') }} as deaths
    from ({{ checked_counts() }}) as counts
    group by tabulation_id, {{ kind }}, sex, code_id
),

tabulations as (
    select
        tabulation_id, {{ kind }}, sex, population_id, populations.year_start,
        if(places.geo_level = 'country', geo, '') as country,
        dense_rank() over (order by {{ kind }}, populations.year_start, country) as year_id,
        {{ exact_sum('all_deaths') }} as all_deaths
    from ages
    inner join {{ ref('populations') }} as populations using (population_id, dataset, sex)
    inner join {{ ref('place_levels') }} as places using (dataset, geo)
    group by tabulation_id, {{ kind }}, sex, population_id, populations.year_start, country
),

code_uses as (
    select
        own_deaths.code_id, tabulations.country,
        min(tabulations.year_start) as first_year,
        max(tabulations.year_start) as last_year
    from own_deaths
    inner join tabulations using (tabulation_id)
    group by all
),

sex_totals as (
    select {{ kind }}, sex, {{ exact_sum('all_deaths') }} as deaths from tabulations
    group by {{ kind }}, sex
),

-- A code's deaths for each other death, in all places and years.
own_sex_ratios as (
    select
        {{ kind }}, sex, own_deaths.code_id,
        {{ ratio(exact_sum('own_deaths.deaths'), 'sex_totals.deaths - ' ~ exact_sum('own_deaths.deaths')) }} as ratio
    from own_deaths
    inner join sex_totals using ({{ kind }}, sex)
    group by {{ kind }}, sex, own_deaths.code_id, sex_totals.deaths
),

-- Where one sex has no row for a cause anywhere, it takes the other's ratio.
usual_ratios as (
    select * from own_sex_ratios
    union all by name
    select borrowed.*
    from (select * replace (if(sex = 'male', 'female', 'male') as sex) from own_sex_ratios) as borrowed
    inner join codes using (code_id)
    anti join own_sex_ratios using ({{ kind }}, sex, code_id) -- noqa: AL04
    where codes.is_of_both_sexes
),

unused as (
    select
        tabulations.tabulation_id, tabulations.year_id, code_id, codes.most_expected,
        codes.chapter, codes.category, codes.is_covid,
        usual_ratios.ratio * tabulations.all_deaths as usual_deaths,
        usual_ratios.ratio / (1 + usual_ratios.ratio) as usual_share,
        codes.is_universal or tabulations.year_start between code_uses.first_year and code_uses.last_year as is_in_use
    from usual_ratios
    inner join tabulations using ({{ kind }}, sex)
    anti join own_deaths using (tabulation_id, code_id)
    inner join codes using (code_id)
    left join code_uses using (code_id, country)
    where codes.is_universal or code_uses.first_year is not null
),

shown as (
    select distinct tabulation_id, tabulations.year_id, codes.chapter, codes.category
    from own_deaths
    inner join codes using (code_id)
    inner join tabulations using (tabulation_id)
),

-- One code may be out of use in the first or last years. But a file was cut short if it lacks a whole chapter, such as
-- every code from I00 to I99, or common categories that add up to a large share of all deaths. A place that is too
-- small to show this alone is judged with all the places of its year.
{% for scope in ['tabulation_id', 'year_id'] %}
    not_in_{{ scope }} as (
        select
            unused.*,
            if(chapters.chapter is null, sum(usual_deaths) over (partition by {{ scope }}, chapter), 0)
            >= {{ many_deaths }} as is_chapter_lost,
            -- Many rare categories are absent by chance.
            sum(usual_deaths) over (partition by {{ scope }}, category) >= {{ most_expected_of_unused_code() }}
                as is_common
        from unused
        anti join shown using ({{ scope }}, category)
        left join (select distinct seen.{{ scope }}, seen.chapter from shown as seen) as chapters
            using ({{ scope }}, chapter)
        where unused.chapter is not null and not unused.is_covid
        qualify is_chapter_lost or is_common
    ),
{% endfor %}

cut_short as (
    {% for scope in ['tabulation_id', 'year_id'] %}
        select * from not_in_{{ scope }}
        qualify
            is_chapter_lost
            or (
                sum(usual_share) over (partition by tabulation_id) >= {{ large_share_of_deaths }}
                and sum(usual_deaths) over (partition by {{ scope }}) >= {{ many_deaths }}
            )
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

lost as (
    select tabulation_id, code_id, {{ least_of_usual }} * usual_deaths as expected from unused
    where is_in_use and {{ least_of_usual }} * usual_deaths >= most_expected
    union
    select tabulation_id, code_id, greatest({{ least_of_usual }} * usual_deaths, most_expected) as expected
    from cut_short
)

select
    tabulation_id, lost.code_id, ages.age_start, ages.age_end, lost.expected,
    lost.expected * ages.all_deaths / tabulations.all_deaths as expected_at_this_age
from lost
inner join tabulations using (tabulation_id)
inner join ages using (tabulation_id)
