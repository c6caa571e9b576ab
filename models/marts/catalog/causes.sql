-- One row per dataset, cause list and cause, with its label.
select dataset, cause_list, cause, label, evidence, only_sex, cause_group
from {{ ref('list_causes') }}
union all
select distinct
    dataset, cause_list, 'other_causes' as cause, 'Other causes' as label, null as evidence, null as only_sex,
    'other' as cause_group
from {{ ref('list_causes') }}
union all
select distinct
    dataset, cause_list, 'all_causes' as cause, 'All causes together' as label, null as evidence, null as only_sex,
    null as cause_group
from {{ ref('analysis_settings') }}
where is_all_cause
union all
select distinct
    dataset, cause_list, 'not_attributed' as cause, 'Causes not attributed to smoking' as label, null as evidence,
    null as only_sex, 'other' as cause_group
from {{ ref('analysis_runs') }}
where len(not_attributed) > 0
