-- One row per estimate and each study population that it adds up. A part that the method does not cover at any age
-- adds only deaths that are left out.
with cells as (
    select study_id, min(exposure_geo) as exposure_geo from {{ ref('attributed_cells') }}
    where not is_rerun
    group by all
),

studies as (
    select
        study_id, studies.analysis, {{ population_key('studies') }}, studies.years_covered, studies.is_finest,
        cells.exposure_geo,
        cells.exposure_geo is not null as is_covered
    from {{ ref('study_populations') }} as studies
    inner join cells using (study_id)
),

ancestry as (
    select * from {{ ref('place_ancestry') }}
),

holding_covered as (
    select distinct
        dataset, studies.analysis, ancestry.ancestor as geo, studies.subgroup, studies.year_start, studies.sex
    from studies
    inner join ancestry using (dataset, geo)
    where studies.is_covered and ancestry.depth > 0
),

-- A place that is not covered must not hide the places within it that are.
parts as (
    select studies.* exclude (geo), studies.geo as member
    from studies
    left join holding_covered using (dataset, analysis, geo, subgroup, year_start, sex)
    where studies.is_covered or holding_covered.geo is null
),

periods as (
    select distinct dataset, analysis, subgroup, year_start, year_end, sex from parts
),

excluded as (
    select distinct dataset, analysis, geo, subgroup from {{ ref('analysis_populations') }}
    where obstacle = 'excluded'
),

-- A place that the user excluded is absent on purpose: it is counted, but is no hole.
present as (
    select analysis, dataset, member as geo, subgroup, year_start, year_end, sex, is_covered from parts
    union
    select
        analysis, dataset, excluded.geo, subgroup, periods.year_start, periods.year_end, periods.sex,
        false as is_covered
    from excluded
    inner join periods using (dataset, analysis, subgroup)
),

members as (
    {{ roll_up_members('present', 'analysis, subgroup, year_start, year_end, sex', is_usable='is_covered') }}
),

joined as (
    select
        members.*,
        parts.study_id,
        parts.exposure_geo,
        parts.is_covered,
        parts.is_finest and members.geo = member as is_finest,
        {{ reason_if('parts.years_covered < year_end - year_start + 1', 'absent year') }} as reason
    from members
    left join parts using (dataset, analysis, member, subgroup, year_start, year_end, sex)
),

counted as (
    select
        analysis, {{ population_key() }},
        count(*) + max(members_missing) as members_total,
        list(member) filter (where study_id is null) as places_excluded
    from joined
    group by all
),

linked as (
    select * from joined inner join counted using (analysis, {{ population_key() }})
),

-- A national survey gives a national estimate, not one for each state.
served as (
    select linked.* exclude (exposure_geo, is_covered), ancestry.depth is not null as is_covered
    from linked
    left join ancestry
        on linked.dataset = ancestry.dataset and linked.exposure_geo = ancestry.geo and linked.geo = ancestry.ancestor
    where linked.study_id is not null and (ancestry.depth is not null or not linked.is_covered)
    qualify count(ancestry.depth) over (partition by linked.analysis, {{ population_key('linked') }}) > 0
)

select dense_rank() over (order by dataset, analysis, geo, subgroup, year_start, year_end, sex) as estimate_id, *
from served
