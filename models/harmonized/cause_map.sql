with codes as (
    select *, sum(high - low + 1) over (partition by code_id) as code_width from {{ ref('code_ranges') }}
),

causes as (
    select *, sum(high - low + 1) over (partition by dataset, cause_list, cause, code_system) as cause_width
    from {{ ref('cause_ranges') }}
),

overlaps_found as (
    select
        code_id,
        cause_list,
        cause,
        code_width,
        cause_width,
        sum(least(codes.high, causes.high) - greatest(codes.low, causes.low) + 1) as shared_width
    from codes
    inner join causes using (dataset, code_system)
    where codes.low <= causes.high and causes.low <= codes.high
    group by all
)

select
    code_id,
    cause_list,
    cause,
    shared_width >= code_width as is_within,
    shared_width / cause_width as share_of_cause
from overlaps_found
union all
select
    code_id,
    cause_list,
    cause,
    true as is_within,
    1 as share_of_cause
from {{ ref('source_causes') }}
inner join {{ ref('list_causes') }} using (dataset)
where code_system = 'name' and code = cause
