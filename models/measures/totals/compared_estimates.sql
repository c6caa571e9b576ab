-- One row per estimate and compared cause, on the same deaths as the other analyses of its population.
with estimates as (
    select *, dense_rank() over (order by {{ population_key() }}) as comparison_id from {{ ref('estimates') }}
),

full_cells as (
    select study_id, age_start, age_end, {{ exact_sum('deaths') }} as deaths
    from {{ ref('attributed_cells') }}
    group by study_id, age_start, age_end
    having count(attributable_deaths) > 0 and max(deaths_not_estimated) = 0
),

candidates as (
    select estimates.comparison_id, estimate_id, parts.member, parts.member = parts.geo as is_own, full_cells.*
    from {{ ref('estimate_parts') }} as parts
    inner join estimates using (estimate_id)
    inner join full_cells using (study_id)
),

commonest_ages as (
    select comparison_id, age_start, count(distinct estimate_id) as analyses
    from candidates
    group by comparison_id, age_start
    qualify row_number() over (
            partition by comparison_id order by analyses desc, {{ exact_sum('deaths') }} desc, age_start asc
        ) = 1
),

compared_analyses as (
    select distinct candidates.estimate_id, commonest_ages.analyses
    from candidates
    inner join commonest_ages using (comparison_id, age_start)
),

in_all as (
    select candidates.* exclude (deaths)
    from candidates
    inner join compared_analyses using (estimate_id)
    where compared_analyses.analyses = 1
    union all
    select candidates.* exclude (deaths)
    from candidates
    inner join compared_analyses using (estimate_id)
    where compared_analyses.analyses > 1
    qualify
        count(*)
            over (partition by candidates.comparison_id, candidates.member, candidates.age_start, candidates.age_end)
        = compared_analyses.analyses
),

shared_dc as (
    select * from in_all
    where member = 'DC'
),

-- Regressions on the states usually exclude DC. As in the papers, that does not make them another population, and
-- each analysis keeps DC if it has it.
dc as (
    select candidates.* exclude (deaths)
    from candidates
    semi join in_all using (estimate_id, age_start, age_end)
    anti join shared_dc using (estimate_id, study_id, age_start)
    where
        candidates.member = 'DC'
        and candidates.comparison_id in (
            select estimates.comparison_id from estimates
            where list_contains(estimates.places_excluded, 'DC')
        )
),

-- The places and age groups that all the compared analyses estimate in full. Those analyses are the ones that cover the
-- age which most of them cover.
shared as (
    select * from in_all
    union all
    select * from dc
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
        coverage.* exclude (estimate_id, comparison_id, ages_shared),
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
    inner join estimates using (estimate_id, comparison_id)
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
