-- One row per tabulation, code and age group that has no count although the rest of the dataset would lead one to
-- expect many deaths there. A named cause counts as a code.
with ages as (
    select * from {{ ref('checked_ages') }}
),

counts as (
    select
        tabulation_id, counted.code_id, age_start, age_end, counted.deaths, ages.all_deaths,
        ages.dataset, ages.sex, ages.tabulation, ages.code_system
    from {{ ref('counted_rows') }} as counted
    inner join ages using (tabulation_id, age_start, age_end)
    where counted.deaths is not null
),

{% set kind = 'dataset, tabulation, code_system' %}
{% set many = '4 * ' ~ most_expected_of_unused_code() %}

all_deaths_by_age as (
    select {{ kind }}, sex, age_start, age_end, {{ exact_sum('all_deaths') }} as deaths
    from ages
    group by {{ kind }}, sex, age_start, age_end
),

code_deaths_by_age as (
    select {{ kind }}, sex, age_start, age_end, code_id, {{ exact_sum('deaths') }} as deaths
    from counts
    group by {{ kind }}, sex, age_start, age_end, code_id
),

-- A code's deaths for each other death, in all places and years of the same sex and age.
usual_ratios as (
    select codes.*, {{ ratio('codes.deaths', 'everything.deaths - codes.deaths') }} as ratio
    from code_deaths_by_age as codes
    inner join all_deaths_by_age as everything using ({{ kind }}, sex, age_start, age_end)
),

tabulations as (
    select
        tabulation_id, {{ kind }}, sex, population_id, populations.year_start,
        if(places.geo_level = 'country', geo, '') as country,
        dense_rank() over (order by {{ kind }}, populations.year_start, country) as year_id,
        count(*) as age_groups,
        {{ exact_sum('all_deaths') }} as all_deaths
    from ages
    inner join {{ ref('populations') }} as populations using (population_id, dataset, sex)
    inner join {{ ref('place_levels') }} as places using (dataset, geo)
    group by tabulation_id, {{ kind }}, sex, population_id, populations.year_start, country
),

own_deaths as (
    select tabulation_id, code_id, count(*) as age_groups, {{ exact_sum('deaths') }} as deaths
    from counts
    group by tabulation_id, code_id
),

-- Codes come into use and go out of it, and differ between countries. Names, and lung cancer, do neither.
universal_codes as (
    select codes.code_id, bool_and(list_causes.only_sex is null) as is_of_both_sexes
    from {{ loaded('death_causes') }} as codes
    left join {{ ref('cause_map') }} as cause_map using (code_id)
    left join {{ ref('list_causes') }} as list_causes using (cause_id)
    where codes.code_system = 'name' or (list_causes.cause = 'lung_cancer' and cause_map.is_within)
    group by all
),

codes as (
    select
        code_id,
        universal_codes.code_id is not null as is_universal,
        if(is_universal, {{ most_expected_of_zero() }}, {{ most_expected_of_unused_code() }}) as most_expected,
        if(code_system = 'name', null, cause[1]) as chapter,
        cause[:3] as category,
        category between 'U07' and 'U10' as is_covid
    from {{ loaded('death_causes') }}
    left join universal_codes using (code_id)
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
    select {{ kind }}, sex, {{ exact_sum('deaths') }} as deaths from all_deaths_by_age
    group by {{ kind }}, sex
),

own_sex_shares as (
    select
        {{ kind }}, sex, codes.code_id,
        {{ ratio(exact_sum('codes.deaths'), 'sex_totals.deaths - ' ~ exact_sum('codes.deaths')) }} as ratio
    from code_deaths_by_age as codes
    inner join sex_totals using ({{ kind }}, sex)
    group by {{ kind }}, sex, codes.code_id, sex_totals.deaths
),

-- Where one sex has no row for a cause anywhere, the other sex's share stands in.
overall_ratios as (
    select * from own_sex_shares
    union all by name
    select borrowed.*
    from (select * replace (if(sex = 'male', 'female', 'male') as sex) from own_sex_shares) as borrowed
    inner join universal_codes using (code_id)
    anti join own_sex_shares using ({{ kind }}, sex, code_id) -- noqa: AL04
    where universal_codes.is_of_both_sexes
),

-- A code with no count at any age is expected at a quarter of its usual ratio, since places differ.
unused as (
    select
        tabulations.tabulation_id, tabulations.year_id, code_id, codes.most_expected,
        codes.chapter, codes.category, codes.is_covid,
        overall_ratios.ratio * tabulations.all_deaths as usual_deaths,
        overall_ratios.ratio / (1 + overall_ratios.ratio) as usual_share,
        codes.is_universal or tabulations.year_start between code_uses.first_year and code_uses.last_year as is_in_use
    from overall_ratios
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

-- A code may be out of use in the first or last years. A whole chapter is not, and nor are the categories of a
-- twentieth of all deaths: such a file was cut short. Places too small to show it alone are judged with their year.
{% for scope in ['tabulation_id', 'year_id'] %}
    not_in_{{ scope }} as (
        select
            unused.*,
            if(chapters.chapter is null, sum(usual_deaths) over (partition by {{ scope }}, chapter), 0) >= {{ many }}
                as is_chapter_lost,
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

lost as (
    {% for scope in ['tabulation_id', 'year_id'] %}
        select * from not_in_{{ scope }}
        qualify
            is_chapter_lost
            or (
                sum(usual_share) over (partition by tabulation_id) >= 0.05
                and sum(usual_deaths) over (partition by {{ scope }}) >= {{ many }}
            )
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

without_counts as (
    select tabulation_id, code_id, 0.25 * usual_deaths as expected from unused
    where is_in_use and 0.25 * usual_deaths >= most_expected
    union
    select tabulation_id, code_id, greatest(0.25 * usual_deaths, most_expected) as expected from lost
),

with_some_counts as (
    select
        tabulation_id, own_deaths.code_id, age_start, age_end, ages.all_deaths, counts.deaths,
        own_deaths.deaths as deaths_at_all_ages,
        codes.most_expected,
        {{ ratio('counts.deaths', 'ages.all_deaths - counts.deaths') }} as own_ratio,
        usual_ratios.ratio * (ages.all_deaths - coalesce(counts.deaths, 0)) as usual_deaths
    from own_deaths
    inner join codes using (code_id)
    inner join tabulations using (tabulation_id)
    inner join ages using (tabulation_id, {{ kind }}, sex)
    left join counts using (tabulation_id, code_id, age_start, age_end)
    left join usual_ratios
        on
            ages.dataset = usual_ratios.dataset
            and ages.tabulation = usual_ratios.tabulation
            and ages.sex = usual_ratios.sex
            and own_deaths.code_id = usual_ratios.code_id
            and ages.age_start = usual_ratios.age_start
            and ages.age_end = usual_ratios.age_end
    where own_deaths.age_groups < tabulations.age_groups and own_deaths.deaths >= codes.most_expected
),

neighbours as (
    select
        *,
        lag(own_ratio ignore nulls) over by_age as younger,
        lead(own_ratio ignore nulls) over by_age as older,
        case
            when lag(age_start) over by_age is null then lead(own_ratio) over by_age
            when lead(age_start) over by_age is null then lag(own_ratio) over by_age
        end as beside_first_or_last,
        sum(usual_deaths) over (by_age rows between unbounded preceding and unbounded following) as usual_at_all_ages
    from with_some_counts
    window by_age as (partition by tabulation_id, code_id order by age_start, age_end)
)

select
    tabulation_id, code_id, age_start, age_end,
    greatest(
        -- The usual age pattern at this population's own level.
        usual_deaths * {{ ratio('deaths_at_all_ages', 'usual_at_all_ages') }},
        -- Its own ratios at the ages on either side. Below 35 they change too fast with age.
        if(age_start >= 35 and younger + older is not null, 0.5 * least(younger, older) * all_deaths, 0),
        if(age_start >= 35, 0.25 * beside_first_or_last * all_deaths, 0)
    ) as expected,
    expected as expected_at_this_age
from neighbours
where deaths is null and expected >= most_expected
union all
select
    tabulation_id, without_counts.code_id, ages.age_start, ages.age_end, without_counts.expected,
    without_counts.expected * ages.all_deaths / tabulations.all_deaths as expected_at_this_age
from without_counts
inner join tabulations using (tabulation_id)
inner join ages using (tabulation_id)
