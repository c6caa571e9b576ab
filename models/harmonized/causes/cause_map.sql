-- One row per cause in the files and each listed cause that it lies within or overlaps. A code is never split.
with reported as (
    select * from {{ loaded('death_causes') }}
),

list_causes as (
    select * from {{ ref('list_causes') }}
    where is_in_use
),

coded as (
    select * from reported
    where code_system != 'name'
),

reported_ranges as (
    select *, sum(high - low + 1) over (partition by code_id) as width
    from ({{ code_ranges('coded', 'cause') }}) as ranges
),

listed_ranges as (
    select *, sum(high - low + 1) over (partition by groups_of_file, code_system, cause_id) as width
    from {{ ref('cause_definitions') }}
),

overlaps_found as (
    select
        codes.code_id,
        listed.cause_id,
        listed.is_stand_in,
        codes.width as code_width,
        listed.width as cause_width,
        sum(least(codes.high, listed.high) - greatest(codes.low, listed.low) + 1) as shared_width
    from reported_ranges as codes
    inner join listed_ranges as listed using (dataset, groups_of_file, code_system)
    where codes.low <= listed.high and listed.low <= codes.high
    group by all
)

select
    found.code_id,
    cause_id,
    -- A stand-in may not take a group that also lies within another cause of its list.
    found.shared_width >= found.code_width and not (
        found.is_stand_in
        and count(*) filter (where found.shared_width >= found.code_width)
            over (partition by found.code_id, list_causes.cause_list)
        > 1
    ) as is_within,
    found.shared_width / found.cause_width as share_of_cause,
    found.cause_width::integer as codes_in_cause,
    found.is_stand_in
from overlaps_found as found
inner join list_causes using (cause_id)
union all by name
select reported.code_id, list_causes.cause_id, true as is_within, 1 as share_of_cause, 1 as codes_in_cause
from reported
inner join list_causes using (dataset, cause)
where reported.code_system = 'name'
union all by name
select {{ any_lung_code() }} as code_id, cause_id, true as is_within, 0 as share_of_cause, 1 as codes_in_cause
from list_causes
where cause = 'lung_cancer'
