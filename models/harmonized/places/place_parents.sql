-- One row per place and parent: the user's, and the US hierarchy where the places are American.
with own as (
    select distinct dataset, geo, parent
    from {{ loaded('geography') }}
    where parent is not null
),

us_places as (
    select * from {{ ref('us_places') }}
),

listed as (
    select dataset, unnest(counties) as county from {{ ref('loaded_files') }}
),

all_counties as (
    select distinct dataset, geo, parent
    from (select dataset, county['geo'] as geo, county['state'] as parent from listed) as named
    anti join own using (dataset, geo)
),

states_with_deaths as (
    select dataset, coalesce(all_counties.parent, geo) as parent
    from {{ ref('death_series') }}
    left join all_counties using (dataset, geo)
),

-- Some of a state's counties may have only a population.
counties as (
    select * from all_counties semi join states_with_deaths using (dataset, parent)
),

-- A state is not the sum of some of its counties, so those that the files lack are given a name and counted.
counties_lacking as (
    select dataset, parent, 'county ' || unnest(range(found + 1, expected + 1)) || ' of ' || parent as geo
    from (
        select counties.dataset, counties.parent, count(*) as found, us_places.counties as expected
        from counties
        inner join us_places on counties.parent = us_places.geo
        group by all
    ) as counted
),

below_countries as (
    select distinct series.dataset, series.geo
    from {{ ref('death_series') }} as series
    anti join {{ ref('countries') }} using (geo)
),

judged as (
    select
        dataset,
        geo,
        bool_or(
            geo in (select us_places.geo from us_places)
            or coalesce(own.parent, counties.parent) in (select us_places.geo from us_places)
        ) as is_us
    from below_countries
    left join own using (dataset, geo)
    left join counties using (dataset, geo)
    group by all
),

-- "South" or "DE" among places of another country must not roll up to the United States.
us_datasets as (
    select dataset
    from judged
    group by all
    having 2 * count(*) filter (where is_us) > count(*)
    union
    select dataset
    from {{ loaded('datasets') }}
    anti join below_countries using (dataset)
),

with_foreign_codes as (
    select distinct dataset from {{ ref('loaded_files') }}
    where has_foreign_codes
)

select dataset, geo, parent, null as us_level
from own
union all
select dataset, geo, parent, 'county' as us_level
from counties
union all
select dataset, geo, parent, 'county' as us_level
from counties_lacking
union all
select us_datasets.dataset, us_places.geo, us_places.parent, us_places.geo_level as us_level
from us_datasets
anti join with_foreign_codes using (dataset)
cross join us_places
