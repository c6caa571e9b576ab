-- One row per population of a prevalence analysis's latest period, scenario and time after quitting: the deaths a year
-- that could be avoided, times the share of the quitters' excess risk that has gone by then.
{% set curve_sets = ['', '_by_other_curves'] %}

with avoidable_cells as (
    select * from {{ ref('quitting_cells') }}
    where deaths > 0 and avoidable > 0
),

surveys as (
    select distinct study_id, age_start, current_std_error, former_std_error, share_ids, survey_row from avoidable_cells
),

fractions as (
    select distinct study_id, age_start, cause, current_share as exposure, former_share, 0 as fraction
    from avoidable_cells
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
        avoidable_cells.estimate_id, avoidable_cells.scenario, avoidable_cells.dataset, avoidable_cells.cause_list,
        cause,
        coalesce(loadings.source, parameter) as source,
        avoidable_cells.deaths / avoidable_cells.years_covered * coalesce(loadings.loading, 1) * (
            if(parameters.kind = 'survey', avoidable_cells.quitting_per_smoker, avoidable_cells.quitting)
            * parameters.of_current
            - avoidable_cells.avoidable * parameters.of_all
        ) / (1 + avoidable_cells.excess_risk) as change
    from avoidable_cells
    inner join parameters using (study_id, age_start, cause)
    left join {{ ref('error_loadings') }} as loadings using (parameter, kind)
    union all
    select
        estimate_id, scenario, dataset, cause_list, cause,
        {{ count_parameter('study_id', 'age_start', 'cause') }} as source,
        sqrt(deaths) / years_covered * avoidable as change
    from avoidable_cells
),

by_source as (
    select
        changes.estimate_id, changes.scenario, curves.years_after,
        {{ exact_sum('changes.change * curves.gone') }} as change,
        {{ exact_sum('changes.change * curves.gone_by_other_curves') }} as change_by_other_curves
    from changes
    inner join {{ ref('quitting_curves') }} as curves using (dataset, cause_list, cause)
    group by changes.estimate_id, changes.scenario, curves.years_after, changes.source
),

-- The standard errors, by the delta method. A parameter moves q p (RR - 1) / (1 + x) through the current smokers'
-- excess risk, and through x.
errors as (
    select
        estimate_id, scenario, years_after,
        sqrt({{ exact_sum('change * change') }}) as std_error,
        sqrt({{ exact_sum('change_by_other_curves * change_by_other_curves') }}) as std_error_by_other_curves
    from by_source
    group by estimate_id, scenario, years_after
),

sums as (
    select
        cells.estimate_id, cells.scenario, curves.years_after,
        {% for by in curve_sets %}
            {% set a_year = ' * curves.gone%s / cells.years_covered' % by %}
            {{ exact_sum('cells.deaths * cells.avoidable' ~ a_year) }} as avoided{{ by }},
            {{ exact_sum('cells.deaths * cells.if_all_quit' ~ a_year) }} as if_all_quit{{ by }},
        {% endfor %}
        {{ exact_sum('cells.deaths * cells.avoidable / cells.years_covered') }} as avoidable,
        {{ exact_sum('cells.fewest_deaths * cells.avoidable * curves.gone / cells.years_covered') }} as at_least,
        {{ sum_if_all_known('cells.most_deaths * cells.avoidable * curves.gone / cells.years_covered') }} as at_most,
        {{ reason_if('bool_or(cells.lacks_survey)', 'no survey') }} as survey_reason,
        bool_or(cells.is_averaged or cells.is_from_margins) as is_survey_approximate
    from {{ ref('quitting_cells') }} as cells
    inner join {{ ref('quitting_curves') }} as curves using (dataset, cause_list, cause)
    group by cells.estimate_id, cells.scenario, curves.years_after
),

-- Under `lag_years` the scenario's survey is not the estimate's, and has flags of its own.
flagged as (
    select
        sums.* exclude (estimate_id),
        totals.* replace (
            {{ first_reason('totals.reason', 'sums.survey_reason') }} as reason,
            totals.is_approximate or sums.is_survey_approximate as is_approximate
        )
    from sums
    inner join {{ ref('totals_with_intervals') }} as totals using (estimate_id)
    where totals.grouped_by = 'all causes'
)

select
    {{ mart_key() }}, analysis, scenario, years_after,
    scenarios.quit as share_quitting, scenarios.current as target_prevalence,
    {{ mart_ages('youngest', 'oldest') }},
    deaths,
    {% for by in curve_sets %}
        {% set margin = 'critical_value * coalesce(errors.std_error%s, 0)' % by %}
        avoided{{ by }} as annual_deaths_avoided{{ by }},
        {{ at_least_zero('avoided' ~ by ~ ' - ' ~ margin) }} as annual_deaths_avoided{{ by }}_lower,
        avoided{{ by }} + {{ margin }} as annual_deaths_avoided{{ by }}_upper,
        if_all_quit{{ by }} as annual_deaths_avoided{{ by }}_if_all_quit,
    {% endfor %}
    avoidable as annual_deaths_avoidable,
    coalesce(at_least, 0) as annual_deaths_avoided_at_least,
    if(attributable_deaths_at_most is null, null, at_most) as annual_deaths_avoided_at_most,
    interval_covers, {{ reliable_column() }}, members_present, members_total,
    {{ flag_columns() }}
from flagged
inner join {{ loaded('scenarios') }} as scenarios using (dataset, scenario)
left join errors using (estimate_id, scenario, years_after)
