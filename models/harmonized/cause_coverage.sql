with sources as (
    select distinct stratum_id, dataset, source, code_system from {{ ref('stratum_sources') }}
),

exhaustive as (
    select distinct stratum_id, source, is_exhaustive from {{ ref('source_totals') }}
),

listed as (
    select
        dataset, source, code_system, cause_list, cause,
        sum(share_of_cause) > 0.999999 as has_every_code,
        count(*) as codes
    from {{ ref('cause_map') }}
    inner join {{ ref('source_causes') }} using (code_id)
    where is_within
    group by all
),

defined as (
    select distinct dataset, code_system, cause_list, cause from {{ ref('cause_lists') }}
    union
    select dataset, code_system, cause_list, cause from listed
),

by_revision as (
    select
        stratum_id, source, cause_list, cause,
        count(*) as revisions,
        -- Nobody lists lung cancer's unused subcodes, so any of its codes stand for all of it.
        bool_and(is_exhaustive or has_every_code or cause = 'lung_cancer') as is_whole,
        max(codes) = 1 and not bool_or(is_exhaustive) as is_single_code
    from sources
    inner join exhaustive using (stratum_id, source)
    inner join defined using (dataset, code_system)
    left join listed using (dataset, source, code_system, cause_list, cause)
    where is_exhaustive or codes is not null
    group by all
),

source_revisions as (
    select stratum_id, source, count(*) as revisions from sources
    group by all
),

-- A code or group that lies partly inside a cause is never split, so it blurs that cause.
blurred as (
    select
        stratum_id, source, cause_list, cause,
        {{ exact_sum('if(is_within, deaths, 0)') }} as own_deaths,
        {{ exact_sum('if(is_within, 0, coalesce(deaths, 1))') }} as straddling_deaths
    from {{ ref('mapped_deaths') }}
    group by all
    having straddling_deaths > 0
)

select
    stratum_id,
    source,
    cause_list,
    cause,
    is_whole and straddling_deaths is null as is_whole,
    is_single_code
from by_revision
inner join source_revisions using (stratum_id, source, revisions)
left join blurred using (stratum_id, source, cause_list, cause)
where straddling_deaths is null or straddling_deaths <= 0.05 * own_deaths
