-- One row per cause of each list, with the two that no list names, and each total that it counts toward: its own, all
-- causes, its group of diseases, and its strength of evidence.
with listed as (
    select dataset, cause_list, cause, cause_group, evidence from {{ ref('list_causes') }}
    union
    select
        dataset, cause_list, unnest(['other_causes', 'not_attributed']) as cause, 'other' as cause_group,
        null as evidence
    from {{ ref('list_causes') }}
),

causes as (
    select *, row_number() over (order by dataset, cause_list, cause)::integer as cause_id from listed
),

totals as (
    select *, 'cause' as grouped_by, cause as total from causes
    union all
    select *, 'all causes' as grouped_by, 'all_causes' as total from causes
    union all
    select *, 'disease' as grouped_by, cause_group as total from causes
    union all
    select *, 'evidence' as grouped_by, evidence as total from causes
    where evidence is not null
)

select
    dataset, cause_list, cause, cause_id, evidence, grouped_by, total,
    dense_rank() over (order by grouped_by, total)::integer as total_id
from totals
