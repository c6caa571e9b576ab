-- A survey cell that is given twice is the same both times.
-- It waits for these models, so that one build reports their faults too.
-- depends_on: {{ ref('place_ancestry') }}
-- depends_on: {{ ref('cause_lists') }}
with surveys as (
    select
        * exclude (current_share, former_share, never_share, second_hand_share),
        'prevalence' as set_name,
        [current_share, former_share, never_share, second_hand_share] as shares
    from {{ loaded('prevalence') }}
    union all by name
    select * exclude (impact_ratio), [impact_ratio] as shares
    from {{ loaded('impact_ratios') }}
),

problems as (
    select
        string_agg(distinct file_name, ' and ') || ': the ' || set_name || ' values for ' || {{ cell_label() }}
        || ' disagree. Keep one row.' as message
    from surveys
    inner join {{ file_names() }} as files using (file_id)
    group by dataset, set_name, geo, subgroup, year_start, year_end, sex, age_start, age_end
    having count(distinct list_transform(shares, lambda share: round(share, 9))) > 1
)

{{ stop_on('problems') }}
