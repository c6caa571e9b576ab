-- One row per place, period and sex of a dataset's lead analysis, such that no death is in two rows of a period.
-- From the widest places down, a place gives way to its parts wherever they add up to it. They do not where it has
-- counts or a survey of its own, or where one of them is withheld.
{% set period = 'dataset, year_start, year_end' %}

with recursive estimates as (
    select estimates.*, datasets.is_synthetic
    from {{ ref('attributable_deaths') }} as estimates
    inner join {{ ref('datasets') }} as datasets using (dataset)
    where estimates.analysis = datasets.lead_analysis and estimates.subgroup = 'all'
),

places as (
    select * from {{ ref('places') }}
),

lineage as (
    select dataset, geo, geo as ancestor, 0 as depth from places
    union all
    select lineage.dataset, lineage.geo, places.parent as ancestor, lineage.depth + 1 as depth
    from lineage
    inner join places on lineage.dataset = places.dataset and lineage.ancestor = places.geo
    -- Only a circle goes deeper, and a test reports it.
    where places.parent is not null and lineage.depth < 20
),

-- A group whose places have other parents holds their deaths a second time.
second_groups as (
    select dataset, ancestry.ancestor as geo
    from {{ ref('place_ancestry') }} as ancestry
    semi join estimates using (dataset, geo)
    anti join lineage using (dataset, geo, ancestor)
),

second_divisions as (
    select * from {{ passed_over('estimates', 'year_start, year_end', is_usable='attributable_deaths is not null') }}
),

totals as (
    select
        {{ period }}, geo,
        sum(deaths) as deaths,
        sum(attributable_deaths) as attributable_deaths,
        bool_and({{ stands_for_its_place() }}) as stands_for_its_place,
        min(members_present) as members_present,
        max(members_total) as members_total
    from estimates
    anti join second_groups using (dataset, geo)
    anti join second_divisions using ({{ period }}, geo)
    group by all
),

-- Each place with every place that holds it in that period, itself included.
holders as (
    select {{ period }}, own.geo, ancestor, lineage.depth
    from totals as own
    inner join lineage using (dataset, geo)
    semi join (select {{ period }}, geo as ancestor from totals) as wider using ({{ period }}, ancestor)
),

nearest_holders as (
    select {{ period }}, geo, arg_min(ancestor, depth) as ancestor from holders
    where depth > 0
    group by all
),

parts as (
    select
        {{ period }}, nearest_holders.ancestor as geo,
        sum(totals.deaths) as deaths,
        sum(totals.attributable_deaths) as attributable_deaths
    from totals
    inner join nearest_holders using ({{ period }}, geo)
    group by all
),

judged as (
    select
        totals.* exclude (geo),
        totals.geo as ancestor,
        parts.geo is not null and (
            totals.attributable_deaths is null
            or greatest(
                abs(totals.deaths - coalesce(parts.deaths, 0)),
                abs(totals.attributable_deaths - coalesce(parts.attributable_deaths, 0))
            ) <= 1e-10 * totals.deaths
        ) as gives_way
    from totals
    left join parts using ({{ period }}, geo)
),

-- The places within a wider one that does not give way are counted in its row.
counted_above as (
    select {{ period }}, holders.geo
    from holders
    inner join judged using ({{ period }}, ancestor)
    where holders.depth > 0 and not judged.gives_way
),

standing as (
    select {{ period }}, ancestor as geo from judged
    where not gives_way
    except
    select {{ period }}, geo from counted_above
),

chosen as (
    select
        {{ period }}, geo,
        arg_max(ancestor, holders.depth) filter (where judged.stands_for_its_place or holders.depth = 0) as widest_geo
    from holders
    semi join standing using ({{ period }}, geo)
    inner join judged using ({{ period }}, ancestor)
    group by all
),

widest as (
    select
        {{ period }}, geo as widest_geo,
        places.name
        || if(members_present < members_total, format(' ({} of {} places)', members_present, members_total), '')
            as widest_name
    from totals
    inner join places using (dataset, geo)
),

parents as (
    select dataset, geo as parent, name as parent_name from places
)

select
    dataset, is_synthetic, analysis, method,
    geo, places.name as place_name, places.geo_level, iso_code, parent_name, widest_geo, widest_name,
    {{ year_label() }} as period, make_date(year_start, 1, 1) as period_start, year_start, year_end,
    sex, age_start, age_end,
    deaths, attributable_deaths, annual_attributable_deaths, deaths_not_estimated,
    members_present, members_total,
    is_reliable, is_complete, incomplete_reason, is_approximate, is_rounded, withheld_reason,
    caution, approximate_reason
from estimates
inner join chosen using ({{ period }}, geo)
inner join places using (dataset, geo)
inner join widest using ({{ period }}, widest_geo)
left join parents using (dataset, parent)
