-- One row per population as it is published, with the populations of the files that are its `members`: itself, or
-- under a dataset's `period_years` the years of its period. It has the id of the first of them.
with with_lung_cancer as (
    select distinct countable.population_id
    from {{ ref('countable_causes') }} as countable
    inner join {{ ref('list_causes') }} as list_causes using (cause_id)
    where list_causes.cause = 'lung_cancer'
),

contents as (
    select population_id, has_total, has_population from {{ ref('population_lists') }}
    where cause_list = 'basic'
),

-- A year that lacks something which the period's other years have would distort its rates, and is left out.
years as (
    select populations.*
    from {{ populations_in_periods() }} as populations
    left join contents using (population_id)
    left join with_lung_cancer as lung using (population_id)
    qualify rank() over (
            partition by dataset, geo, subgroup, period_start, period_end, sex
            order by
                has_deaths desc, contents.has_total is true desc, lung.population_id is not null desc,
                contents.has_population is true desc
        ) = 1
)

select
    min(years.population_id) as population_id,
    dataset, geo, subgroup, period_start as year_start, period_end as year_end, sex, has_deaths, is_pooled,
    list(years.population_id) as members,
    sum(years.year_end - years.year_start + 1)::integer as years_covered
from years
group by dataset, geo, subgroup, period_start, period_end, sex, has_deaths, is_pooled
