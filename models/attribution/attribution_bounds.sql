-- One row per cause of each cell that rests on a count that is not exact, with the fewest and the most deaths that
-- smoking can have caused over the values that the counts can have. Each fraction rises with the lung cancer rate.
with fractions as not materialized (
    select * from {{ ref('fractions') }}
),

inexact_cells as (
    select study_id, age_start from {{ ref('study_deaths') }}
    where reason is not null or deaths_left_out is not null
    union
    select study_id, age_start from fractions
    where reason is not null
),

ranges as (
    select
        study_id,
        age_start,
        fractions.cause,
        -- Without a lung cancer rate there is only the observed scenario.
        arg_min_null(fractions.fraction, fractions.scenario != 'lowest') as lowest,
        arg_min_null(fractions.fraction, fractions.scenario != 'highest') as highest
    from fractions
    semi join inexact_cells using (study_id, age_start)
    -- The coefficients of a fit with holes could be anything.
    where fractions.is_bounded is not false
    group by all
),

causes as (
    select
        deaths.*,
        coalesce(ranges.lowest, 0) as lowest_fraction,
        coalesce(ranges.highest, 1) as highest_fraction,
        least(deaths.deaths_at_most, totals.deaths_at_most) as most_deaths
    from {{ ref('study_deaths') }} as deaths
    semi join inexact_cells using (study_id, age_start)
    inner join {{ ref('study_cells') }} as totals using (study_id, age_start)
    left join ranges using (study_id, age_start, cause)
),

-- The causes cannot all be at their lowest, or all at their highest, and still add up to the total. The deaths
-- that are lacking or over belong to some cause whose count is open, at no less than the smallest of their fractions.
totals as (
    select
        study_id,
        age_start,
        greatest(totals.deaths_at_least - {{ exact_sum('causes.deaths_at_least') }}, 0)
        * min(causes.lowest_fraction) filter (where causes.reason is not null) as added_to_least,
        greatest(
            greatest({{ sum_if_all_known('causes.most_deaths') }} - totals.deaths_at_most, 0)
            * min(causes.highest_fraction) filter (where causes.reason is not null),
            -- At the very most, every death that is not placed belongs to the open cause with the largest fraction.
            {{ sum_if_all_known('(causes.most_deaths - causes.deaths_at_least) * causes.highest_fraction') }}
            - {{ at_least_zero('totals.deaths_at_most - ' ~ exact_sum('causes.deaths_at_least')) }}
            * max(causes.highest_fraction) filter (where causes.reason is not null)
        ) as taken_from_most
    from causes
    inner join {{ ref('study_cells') }} as totals using (study_id, age_start)
    group by study_id, age_start, totals.deaths_at_least, totals.deaths_at_most
)

select
    study_id,
    age_start,
    causes.cause,
    causes.deaths_at_least * causes.lowest_fraction as at_least,
    if(causes.highest_fraction = 0, 0, causes.most_deaths * causes.highest_fraction) as at_most,
    causes.deaths_at_least as fewest_deaths,
    causes.most_deaths,
    if(causes.cause = 'other_causes', totals.added_to_least, null) as added_to_least,
    if(causes.cause = 'other_causes', totals.taken_from_most, null) as taken_from_most
from causes
inner join totals using (study_id, age_start)
