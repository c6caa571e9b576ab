-- One row per estimate and total over the analysis's ages: of a cause, of all causes, or of a group of causes.
{% set lacking = reason_if('sum(' ~ age_width('by_age') ~ ') < estimates.oldest - estimates.youngest + 1', 'absent') %}

with by_cause as (
    select estimate_id, estimates.dataset, estimates.cause_list, by_age.cause, {{ attribution_sums('by_age', lacking) }}
    from {{ ref('estimates_by_age') }} as by_age
    inner join {{ ref('estimates') }} as estimates using (estimate_id)
    group by estimate_id, estimates.dataset, estimates.cause_list, by_age.cause, estimates.youngest, estimates.oldest
),

parts as not materialized (
    select * from by_cause inner join {{ ref('cause_totals') }} using (dataset, cause_list, cause)
),

totals as (
    select estimate_id, total_id, grouped_by, total, count(*)::integer as causes, {{ attribution_sums('parts') }}
    from parts
    where grouped_by != 'cause'
    group by estimate_id, total_id, grouped_by, total
    union all by name
    select * exclude (dataset, cause_list, cause, cause_id), 1 as causes from parts
    where grouped_by = 'cause'
),

-- The causes must add up to all causes, which narrows the bounds of that total, and no part can have more than it.
narrowed as (
    select
        * replace (
            attributable_deaths_at_least + if(grouped_by = 'all causes', coalesce(added_to_least, 0), 0)
                as attributable_deaths_at_least,
            least(
                attributable_deaths_at_most,
                max(attributable_deaths_at_most - coalesce(taken_from_most, 0)) filter (where grouped_by = 'all causes')
                    over (partition by estimate_id)
            ) as attributable_deaths_at_most
        )
    from totals
)

select {{ with_small_holes_approximate('narrowed') }} from narrowed
