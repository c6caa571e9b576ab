-- One row per dataset, with its settings, what it spans, the analysis and place that its results lead with, and advice.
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

-- A country's deaths may be given at several levels or for several subgroups, of which the fullest counts.
deaths_by_level as (
    select
        dataset, countries.country, countries.is_rich_western, populations.year_start,
        {{ exact_sum('cells.deaths') }} as all_deaths
    from {{ ref('cells') }} as cells
    inner join {{ ref('populations') }} as populations using (population_id)
    inner join {{ ref('place_levels') }} as levels using (dataset, geo)
    left join {{ ref('place_countries') }} as countries using (dataset, geo)
    where cells.cause = 'all_causes'
    group by
        dataset, countries.country, countries.is_rich_western, populations.year_start, levels.geo_level,
        populations.subgroup
    qualify
        row_number() over (partition by dataset, countries.country, populations.year_start order by all_deaths desc) = 1
),

naming_analyses as (
    select dataset from {{ ref('analysis_settings') }}
    where is_named
),

mostly_beyond_the_west as (
    select dataset
    from deaths_by_level
    anti join naming_analyses using (dataset)
    group by dataset
    having {{ exact_sum('if(is_rich_western is false, all_deaths, -all_deaths)') }} > 0
),

-- Lung cancer does not measure smoking there, so the analyses from a survey come first.
orders as (
    select
        dataset,
        if(
            datasets.lead_analysis is null and beyond.dataset is not null,
            ['dose_response', 'prevalence'] || datasets.analysis_order,
            datasets.analysis_order
        ) as analysis_order
    from datasets
    left join mostly_beyond_the_west as beyond using (dataset)
),

leads as (
    select distinct on (dataset)
        dataset, analysis, geo
    from estimates
    inner join orders using (dataset)
    left join within_wider using (dataset, analysis, subgroup, geo)
    order by
        dataset asc,
        list_position(orders.analysis_order, analysis) asc,
        subgroup = 'all' desc,
        estimates.stands_for_its_place desc,
        within_wider.geo is null desc,
        estimates.members_present desc,
        estimates.year_end desc,
        if(estimates.geo_level = 'country', estimates.deaths, 0) desc nulls last,
        geo asc
),

unplaced as (
    select estimates.dataset, unnest(remarks.places_of_unknown_country) as geo
    from {{ ref('estimate_remarks') }} as remarks
    inner join {{ ref('estimates') }} as estimates on remarks.id = estimates.estimate_id
    where remarks.result = 'one sex'
),

advice as (
    select
        dataset,
        'No country is known for ' || {{ some_names('geo') }} || ', so the shipped rates and risks, which are '
        || 'mostly American, are assumed to hold there. `country` in dataset.yml settles that.' as advice
    from unplaced
    group by dataset
    union all
    select
        dataset,
        'Only methods that rest on lung cancer could run, and it is a poor measure of smoking outside the rich Western '
        || 'countries. Two downloads give a better answer: deaths by cause from IHME''s GBD Results tool, and the '
        || 'share of people who smoke from IHME or WHO.' as advice
    from {{ ref('analysis_settings') }} as analyses
    semi join estimates using (dataset, analysis)
    semi join mostly_beyond_the_west using (dataset)
    group by dataset
    having bool_and(analyses.uses_lung_rate)
),

advised as (
    select dataset, string_agg(advice, ' ' order by advice) as advice from advice
    group by dataset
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
    leads.geo as lead_geo,
    advised.advice
from datasets
left join spans using (dataset)
left join leads using (dataset)
left join advised using (dataset)
