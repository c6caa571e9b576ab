-- One row per population and cause list that its deaths are shown under, with whether it has totals and people.
with requested as (
    select distinct dataset, cause_list from {{ ref('analysis_settings') }}
    where is_named
    union
    select dataset, {{ list_of_entry('unnest(not_attributed)') }} as cause_list from {{ ref('analysis_settings') }}
),

lists as (
    select countable.population_id, list_causes.cause_list
    from {{ ref('countable_causes') }} as countable
    inner join {{ ref('list_causes') }} as list_causes using (cause_id)
    left join requested using (dataset, cause_list)
    where requested.cause_list is not null or (countable.reason is null and list_causes.cause != 'lung_cancer')
    union
    select population_id, 'basic' as cause_list
    from {{ ref('populations') }}
    where has_deaths
),

contents as (
    select
        population_id,
        count(totals.deaths) > 0 as has_total,
        count(person_years.population) filter (where not totals.is_cut) > 0 as has_population
    from {{ ref('all_cause_deaths') }} as totals
    left join {{ ref('person_years') }} as person_years using (population_id, age_start, age_end)
    where age_start != {{ unknown_age() }}
    group by all
)

select * from lists left join contents using (population_id)
