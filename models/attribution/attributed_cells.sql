-- One row per study population, age group and cause within the analysis's ages. Each known death is either in
-- `deaths`, with the share that smoking caused, or in `deaths_not_estimated`, with a `reason`.
with all_scenarios as not materialized (
    {{ fractions_of_all_methods() }}
),

inexact_cells as (
    select study_id, age_start from {{ ref('study_deaths') }}
    where reason is not null or deaths_left_out is not null
    union
    select study_id, age_start from all_scenarios
    where reason is not null
),

ranges as (
    select
        study_id,
        age_start,
        all_scenarios.cause,
        -- Without a lung cancer rate there is only the observed scenario.
        arg_min_null(all_scenarios.fraction, all_scenarios.scenario != 'lowest') as lowest,
        arg_min_null(all_scenarios.fraction, all_scenarios.scenario != 'highest') as highest
    from all_scenarios
    semi join inexact_cells using (study_id, age_start)
    -- The coefficients of a fit with holes could be anything.
    where all_scenarios.is_bounded is not false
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
),

-- The fewest and the most deaths that smoking can have caused, over the values that counts which are not exact can
-- have. Each fraction rises with the lung cancer rate.
bounds as (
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
),

fractions as (
    select * from all_scenarios
    where scenario = 'observed'
),

age_groups as (
    select
        study_id, totals.age_start, totals.age_end, totals.population, totals.left_out, studies.years_covered,
        studies.is_rerun
    from {{ ref('study_cells') }} as totals
    inner join {{ ref('study_populations') }} as studies using (study_id)
    inner join {{ ref('analysis_ages') }} as ages using (dataset, analysis)
    where totals.age_start >= ages.youngest and totals.age_end <= ages.oldest
),

counts as (
    select
        study_id, age_start, cause,
        counts.deaths as known_deaths,
        counts.* exclude (study_id, age_start, cause, deaths),
        fractions.cause is not null as is_covered,
        fractions.fraction,
        fractions.unfloored_fraction,
        fractions.never_smoker_rate_per_100k,
        fractions.reason as fraction_reason,
        fractions.is_averaged,
        fractions.rests_on_few_deaths,
        -- A cause with no deaths needs no fraction.
        is_covered
        and known_deaths is not null
        and (fractions.fraction is not null or (known_deaths = 0 and fractions.reason is null)) as is_estimated
    from {{ ref('study_deaths') }} as counts
    left join fractions using (study_id, age_start, cause)
)

select
    study_id,
    age_start,
    age_groups.age_end,
    cause,
    age_groups.is_rerun,
    age_groups.population,
    if(counts.is_covered, exposures.exposure_geo, null) as exposure_geo,

    if(counts.is_estimated, counts.known_deaths, null) as deaths,
    deaths * coalesce(counts.fraction, 0) as attributable_deaths,
    attributable_deaths / age_groups.years_covered as annual_attributable_deaths,
    case
        when not counts.is_estimated then null
        when counts.unfloored_fraction is not null then deaths * counts.unfloored_fraction
        -- The excess over never smokers has a value where there are no deaths to take a fraction of.
        when cause = 'lung_cancer' then coalesce(-age_groups.population * counts.never_smoker_rate_per_100k / 100000, 0)
        else 0
    end as unfloored_attributable_deaths,
    coalesce(counts.deaths_left_out, 0) + if(counts.is_estimated, 0, coalesce(counts.known_deaths, 0))
        as deaths_not_estimated,

    if(bounds.cause is null, coalesce(attributable_deaths, 0), bounds.at_least) as attributable_deaths_at_least,
    if(bounds.cause is null, coalesce(attributable_deaths, counts.known_deaths), bounds.at_most)
        as attributable_deaths_at_most,
    if(bounds.cause is null, counts.known_deaths, bounds.fewest_deaths) as fewest_deaths,
    if(bounds.cause is null, counts.known_deaths, bounds.most_deaths) as most_deaths,
    if(
        bounds.cause is null,
        if(counts.is_estimated, 0, counts.known_deaths),
        abs(bounds.most_deaths - coalesce(deaths, 0)) + abs(bounds.fewest_deaths - coalesce(deaths, 0))
    ) as deaths_in_doubt,
    bounds.added_to_least,
    bounds.taken_from_most,

    case
        when age_groups.left_out is not null then age_groups.left_out
        when counts.is_estimated or counts.known_deaths is null then coalesce(counts.reason, counts.fraction_reason)
        else coalesce(nullif(counts.fraction_reason, 'incomplete fit'), exposures.why_no_fraction)
    end as reason,
    (counts.is_averaged or exposures.has_wide_ages) is true as has_wide_ages,
    (counts.is_approximate or exposures.has_near_codes) is true as has_near_codes,
    exposures.is_from_margins is true as is_from_margins,
    (counts.is_approximate or counts.is_averaged or exposures.is_approximate) is true as is_approximate,
    (counts.is_rounded or exposures.is_rounded) is true as is_rounded,
    greatest(counts.withheld_share, exposures.withheld_share) as withheld_share,
    greatest(counts.guessed_share, exposures.guessed_share) as guessed_share,
    if(counts.is_estimated and (exposures.has_few_lung_deaths or counts.rests_on_few_deaths), deaths, 0)
        as deaths_on_few_lung_deaths
from counts
inner join age_groups using (study_id, age_start)
inner join {{ ref('exposures_by_age') }} as exposures using (study_id, age_start)
left join bounds using (study_id, age_start, cause)
