-- One row per estimate and compared cause, on the same deaths as the other analyses of its population.
with estimates as (
    select * from {{ ref('estimates') }}
),

shared as (
    select * from {{ ref('compared_cells') }}
),

coverage as (
    select
        estimate_id,
        comparison_id,
        min(age_start) as age_start,
        max(age_end) as age_end,
        count(distinct member)::integer as members_present,
        sum({{ age_width('shared') }}) as ages_shared
    from shared
    group by all
),

-- The comparison lacks an analysis that has the other sex, or other parts of the country, in this period.
analyses_run as (
    select distinct
        dataset, analysis, subgroup, year_start, year_end, if(geo_level = 'country', geo, geo_level) as peers
    from estimates
),

excluded as (
    select distinct dataset, analysis, geo from {{ ref('analysis_populations') }}
    where obstacle = 'excluded'
),

with_estimates as (
    select estimates.analysis, {{ population_key('estimates') }}
    from estimates
    inner join {{ ref('estimate_totals') }} as totals using (estimate_id)
    where
        totals.grouped_by = 'all causes'
        and (totals.reason is null or estimate_id in (select coverage.estimate_id from coverage))
),

lacking_analyses as (
    select distinct {{ population_key('populations') }}
    from (
        select distinct {{ population_key() }}, if(geo_level = 'country', geo, geo_level) as peers from estimates
    ) as populations
    inner join analyses_run using (dataset, subgroup, year_start, year_end, peers)
    anti join with_estimates using (analysis, {{ population_key() }})
    anti join excluded using (dataset, analysis, geo)
),

places_excluded as (
    select coverage.comparison_id, len(list_distinct(flatten(list(estimates.places_excluded)))) as places
    from coverage
    inner join estimates using (estimate_id)
    group by all
),

comparisons as (
    select
        estimates.* exclude (members_present, lacking),
        coverage.* exclude (estimate_id, ages_shared),
        case
            when lacking_analyses.geo is not null then 'absent analysis'
            when coverage.members_present + places_excluded.places < estimates.members_total then 'absent place'
            when
                coverage.ages_shared
                < coverage.members_present * (min(estimates.oldest) over peers - max(estimates.youngest) over peers + 1)
                then 'ages not shared'
            else min(estimates.lacking) over peers
        end as lacking
    from coverage
    inner join estimates using (estimate_id)
    inner join places_excluded using (comparison_id)
    left join lacking_analyses using ({{ population_key() }})
    window peers as (partition by comparison_id)
),

cells as (
    select shared.estimate_id, {{ as_parts('cells', 'shared.is_own') }}
    from {{ ref('attributed_cells') }} as cells
    inner join shared using (study_id, age_start)
),

by_cause as (
    select estimate_id, cause, {{ attribution_sums('cells') }}
    from cells
    group by estimate_id, cause
),

summed as (
    select * from by_cause
    where cause in ('lung_cancer', 'copd', 'ischemic_heart_disease')
    union all by name
    select estimate_id, 'all_causes' as cause, {{ attribution_sums('by_cause') }}
    from by_cause
    group by estimate_id
),

compared as (
    select {{ with_small_holes_approximate('summed') }} from summed
)

select
    comparisons.*, compared.cause, compared.deaths, compared.attributable_deaths, compared.annual_attributable_deaths,
    {{ ratio('compared.attributable_deaths', 'compared.deaths') }} as attributable_fraction,
    (count(*) over peers)::integer as analyses_compared,
    min(attributable_fraction) over peers as lowest_fraction,
    max(attributable_fraction) over peers as highest_fraction,
    highest_fraction - lowest_fraction as fraction_spread,
    -- Each row shows the range of them all, so a hole in one is a hole in all.
    {{ first_reason('min(compared.reason) over peers', 'comparisons.lacking') }} as reason,
    bool_or(compared.is_approximate) over peers as is_approximate,
    bool_or(compared.is_rounded) over peers as is_rounded,
    max(compared.withheld_share) over peers as withheld_share
from compared
inner join comparisons using (estimate_id)
where compared.attributable_deaths is not null
window peers as (partition by comparisons.comparison_id, compared.cause)
