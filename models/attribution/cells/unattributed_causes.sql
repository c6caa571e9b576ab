-- One row per analysis, sex and entry of `not_attributed`, with the cause that its deaths are taken out of.
with entries as (
    select dataset, analysis, cause_list, is_all_cause, unnest(not_attributed) as entry from {{ ref('analysis_runs') }}
),

ranges as (
    {{ code_ranges(ref('cause_lists'), 'codes') }}
),

own_ranges as (
    select entries.*, sexes.sex, ranges.code_system, ranges.low, ranges.high
    from entries
    cross join (select unnest(['female', 'male']) as sex) as sexes
    inner join ranges on entries.dataset = ranges.dataset and ranges.cause_list = {{ list_of_entry('entries.entry') }}
),

listed as (
    select counted.*, analyses.cause_list, ranges.code_system, ranges.low, ranges.high
    from {{ ref('analysis_causes') }} as counted
    inner join {{ ref('analysis_runs') }} as analyses using (dataset, analysis)
    inner join ranges using (dataset, cause_list, cause)
    where len(analyses.not_attributed) > 0
),

holders as (
    select
        own.dataset, own.analysis, own.sex, own.entry, own.code_system, own.low, own.high,
        min(listed.cause) as cause,
        bool_or(listed.cause = own.entry) as is_listed,
        count(distinct listed.cause) > 1
        or sum(least(own.high, listed.high) - greatest(own.low, listed.low) + 1) <= own.high - own.low as is_split
    from own_ranges as own
    left join listed
        on
            own.dataset = listed.dataset
            and own.analysis = listed.analysis
            and own.sex = listed.sex
            and own.code_system = listed.code_system
            and own.low <= listed.high
            and own.high >= listed.low
    group by own.dataset, own.analysis, own.sex, own.entry, own.code_system, own.low, own.high
)

select
    dataset, analysis, sex, entry,
    -- The entry names one of the analysis's own causes, and so takes all of it.
    bool_or(is_listed) is true as is_whole_cause,
    if(is_whole_cause, entry, coalesce(min(holders.cause), 'other_causes')) as cause,
    -- Its codes lie in more than one of the analysis's causes, which a test reports.
    not is_whole_cause and (bool_or(holders.is_split) is true or count(distinct coalesce(holders.cause, '')) > 1)
        as is_split,
    bool_and({{ is_covid('low', 'high') }}) as is_covid
from holders
group by dataset, analysis, sex, entry
