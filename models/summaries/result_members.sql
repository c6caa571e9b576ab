with units as (
    select unit_id, dataset, analysis, geo, subgroup, year_start, year_end, sex, years_covered, exposure_geo
    from {{ ref('analysis_units') }}
    inner join (select distinct unit_id, exposure_geo from {{ ref('attributed_cells') }}) as estimated using (unit_id)
),

periods as (
    select distinct dataset, analysis, subgroup, year_start, year_end, sex from units
),

-- A place that the user excluded is absent on purpose: it is counted, but is no hole.
present as (
    select dataset, analysis, geo, subgroup, year_start, year_end, sex from units
    union
    select dataset, analysis, geo, subgroup, periods.year_start, periods.year_end, sex
    from {{ ref('analysis_candidates') }}
    inner join periods using (dataset, analysis, subgroup, sex)
    where is_excluded
),

members as (
    {{ roll_up_members('present', 'analysis, subgroup, year_start, year_end, sex') }}
),

linked as (
    select
        members.*,
        unit_id,
        exposure_geo,
        years_covered = year_end - year_start + 1 as has_every_year,
        count(*) over by_result + members_missing as members_total,
        count(*) over by_result - count(unit_id) over by_result as members_excluded
    from members
    left join (select * exclude (geo), geo as member from units) as units
        using (dataset, analysis, member, subgroup, year_start, year_end, sex)
    window by_result as (partition by dataset, analysis, geo, subgroup, year_start, year_end, sex)
)

select
    dense_rank() over (order by dataset, analysis, geo, subgroup, year_start, year_end, sex) as result_id,
    linked.* exclude (exposure_geo, members_missing)
from linked
-- A national survey gives a national result, not one for each state.
semi join (select dataset, geo as exposure_geo, ancestor as geo from {{ ref('place_ancestry') }}) as ancestry
    using (dataset, exposure_geo, geo)
