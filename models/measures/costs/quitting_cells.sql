-- One row per scenario and each cell and cause of a prevalence estimate's latest period. If a share q of the current
-- smokers (share p, risk RR) lost all their excess risk, q p (RR - 1) / (1 + x) of the deaths would not happen.
with latest as (
    select estimate_id, dataset, cause_list from {{ ref('estimates') }}
    where method = 'prevalence'
    qualify year_end = max(year_end) over (partition by dataset, analysis, geo, subgroup)
)

select
    estimate_id, scenarios.scenario, dataset, latest.cause_list, study_id, age_start, cause, studies.years_covered,
    cells.deaths, cells.fewest_deaths, cells.most_deaths,
    fractions.excess_risk,
    case
        when scenarios.quit is not null then scenarios.quit
        when fractions.exposure > scenarios.current then 1 - scenarios.current / fractions.exposure
        else 0
    end as quitting,
    -- How many more quit for each further smoker that a survey might have missed.
    coalesce(scenarios.quit, (fractions.exposure > scenarios.current)::integer) as quitting_per_smoker,
    fractions.exposure * {{ at_least_zero('risks.current_risk - 1') }} / (1 + fractions.excess_risk) as if_all_quit,
    quitting * if_all_quit as avoidable
from latest
inner join {{ loaded('scenarios') }} as scenarios using (dataset)
inner join {{ ref('estimate_bands') }} using (estimate_id)
inner join {{ ref('attributed_cells') }} as cells using (study_id, age_start)
inner join (select study_id, years_covered from {{ ref('study_populations') }}) as studies using (study_id)
left join {{ ref('prevalence_fractions') }} as fractions using (study_id, age_start, cause)
left join {{ ref('cell_risks') }} as risks using (study_id, age_start, cause)
-- A cause with no excess risk counts nothing, whatever is unknown of its deaths.
where (risks.current_risk > 1) is not false
