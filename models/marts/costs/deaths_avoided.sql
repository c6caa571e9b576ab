-- One row per population of a prevalence analysis's latest period, scenario and time after quitting: the deaths a year
-- that could be avoided, times the share of the quitters' excess risk that has gone by then.
{% set curve_sets = ['', '_by_other_curves'] %}

with sums as (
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
left join {{ ref('quitting_errors') }} as errors using (estimate_id, scenario, years_after)
