with once as (
    select stratum_id, geo, members, year_start, year_end, age_start, age_end, max(population) as population
    from {{ ref('file_population') }}
    group by all
),

unknown_shares as (
    select
        stratum_id, geo, year_start,
        {{ ratio(exact_sum('if(age_start < 0, population, 0)'), exact_sum('if(age_start < 0, 0, population)')) }}
            as unknown_share
    from once
    group by all
),

person_years as (
    select
        stratum_id,
        age_start,
        age_end,
        {{ exact_sum('population * (1 + coalesce(unknown_share, 0))') }} as population,
        {{ exact_sum('(year_end - year_start + 1) / members') }} as years_covered
    from once
    inner join unknown_shares using (stratum_id, geo, year_start)
    where age_start != {{ unknown_age() }}
    group by all
)

select stratum_id, age_start, age_end, population
from person_years
inner join {{ ref('strata') }} using (stratum_id)
where abs(years_covered - (year_end - year_start + 1)) < 1e-6
