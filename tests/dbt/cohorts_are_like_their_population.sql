-- The people followed do not die far faster than the population that they speak for. A survey's or a cohort's rates are
-- usually below the population's, so this means that survivors were lost.
with population_rates as (
    select
        dataset, populations.subgroup, populations.sex, cells.age_start, cells.age_end,
        sum(cells.deaths) / sum(cells.population) as rate
    from {{ ref('cells') }} as cells
    inner join {{ ref('populations') }} as populations using (population_id)
    where cells.cause = 'all_causes' and cells.reason is null and cells.population > 0
    group by all
),

cohort as (
    select
        dataset, subgroup, sex, smoking, age_start, deaths, person_years, rate_per_100k * person_years / 100000 as died
    from {{ ref('survey_rates') }}
    where cause = 'all_causes'
),

compared as (
    select
        dataset,
        sum(cohort.died) / nullif(sum(cohort.person_years * population_rates.rate), 0) as ratio,
        sum(cohort.deaths) as deaths
    from cohort
    inner join population_rates using (dataset, subgroup, sex)
    where cohort.age_start between population_rates.age_start and population_rates.age_end
    group by dataset
),

problems as (
    select
        string_agg(files.file_name, ' and ' order by files.file_name) || ': the people followed die at '
        || round(compared.ratio, 1) || ' times the rates of the population at the same ages. Check that survivors '
        || 'have their follow-up and `died: 0`, and not blanks, and the unit of the follow-up.' as message
    from compared
    inner join {{ ref('loaded_files') }} as loaded using (dataset)
    inner join {{ file_names() }} as files using (file_id)
    where compared.deaths >= 50 and compared.ratio > 2.5 and list_has_any(loaded.roles, ['people', 'linked_deaths'])
    group by dataset, compared.ratio
)

{{ stop_on('problems') }}
