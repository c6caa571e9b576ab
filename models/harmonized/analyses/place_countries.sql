-- One row per place whose country is known: by its own code, by the nearest place above it that has a country, or
-- else by the dataset's `country`.
with with_country as (
    select dataset, geo as ancestor, coalesce(parts.country, countries.country) as country
    from {{ ref('place_levels') }}
    left join {{ of_datasets('countries_of_parts') }} as parts using (dataset, geo)
    left join (select geo, geo as country from {{ ref('countries') }}) as countries using (geo)
),

holding as (
    select dataset, ancestry.geo, arg_min(with_country.country, (ancestry.depth, ancestor)) as country
    from {{ ref('place_ancestry') }} as ancestry
    inner join with_country using (dataset, ancestor)
    group by all
),

placed as (
    select dataset, geo, coalesce(holding.country, datasets.country) as country
    from {{ ref('place_levels') }}
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    left join holding using (dataset, geo)
)

select *, country in (select western.geo from {{ ref('rich_western_countries') }} as western) as is_rich_western
from placed
where country is not null
