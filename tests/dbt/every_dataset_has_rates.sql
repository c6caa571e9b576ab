-- Each dataset has some deaths that match a population, or person records.
with contents as (
    select dataset, 'deaths' as role, geo, subgroup, year_start, year_end from {{ ref('populations') }}
    where has_deaths
    union
    select dataset, 'population' as role, geo, subgroup, year_start, year_end from {{ loaded('population') }}
),

descriptions as (
    select
        dataset,
        role,
        array_to_string(list(distinct geo order by geo)[:3], ', ') || if(count(distinct geo) > 3, '...', '')
        || ' (' || array_to_string(list(distinct subgroup order by subgroup)[:3], ', ') || ') in '
        || min(year_start) || ' to ' || max(year_end) as described
    from contents
    group by dataset, role
),

usable as (
    select dataset
    from {{ ref('counted_cells') }}
    inner join {{ ref('populations') }} using (population_id)
    where cause = 'all_causes' and population is not null
    union
    select dataset from {{ ref('never_smoker_lung_deaths') }}
    union
    select dataset from {{ ref('survey_people') }}
    where dataset not in (select contents.dataset from contents)
),

problems as (
    select
        dataset || ': ' || case
            when deaths.described is null then 'no file holds deaths. Add one.'
            when population.described is null then 'no file holds a population, so there are no rates. Add one.'
            else
                'no deaths match a population by place, subgroup, year, sex and age. Deaths are for '
                || deaths.described || '; the population is for ' || population.described || '.'
        end as message
    from {{ loaded('datasets') }}
    anti join usable using (dataset)
    left join (
        select * from descriptions
        where role = 'deaths'
    ) as deaths
        using (dataset)
    left join (
        select * from descriptions
        where role = 'population'
    ) as population
        using (dataset)
)

{{ stop_on('problems') }}
