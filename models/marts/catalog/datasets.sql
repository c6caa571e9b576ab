-- One row per dataset, with its settings, what it spans, and the analysis and place that its results lead with.
with datasets as (
    select * from {{ loaded('datasets') }}
),

spans as (
    select
        dataset,
        min(year_start) as year_start,
        -- A population may run on into the future.
        coalesce(max(year_end) filter (where has_deaths), max(year_end)) as year_end,
        count(distinct geo)::integer as places
    from {{ ref('populations') }}
    group by all
),

estimates as (
    select *, {{ stands_for_its_place() }} as stands_for_its_place from {{ ref('attributable_deaths') }}
),

wider as (
    select distinct dataset, analysis, subgroup, geo as ancestor from estimates
    where stands_for_its_place
),

within_wider as (
    select distinct dataset, wider.analysis, wider.subgroup, ancestry.geo
    from {{ ref('place_ancestry') }} as ancestry
    inner join wider using (dataset, ancestor)
    where ancestry.depth > 0
),

leads as (
    select distinct on (dataset)
        dataset, analysis, geo
    from estimates
    inner join datasets using (dataset)
    left join within_wider using (dataset, analysis, subgroup, geo)
    order by
        dataset asc,
        list_position(datasets.analysis_order, analysis) asc,
        subgroup = 'all' desc,
        estimates.stands_for_its_place desc,
        within_wider.geo is null desc,
        estimates.members_present desc,
        estimates.year_end desc,
        geo asc
)

select
    dataset,
    coalesce(datasets.title, dataset) as title,
    datasets.is_synthetic,
    datasets.withhold_below,
    spans.year_start,
    spans.year_end,
    spans.places,
    leads.analysis as lead_analysis,
    leads.geo as lead_geo
from datasets
left join spans using (dataset)
left join leads using (dataset)
