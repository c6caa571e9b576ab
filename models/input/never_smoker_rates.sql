-- One row per lung cancer rate of never smokers open to a dataset: its own, the shipped ones, and the set `survey`
-- from its person records (Lariscy, Hummer and Rogers, Table 1).
with given as (
    select * from {{ reference_sets('never_smoker_rates') }}
),

surveyed as (
    select *, 'survey' as set_name
    from {{ ref('survey_rates') }}
    where subgroup = 'all' and smoking = 'never'
    -- Deaths without a cause make the rate too low.
    qualify
        sum(if(cause = 'unknown_cause', deaths, 0)) over (partition by dataset, sex)
        <= 0.05 * sum(if(cause = 'all_causes', deaths, 0)) over (partition by dataset, sex)
)

select * from given
union all by name
select
    dataset, surveyed.set_name, surveyed.sex, surveyed.age_start, surveyed.age_end,
    surveyed.rate_per_100k as never_smoker_rate_per_100k
from surveyed
inner join {{ loaded('datasets') }} as datasets using (dataset)
anti join given using (dataset, set_name)
where surveyed.cause = 'lung_cancer' and surveyed.deaths >= greatest(datasets.withhold_below, 10)
