-- One row per dataset, with its settings, what it spans, and the analysis and place that its results lead with.
with datasets as (
    select * from {{ loaded('datasets') }}
),

spans as (
    select dataset, min(year_start) as year_start, max(year_end) as year_end, count(distinct geo)::integer as places
    from {{ ref('populations') }}
    group by all
),

holders as (
    select dataset, geo, count(*) as places_above from {{ ref('place_ancestry') }}
    group by all
),

leads as (
    select distinct on (dataset)
        dataset, estimates.analysis, geo
    from {{ ref('attributable_deaths') }} as estimates
    inner join datasets using (dataset)
    inner join holders using (dataset, geo)
    order by
        dataset asc,
        list_position(datasets.analysis_order, estimates.analysis) asc,
        estimates.subgroup = 'all' desc,
        {{ stands_for_its_place() }} desc,
        holders.places_above asc,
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
