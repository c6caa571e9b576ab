-- One row per analysis, subgroup, period, sex and smallest place that should have an estimate and has none.
-- The parts of a country make a whole. A set of countries does not, so no country is ever absent.
with ancestry as (
    select * from {{ ref('place_ancestry') }}
),

with_deaths as (
    select distinct dataset, geo
    from {{ ref('populations') }} as populations
    inner join {{ ref('place_levels') }} as places using (dataset, geo)
    where populations.has_deaths and places.geo_level != 'country'
),

wholes as (
    select distinct dataset, ancestry.ancestor
    from with_deaths
    inner join ancestry using (dataset, geo)
),

expected as (
    select distinct dataset, ancestry.geo
    from ancestry
    semi join wholes using (dataset, ancestor)
    where ancestry.is_leaf
),

finest as (
    select dataset, analysis, geo, subgroup, year_start, year_end, sex
    from {{ ref('estimates') }}
    where is_finest
),

periods as (
    select distinct * exclude (geo) from finest
),

covered as (
    select finest.* exclude (geo), ancestry.geo
    from finest
    inner join ancestry on finest.dataset = ancestry.dataset and finest.geo = ancestry.ancestor
    union all by name
    select * exclude (held_by) from {{ passed_over('finest', 'analysis, subgroup, year_start, year_end, sex') }}
),

excluded as (
    select distinct dataset, named.analysis, ancestry.geo
    from (select dataset, analysis, unnest(excluded) as place from {{ ref('analysis_settings') }}) as named
    inner join ancestry using (dataset)
    where lower(ancestry.ancestor) = lower(named.place)
)

select periods.*, expected.geo
from periods
inner join expected using (dataset)
anti join covered using (analysis, {{ population_key() }})
anti join excluded using (dataset, analysis, geo)
