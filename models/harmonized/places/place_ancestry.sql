-- One row per place and each place that contains it, itself included at depth 0.
with recursive parents as (
    select distinct dataset, geo, parent, is_summed from {{ ref('place_parents') }}
),

climb as (
    select dataset, geo, geo as ancestor, 0 as depth, true as is_summed
    from {{ ref('place_levels') }}
    union
    select
        climb.dataset, climb.geo, parents.parent as ancestor, climb.depth + 1 as depth,
        climb.is_summed and parents.is_summed as is_summed
    from climb
    inner join parents on climb.dataset = parents.dataset and climb.ancestor = parents.geo
    -- Only a circle goes deeper, and a test reports it.
    where climb.depth < 20
),

with_parts as (
    select distinct dataset, parent as geo from parents
)

select
    dataset, geo, climb.ancestor,
    max(climb.depth) as depth,
    with_parts.geo is null as is_leaf,
    bool_or(climb.is_summed) as is_summed
from climb
left join with_parts using (dataset, geo)
group by all
