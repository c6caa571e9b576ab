with strata as (
    select * from {{ ref('strata') }}
    where has_deaths
),

requested as (
    select distinct dataset, cause_list, true as is_requested from {{ ref('analysis_settings') }}
    where is_named
)

select stratum_id, cause_list
from {{ ref('cause_coverage') }}
inner join strata using (stratum_id)
left join requested using (dataset, cause_list)
where is_requested or (is_whole and cause != 'lung_cancer')
union
select stratum_id, 'basic' as cause_list
from strata
