with totals as (
    select * from {{ ref('cell_totals') }}
),

named as (
    select
        stratum_id,
        age_start,
        cause_list,
        cause,
        counted.deaths,
        coalesce(counted.is_complete, false) as is_complete
    from {{ ref('stratum_lists') }}
    inner join {{ ref('strata') }} using (stratum_id)
    inner join {{ ref('list_causes') }} using (dataset, cause_list)
    inner join totals using (stratum_id)
    left join {{ ref('cause_deaths') }} as counted using (stratum_id, age_start, cause_list, cause)
    where only_sex is null or only_sex = sex
),

named_totals as (
    select
        stratum_id,
        age_start,
        cause_list,
        {{ exact_sum('deaths') }} as named_deaths,
        bool_and(is_complete) as named_are_complete
    from named
    group by all
)

select * from named
union all
select
    stratum_id,
    age_start,
    cause_list,
    'other_causes' as cause,
    -- It also holds the deaths of any cause that cannot be counted apart, and is then incomplete.
    {{ at_least_zero('round(deaths - coalesce(named_deaths, 0), 9)') }} as deaths,
    is_complete and coalesce(named_are_complete, true) as is_complete
from {{ ref('stratum_lists') }}
inner join totals using (stratum_id)
left join named_totals using (stratum_id, age_start, cause_list)
