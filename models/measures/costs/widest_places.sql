-- One row per place, with the widest place that holds it, which may be itself.
with ancestry as (
    select dataset, geo, ancestor, depth, count(*) over (partition by dataset, ancestor) as places_within
    from {{ ref('place_ancestry') }}
    where is_summed
)

select dataset, geo, ancestor as widest
from ancestry
qualify row_number() over (partition by dataset, geo order by places_within desc, depth desc, ancestor asc) = 1
