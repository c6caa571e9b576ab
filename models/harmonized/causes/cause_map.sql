-- One row per cause in the files and each listed cause that it lies within or overlaps. A code is never split.
with list_causes as (
    select * from {{ ref('list_causes') }}
    where is_in_use
),

own_lists as (
    select distinct dataset, set_name as cause_list from {{ loaded('cause_lists') }}
),

stand_ins as (
    select * exclude (set_name), set_name as cause_list from {{ ref('cause_stand_ins') }}
),

candidates as (
    select list_causes.cause_id, dataset, lists.code_system, lists.codes, '' as stand_in, 0 as distance
    from {{ ref('cause_lists') }} as lists
    inner join list_causes using (dataset, cause_list, cause)
    union all
    select
        list_causes.cause_id, list_causes.dataset, stand_ins.code_system, stand_ins.codes,
        stand_ins.codes as stand_in,
        abs(stand_ins.share_off) as distance
    from list_causes
    anti join own_lists using (dataset, cause_list)
    inner join stand_ins using (cause_list, cause)
),

ranges as (
    select distinct * exclude (codes) from ({{ code_ranges('candidates', 'codes') }}) as split
),

reported as (
    select * from {{ loaded('death_causes') }}
),

coded as (
    select * from reported
    where code_system != 'name'
),

reported_ranges as (
    select *, sum(high - low + 1) over (partition by code_id) as width
    from ({{ code_ranges('coded', 'cause') }}) as split
),

cut_groups as (
    select groups.groups_of_file, code_system, ranges.cause_id, ranges.stand_in, groups.code_id
    from reported_ranges as groups
    inner join ranges using (dataset, code_system)
    where groups.groups_of_file >= 0 and groups.low <= ranges.high and ranges.low <= groups.high
    group by groups.groups_of_file, code_system, ranges.cause_id, ranges.stand_in, groups.code_id, groups.width
    having sum(least(groups.high, ranges.high) - greatest(groups.low, ranges.low) + 1) < groups.width
),

chosen as (
    select dataset, groups_of_file, code_system, cause_id, stand_in
    from (select distinct dataset, groups_of_file, code_system from coded) as tabulations
    inner join (select distinct * exclude (low, high) from ranges) as definitions using (dataset, code_system)
    left join cut_groups using (groups_of_file, code_system, cause_id, stand_in)
    group by dataset, groups_of_file, code_system, cause_id, stand_in, definitions.distance
    qualify row_number() over (
            partition by groups_of_file, code_system, cause_id
            order by count(cut_groups.code_id), stand_in != '', definitions.distance, stand_in
        ) = 1
),

-- The ranges of codes of each listed cause, for single codes and for each file of groups. Where a file's groups cut
-- across the listed codes, the nearest stand-in that they fit serves instead.
definitions as (
    select dataset, chosen.groups_of_file, code_system, cause_id, ranges.low, ranges.high, stand_in != '' as is_stand_in
    from chosen
    inner join ranges using (dataset, code_system, cause_id, stand_in)
),

listed_ranges as (
    select *, sum(high - low + 1) over (partition by groups_of_file, code_system, cause_id) as width
    from definitions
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
