-- One row per place of a dataset, with its level.
with parents as (
    select * from {{ ref('place_parents') }}
),

named as (
    select dataset, geo from {{ ref('death_series') }}
    union
    select dataset, geo from {{ loaded('population') }}
    union
    select dataset, geo from parents
    union
    select dataset, parent as geo from parents
),

levels as (
    select dataset, geo, us_level as geo_level, 1 as priority
    from parents
    where us_level is not null
    union all
    select dataset, geo, geo_level, 2 as priority
    from {{ loaded('geography') }}
    where geo_level is not null
    union all
    select named.dataset, named.geo, 'country' as geo_level, 3 as priority
    from named
    semi join {{ ref('countries') }} using (geo)
    union all
    select dataset, parent as geo, 'group' as geo_level, 4 as priority
    from parents
)

select
    dataset,
    geo,
    coalesce(first(levels.geo_level order by levels.priority, levels.geo_level), 'place') as geo_level
from named
left join levels using (dataset, geo)
group by all
