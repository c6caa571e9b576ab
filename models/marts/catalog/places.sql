-- One row per dataset and place that has data or holds one that has, with its name and its codes for maps.
with ancestry as (
    select * from {{ ref('place_ancestry') }}
),

us_places as (
    select * from {{ ref('us_places') }}
),

countries as (
    select
        geo,
        -- A part of a country, such as Scotland, has its name for a code. "Korea, Republic of" is an index's form.
        if(geo = upper(geo), geo, null) as iso_code,
        if(iso_code is null, geo, list_filter(string_split(names, '|'), lambda name: ',' not in name)[1]) as name
    from {{ ref('countries') }}
),

counties as (
    select dataset, county['geo'] as geo, min(county['fips']) as fips, min(county['name']) as name
    from (select dataset, unnest(counties) as county from {{ ref('loaded_files') }}) as listed
    group by all
),

with_data as (
    select dataset, ancestry.ancestor as geo
    from ancestry
    semi join {{ ref('populations') }} using (dataset, geo)
    union
    select dataset, geo from {{ ref('survey_shares') }}
),

sizes as (
    select dataset, ancestor, count(*) as places_held from ancestry
    group by all
),

wholes as (
    select dataset, ancestry.geo as parent, max(sizes.places_held) as places_held
    from ancestry
    inner join sizes using (dataset, ancestor)
    group by all
),

-- A state can lie in a group of the user's as well as in its division. The parent is the one in the larger whole.
-- A declared whole comes first: it may hold more than the parts that the files have, so it cannot be passed over.
parents as (
    select
        dataset,
        parents.geo,
        first(
            parent
            order by parents.source = 'declared' desc, wholes.places_held desc, parents.us_level is null asc, parent asc
        ) as parent,
        count(parents.us_level) > 0 as is_us
    from {{ ref('place_parents') }} as parents
    inner join wholes using (dataset, parent)
    group by all
)

select
    dataset,
    with_data.geo,
    coalesce(us_places.name, counties.name, countries.name, with_data.geo) as name,
    coalesce(levels.geo_level, if(countries.geo is null, 'place', 'country')) as geo_level,
    parents.parent,
    if(us_places.geo_level = 'state', 'US-' || us_places.geo, countries.iso_code) as iso_code,
    coalesce(us_places.fips, counties.fips) as fips
from with_data
left join {{ ref('place_levels') }} as levels using (dataset, geo)
left join parents using (dataset, geo)
left join counties using (dataset, geo)
left join countries using (geo)
left join us_places on with_data.geo = us_places.geo and parents.is_us
