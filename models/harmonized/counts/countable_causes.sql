-- One row per tabulation and listed cause that it can count. Any other cause is missing there, not zero.
with cause_map as (
    select * from {{ ref('cause_map') }}
),

list_causes as (
    select * from {{ ref('list_causes') }}
    where is_in_use
),

exhaustive as (
    select distinct tabulation_id, is_exhaustive from {{ ref('tabulation_totals') }}
),

revisions as (
    select distinct
        tabulations.tabulation_id, tabulations.population_id, tabulations.dataset, tabulations.tabulation,
        tabulations.code_system,
        exhaustive.is_exhaustive,
        count(distinct tabulations.code_system) over (partition by tabulation_id) as revisions
    from {{ ref('tabulations') }} as tabulations
    inner join exhaustive using (tabulation_id)
),

reported_codes as (
    select distinct series.tabulation, series.code_system, file_rows.code_id
    from {{ loaded('deaths') }} as file_rows
    inner join {{ ref('death_series') }} as series using (series_id)
    semi join cause_map using (code_id)
),

-- The codes of each cause that the files have a row for, in any place or year.
reported as (
    select
        reported_codes.tabulation,
        reported_codes.code_system,
        cause_map.cause_id,
        sum(cause_map.share_of_cause) > 0.999999 as has_every_code,
        count(*) as codes,
        max(cause_map.codes_in_cause) as codes_in_cause,
        bool_or(cause_map.is_stand_in) as is_stand_in
    from reported_codes
    inner join cause_map using (code_id)
    inner join {{ loaded('death_causes') }} as codes using (code_id)
    where cause_map.is_within
    group by all
    having not bool_and({{ is_trachea('codes.cause') }})
),

defined as (
    select dataset, lists.code_system, list_causes.cause_id, cause
    from {{ ref('cause_lists') }} as lists
    inner join list_causes using (dataset, cause_list, cause)
    union
    select dataset, 'name' as code_system, cause_id, cause from list_causes
),

countable as (
    select
        revisions.tabulation_id,
        revisions.population_id,
        cause_id,
        -- Nobody lists lung cancer's unused subcodes, so any of its codes stand for all of it.
        bool_and(revisions.is_exhaustive or reported.has_every_code or defined.cause = 'lung_cancer') as has_its_codes,
        if(max(reported.codes) = 1 and not bool_or(revisions.is_exhaustive), 1, max(reported.codes_in_cause))
            as possible_codes,
        bool_or(reported.is_stand_in) is true as is_stand_in
    from revisions
    inner join defined using (dataset, code_system)
    left join reported using (tabulation, code_system, cause_id)
    where (revisions.is_exhaustive and code_system != 'name') or reported.codes is not null
    group by revisions.tabulation_id, revisions.population_id, cause_id, revisions.revisions
    having count(*) = revisions.revisions
),

blurred_codes as (
    select * from cause_map
    qualify not bool_and(is_within) over (partition by cause_id)
),

-- A code or group that lies partly inside a cause is never split, so it blurs that cause.
blurred as (
    select
        deaths.tabulation_id,
        cause_map.cause_id,
        {{ exact_sum('if(cause_map.is_within, deaths.deaths, 0)') }} as own_deaths,
        {{ exact_sum('if(cause_map.is_within, 0, coalesce(deaths.deaths, 1))') }} as straddling_deaths
    from {{ reported_deaths() }} as deaths
    inner join blurred_codes as cause_map using (code_id)
    group by deaths.tabulation_id, cause_map.cause_id
    having straddling_deaths > 0
)

select
    tabulation_id,
    countable.population_id,
    cause_id,
    countable.possible_codes,
    countable.is_stand_in,
    case
        when blurred.straddling_deaths > 0 then 'not separable'
        when not countable.has_its_codes then 'absent'
    end as reason
from countable
left join blurred using (tabulation_id, cause_id)
where blurred.straddling_deaths is null or blurred.straddling_deaths <= 0.05 * blurred.own_deaths
