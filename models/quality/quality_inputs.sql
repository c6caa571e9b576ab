with strata as (
    select * from {{ ref('strata') }}
    where has_deaths
),

cells as (
    select
        stratum_id,
        age_start,
        age_end,
        max(population) as population,
        {{ exact_sum('deaths') }} as deaths,
        max(harmonized.deaths) filter (where cause = 'lung_cancer') as lung_deaths,
        count(harmonized.deaths) filter (where cause = 'other_causes') > 0 as has_total,
        bool_and(is_complete) as is_complete
    from {{ ref('harmonized_deaths') }} as harmonized
    where cause_list = 'basic'
    group by stratum_id, age_start, age_end
),

by_stratum as (
    select
        stratum_id,
        count(*) filter (where coalesce(population, 0) = 0 and deaths > 0) as ages_without_population,
        count(*) filter (where not is_complete) as incomplete_ages,
        -- Small numbers make wild rates by chance, so those are not judged.
        max({{ ratio('deaths', 'population') }} / exp(0.065 * (age_start - 60)))
        filter (where deaths >= 50 and age_start between 50 and 84 and age_end < 100) as highest_rate_as_at_60,
        min(deaths / population) filter (where age_start >= 70 and population >= 5000 and has_total and is_complete)
            as lowest_old_age_rate,
        {{ ratio(exact_sum('lung_deaths'), exact_sum('deaths')) }} as lung_share,
        bool_and(has_total) and {{ exact_sum('deaths') }} >= 200 as is_large
    from cells
    group by all
),

unknown_ages as (
    select
        stratum_id,
        {{ exact_sum('deaths') }} as all_deaths,
        {{ ratio(exact_sum('if(age_start < 0, deaths, 0)'), 'all_deaths') }} as unknown_age_share
    from {{ ref('listed_deaths') }}
    where cause_list = 'basic'
    group by stratum_id
),

-- The chapter of symptoms and ill-defined conditions.
ill_defined_codes as (
    select code_id
    from {{ ref('code_ranges') }}
    group by all
    having bool_and(
            low >= {{ code_position("if(code_system = 'icd10', 'R00', '780')", 0) }}
            and high <= {{ code_position("if(code_system = 'icd10', 'R99', '799')", 9) }}
        )
),

ill_defined as (
    select stratum_id, {{ exact_sum('deaths') }} as ill_defined_deaths
    from {{ ref('source_deaths') }}
    semi join ill_defined_codes using (code_id)
    group by all
),

-- Any tabulation of all deaths has some from injuries, and a list of smoking's diseases has none.
injury_codes as (
    select code_id
    from {{ ref('code_ranges') }}
    where high >= {{ code_position("if(code_system = 'icd10', 'V00', '800')", 0) }}
),

with_injuries as (
    select distinct stratum_id, true as has_injuries
    from {{ ref('source_deaths') }}
    semi join injury_codes using (code_id)
),

summed_from_codes as (
    select stratum_id, true as is_summed
    from {{ ref('source_totals') }}
    group by all
    having bool_or(is_exhaustive) and not bool_or(source in ('all_causes', 'other_causes'))
),

unlisted as (
    select stratum_id, count(distinct source) as unlisted_names
    from {{ ref('stratum_sources') }}
    anti join (select dataset, cause as source from {{ ref('list_causes') }}) as listed using (dataset, source)
    where code_system = 'name' and source not in ('all_causes', 'other_causes')
    group by all
)

select
    dataset,
    {{ stratum_label() }} as subject,
    ages_without_population,
    incomplete_ages,
    highest_rate_as_at_60,
    lowest_old_age_rate,
    if(is_large, lung_share, null) as lung_share,
    unknown_age_share,
    if(all_deaths >= 200, coalesce(ill_defined_deaths, 0) / all_deaths, null) as ill_defined_share,
    if(is_summed and all_deaths >= 1000, (has_injuries is null)::integer, null) as lacks_injuries,
    coalesce(unlisted_names, 0) as unlisted_names,
    year_start - 1 - lag(year_end) over (partition by dataset, geo, subgroup, sex order by year_start)
        as years_missing_before
from strata
left join by_stratum using (stratum_id)
left join unknown_ages using (stratum_id)
left join ill_defined using (stratum_id)
left join with_injuries using (stratum_id)
left join summed_from_codes using (stratum_id)
left join unlisted using (stratum_id)
