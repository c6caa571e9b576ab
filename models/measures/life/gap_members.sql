-- One row per side of a comparison of places and each estimate on that side.
with shipped as (
    select comparison, string_split(places, ' ') as places, string_split(against, ' ') as against
    from {{ ref('shipped_gaps') }}
),

comparisons as (
    {{ with_shipped(loaded('gaps'), 'shipped', name='comparison') }}
),

named as (
    select dataset, comparison, true as is_first, lower(unnest(places)) as place from comparisons
    union
    select dataset, comparison, false as is_first, lower(unnest(against)) as place from comparisons
),

within_named as (
    select dataset, named.comparison, named.is_first, named.place, ancestry.geo
    from {{ ref('place_ancestry') }} as ancestry
    inner join named using (dataset)
    where lower(ancestry.ancestor) = named.place
),

sides as (
    select * from within_named
    union all by name
    select dataset, comparisons.comparison, false as is_first, places.geo
    from {{ ref('place_levels') }} as places
    inner join comparisons using (dataset)
    anti join within_named using (dataset, comparison, geo)
    where len(comparisons.against) = 0
),

{% set side = 'dataset, analysis, comparison, subgroup, year_start, year_end, sex, is_first' %}

-- Groups are made of the finest places, so a division stands for its states.
members as (
    select estimates.estimate_id, estimates.place_groups, {{ side }}, sides.place
    from {{ ref('estimates') }} as estimates
    inner join sides using (dataset, geo)
    where estimates.is_finest
),

absent as (
    select {{ side }}, {{ some_names('geo') }} as places
    from {{ ref('absent_places') }}
    inner join sides using (dataset, geo)
    group by {{ side }}
),

excluded_places as (
    select distinct dataset, analysis, lower(geo) as place from {{ ref('analysis_populations') }}
    where obstacle = 'excluded'
),

wanted as (
    select dataset, analysis, named.comparison, named.is_first, count(*) as places
    from named
    inner join {{ ref('analysis_settings') }} using (dataset)
    anti join excluded_places using (dataset, analysis, place)
    group by all
)

select distinct
    dense_rank() over (order by {{ side }}) as group_id,
    members.* exclude (place),
    absent.places as places_absent,
    case
        when absent.places is not null or count(distinct members.place) over (partition by {{ side }}) < wanted.places
            then 'absent place'
    end as lacking
from members
left join absent using ({{ side }})
left join wanted using (dataset, analysis, comparison, is_first)
