-- One row per place whose country is known: the nearest country that holds it, or else the dataset's `country`.
with holding as (
    select ancestry.dataset, ancestry.geo, arg_min(ancestry.ancestor, (ancestry.depth, ancestry.ancestor)) as country
    from {{ ref('place_ancestry') }} as ancestry
    semi join {{ ref('countries') }} as countries on ancestry.ancestor = countries.geo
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
