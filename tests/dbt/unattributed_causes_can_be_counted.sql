-- Each entry of `not_attributed` exists, lies within one of the analysis's causes, and shares no code with another.
with entries as (
    select
        dataset, analysis, dataset || '/dataset.yml: analysis ' || analysis as origin,
        unnest(not_attributed) as entry
    from {{ ref('analysis_settings') }}
),

ranges as (
    select entries.*, ranges.code_system, ranges.low, ranges.high
    from ({{ code_ranges(ref('cause_lists'), 'codes') }}) as ranges
    inner join entries on ranges.dataset = entries.dataset and ranges.cause_list = {{ list_of_entry('entries.entry') }}
),

problems as (
    select
        origin || ' has `' || entry || '` under `not_attributed`, which no cause list names. '
        || 'Write its ICD-10 codes, such as U07.1 for COVID-19.' as message
    from entries
    anti join ranges using (origin, entry)
    union
    select
        entries.origin || ' has `' || entry || '` under `not_attributed`, which lies in more than one of the '
        || 'analysis''s causes. Name whole causes, or give the codes of each cause as an entry of their own.' as message
    from entries
    inner join {{ ref('unattributed_causes') }} as causes using (dataset, analysis, entry)
    where causes.is_split
    union
    select
        origin || ' has `' || one.entry || '` and `' || other.entry || '` under `not_attributed`, which share codes. '
        || 'Keep one.' as message
    from ranges as one
    inner join ranges as other using (origin, code_system)
    where one.entry < other.entry and one.low <= other.high and other.low <= one.high
)

{{ stop_on('problems') }}
