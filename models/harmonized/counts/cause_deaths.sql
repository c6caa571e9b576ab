-- One row per population, band and cause that its lists name, from the tabulation that knows most.
with shown as (
    select population_id, list_causes.cause_id
    from {{ ref('population_lists') }}
    inner join {{ ref('populations') }} as populations using (population_id)
    inner join {{ ref('list_causes') }} as list_causes using (dataset, cause_list)
    where list_causes.only_sex is null or list_causes.only_sex = populations.sex
),

causes as (
    select
        population_id, cause_id, countable.tabulation_id, countable.possible_codes, countable.reason,
        countable.is_stand_in is true as is_approximate,
        count(*) over (partition by population_id, cause_id) as tabulations
    from shown
    left join {{ ref('countable_causes') }} as countable using (population_id, cause_id)
),

-- Each band with what absent rows mean in each tabulation, and with a row for causes that none covers.
ages as (
    select
        population_id, age_start, covering.tabulation_id,
        if(reached.age_end is null, 'missing', reached.reason) as reason,
        case
            when reached.age_end is null then 'missing'
            when not totals.leaves_no_death then reached.absent_reason
        end as absent_reason,
        if(totals.leaves_no_death, null, reached.hidden_at_least) as hidden_at_least,
        reached.hidden_at_most,
        reached.age_groups
    from {{ ref('all_cause_deaths') }}
    inner join (select distinct population_id, tabulation_id from causes) as covering using (population_id)
    left join {{ ref('tabulation_ages') }} as reached using (population_id, tabulation_id, age_start)
    left join {{ ref('tabulation_totals') }} as totals using (population_id, tabulation_id, age_start)
),

found as (
    select
        reported.tabulation_id,
        reported.age_start,
        cause_map.cause_id,
        {{ sum_of_counts('reported') }},
        sum(reported.rows_shown) as row_count,
        sum(reported.share_of_band * if(causes.possible_codes = 1, 1, cause_map.share_of_cause)) as share_shown
    from {{ reported_deaths() }} as reported
    inner join {{ ref('cause_map') }} as cause_map using (code_id)
    inner join causes on reported.tabulation_id = causes.tabulation_id and cause_map.cause_id = causes.cause_id
    where cause_map.is_within
    group by reported.tabulation_id, reported.age_start, cause_map.cause_id
),

tabulated as not materialized (
    select
        causes.population_id,
        causes.tabulations,
        ages.age_start,
        causes.cause_id,
        causes.is_approximate,
        {{ count_with_absent_rows('found', 'ages', 'causes.possible_codes', lacking='causes.reason') }}
    from causes
    inner join ages
        on causes.population_id = ages.population_id and causes.tabulation_id is not distinct from ages.tabulation_id
    left join found
        on
            causes.tabulation_id = found.tabulation_id
            and causes.cause_id = found.cause_id
            and ages.age_start = found.age_start
)

select * exclude (tabulations), null::double as lowest_exact_count
from tabulated
where tabulations = 1
union all
-- Tabulations tell of the same deaths, so they are never added. A test stops the build if exact counts disagree.
select
    * exclude (tabulations),
    min(if(reason is null and not is_approximate, deaths, null)) over same_cell as lowest_exact_count
from tabulated
where tabulations > 1
window same_cell as (partition by population_id, age_start, cause_id)
qualify row_number() over (
        same_cell order by
            is_approximate asc, deaths desc nulls last, reason asc nulls first, deaths_at_most asc, deaths_at_least desc
    ) = 1
