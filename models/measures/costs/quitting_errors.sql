-- One row per estimate, scenario and time after quitting, with the standard errors of its deaths avoided a year, by the
-- delta method. A parameter moves q p (RR - 1) / (1 + x) through the current smokers' excess risk, and through x.
with cells as (
    select * from {{ ref('quitting_cells') }}
    where deaths > 0 and avoidable > 0
),

surveys as (
    select distinct study_id, age_start, current_std_error, former_std_error, share_ids, survey_row from cells
),

fractions as (
    select distinct study_id, age_start, cause, current_share as exposure, former_share, 0 as fraction from cells
),

-- With these values, the method's errors are those of x, and those of p (RR - 1).
all_smokers as (
    {{ levin_cells('fractions') }}
),

current_smokers as (
    select * replace (1 as former_risk) from all_smokers
),

parameters as (
    select *, fraction_change as of_current, fraction_change as of_all
    from ({{ risk_errors('all_smokers', 'current', 'exposure') }})
    union all
    select *, 0 as of_current, fraction_change as of_all
    from ({{ risk_errors('all_smokers', 'former', 'former_share') }})
    union all
    select *, 0 as of_current, fraction_change as of_all from ({{ share_errors('all_smokers', 'surveys') }})
    union all
    select *, fraction_change as of_current, 0 as of_all from ({{ share_errors('current_smokers', 'surveys') }})
),

changes as (
    select
        cells.estimate_id, cells.scenario, cells.dataset, cells.cause_list, cause,
        coalesce(loadings.source, parameter) as source,
        cells.deaths / cells.years_covered * coalesce(loadings.loading, 1) * (
            if(parameters.kind = 'survey', cells.quitting_per_smoker, cells.quitting) * parameters.of_current
            - cells.avoidable * parameters.of_all
        ) / (1 + cells.excess_risk) as change
    from cells
    inner join parameters using (study_id, age_start, cause)
    left join {{ ref('error_loadings') }} as loadings using (parameter, kind)
    union all
    select
        estimate_id, scenario, dataset, cause_list, cause,
        {{ count_parameter('study_id', 'age_start', 'cause') }} as source,
        sqrt(deaths) / years_covered * avoidable as change
    from cells
),

by_source as (
    select
        changes.estimate_id, changes.scenario, curves.years_after,
        {{ exact_sum('changes.change * curves.gone') }} as change,
        {{ exact_sum('changes.change * curves.gone_by_other_curves') }} as change_by_other_curves
    from changes
    inner join {{ ref('quitting_curves') }} as curves using (dataset, cause_list, cause)
    group by changes.estimate_id, changes.scenario, curves.years_after, changes.source
)

select
    estimate_id, scenario, years_after,
    sqrt({{ exact_sum('change * change') }}) as std_error,
    sqrt({{ exact_sum('change_by_other_curves * change_by_other_curves') }}) as std_error_by_other_curves
from by_source
group by estimate_id, scenario, years_after
