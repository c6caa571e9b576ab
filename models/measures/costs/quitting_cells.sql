-- One row per scenario and each cell and cause of a prevalence estimate's latest period. If a share q of the current
-- smokers (share p, risk RR) lost all their excess risk, q p (RR - 1) / (1 + x) of the deaths would not happen.
-- Only today's smokers can quit, so p and x come from the period's own survey, whatever the analysis's `lag_years`.
with latest as (
    select estimate_id, dataset, cause_list from {{ ref('estimates') }}
    where uses_prevalence
    qualify year_end = max(year_end) over (partition by dataset, analysis, geo, subgroup)
),

studies as (
    select * replace (0 as lag_years)
    from {{ ref('study_populations') }}
    semi join (select study_id from {{ ref('estimate_parts') }} semi join latest using (estimate_id)) using (study_id)
),

surveys as (
    select *, geo as survey_geo from {{ smoking_surveys() }}
    where current_share is not null
),

study_cells as (
    {{ cells_to_survey('studies', 'surveys') }}
),

nearest as (
    {{ nearest_survey(
        'study_cells',
        'surveys',
        'study_id',
        ['current_share', 'former_share', 'current_std_error', 'former_std_error'],
        listed='share_id'
    ) }}
),

today as (
    select nearest.* replace (if(studies.former_smokers, nearest.former_share, 0) as former_share)
    from nearest
    inner join studies using (study_id)
    where nearest.former_share is not null or not studies.former_smokers
)

select
    estimate_id, scenarios.scenario, dataset, latest.cause_list, study_id, age_start, cause, periods.years_covered,
    cells.deaths, cells.fewest_deaths, cells.most_deaths,
    today.* exclude (study_id, age_start),
    today.current_share * (risks.current_risk - 1) + today.former_share * (risks.former_risk - 1) as excess_risk,
    case
        when scenarios.quit is not null then scenarios.quit
        when today.current_share > scenarios.current then 1 - scenarios.current / today.current_share
        else 0
    end as quitting,
    -- How many more quit for each further smoker that a survey might have missed.
    coalesce(scenarios.quit, (today.current_share > scenarios.current)::integer) as quitting_per_smoker,
    today.current_share * {{ at_least_zero('risks.current_risk - 1') }} / (1 + excess_risk) as if_all_quit,
    quitting * if_all_quit as avoidable,
    cells.deaths > 0 and risks.current_risk > 1 and today.current_share is null as lacks_survey
from latest
inner join {{ loaded('scenarios') }} as scenarios using (dataset)
inner join {{ ref('estimate_bands') }} using (estimate_id)
inner join {{ ref('attributed_cells') }} as cells using (study_id, age_start)
inner join (select study_id, years_covered from studies) as periods using (study_id)
left join today using (study_id, age_start)
left join {{ ref('cell_risks') }} as risks using (study_id, age_start, cause)
-- A cause with no excess risk counts nothing, whatever is unknown of its deaths.
where (risks.current_risk > 1) is not false
qualify count(today.current_share) over (partition by estimate_id) > 0
