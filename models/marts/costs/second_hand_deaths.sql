-- One row per population, analysis and cause, with the deaths of non-smokers that others' smoke caused.
-- A survey of a nation gives a figure for the nation, not one for each state.
with surveys as (
    select distinct
        dataset, geo as survey_geo, subgroup, sex, year_start, year_end, age_start, age_end,
        current_share, second_hand_share, is_approximate
    from {{ loaded('prevalence') }}
    where second_hand_share is not null
),

studies as (
    select * from {{ ref('study_populations') }}
    where not is_rerun
),

surveyed_cells as (
    {{ cells_to_survey('studies', 'surveys') }}
),

exposures as (
    {{ nearest_survey('surveyed_cells', 'surveys', 'study_id', ['current_share', 'second_hand_share']) }}
),

risks as (
    {{ with_shipped(loaded('second_hand_risks'), ref('shipped_second_hand_risks'), name='cause') }}
),

-- The share that it causes of the deaths which active smoking did not: the non-smokers' part of them, times Levin's
-- fraction among non-smokers.
second_hand_cells as (
    select
        study_id, exposures.age_start, risks.cause, exposures.survey_geo,
        exposures.is_averaged or exposures.is_from_margins as is_approximate,
    {% for end in ['', '_lower', '_upper'] %}
        {% set excess = 'exposures.second_hand_share * (coalesce(risks.risk%s, risks.risk) - 1)' % end %}
        (1 - exposures.current_share) * {{ excess }} / (1 + {{ excess }}) as fraction{{ end }}{{ ',' if not loop.last }}
    {% endfor %}
    from exposures
    inner join studies using (study_id)
    inner join risks using (dataset)
),

fractions as (
    select parts.estimate_id, cells.*
    from second_hand_cells as cells
    inner join {{ ref('estimate_parts') }} as parts using (study_id)
    semi join {{ ref('place_ancestry') }} as ancestry
        on parts.dataset = ancestry.dataset and cells.survey_geo = ancestry.geo and parts.geo = ancestry.ancestor
),

wanted as (
    select distinct estimate_id, cause from fractions
),

cells as (
    select
        estimate_id, cause, fractions.fraction, fractions.fraction_lower, fractions.fraction_upper,
        fractions.is_approximate, cells.deaths,
        cells.deaths - cells.attributable_deaths as other_deaths,
        greatest(cells.fewest_deaths - cells.attributable_deaths_at_most, 0) as fewest_other_deaths,
        cells.most_deaths - cells.attributable_deaths_at_least as most_other_deaths
    from wanted
    inner join {{ ref('estimate_bands') }} using (estimate_id)
    inner join {{ ref('attributed_cells') }} as cells using (study_id, age_start, cause)
    left join fractions using (estimate_id, study_id, age_start, cause)
),

sums as (
    select
        estimate_id, cause,
        {{ exact_sum('if(fraction is null, null, deaths)') }} as deaths_covered,
        {{ exact_sum('other_deaths * fraction') }} as second_hand,
        {{ exact_sum('other_deaths * fraction_lower') }} as at_lower_risk,
        {{ exact_sum('other_deaths * fraction_upper') }} as at_upper_risk,
        coalesce({{ exact_sum('fewest_other_deaths * fraction') }}, 0) as at_least,
        {{ sum_if_all_known('most_other_deaths * fraction') }} as at_most,
        bool_or(is_approximate) as has_averaged_share,
        {{ reason_if('count(fraction) < count(*)', 'no survey') }} as lacking
    from cells
    group by estimate_id, cause
    having count(fraction) > 0
),

results as (
    select
        totals.* replace (
            {{ first_reason('totals.reason', 'sums.lacking') }} as reason,
            totals.is_approximate or sums.has_averaged_share as is_approximate
        ),
        sums.* exclude (estimate_id),
        -- The deaths that active smoking did not cause have an error too, and the result errs in proportion.
        totals.critical_value * sums.second_hand * coalesce(
            sqrt(greatest(errors.deaths_variance - 2 * errors.covariance + errors.variance, 0))
            / nullif(totals.deaths - totals.attributable_deaths, 0),
            0
        ) as margin
    from sums
    inner join {{ ref('totals_with_intervals') }} as totals
        on sums.estimate_id = totals.estimate_id and totals.grouped_by = 'cause' and sums.cause = totals.total
    left join {{ ref('variances') }} as errors using (result, id, total_id)
)

select
    {{ mart_key() }}, analysis, method, cause,
    {{ mart_ages('youngest', 'oldest') }},
    deaths_covered as deaths,
    second_hand as attributable_deaths,
    second_hand * coalesce(
        results.annual_attributable_deaths / nullif(results.attributable_deaths, 0), 1 / (year_end - year_start + 1)
    ) as annual_attributable_deaths,
    {{ at_least_zero('second_hand - sqrt(pow(second_hand - at_lower_risk, 2) + pow(margin, 2))') }}
        as attributable_deaths_lower,
    second_hand + sqrt(pow(at_upper_risk - second_hand, 2) + pow(margin, 2)) as attributable_deaths_upper,
    interval_covers || if(at_upper_risk > at_lower_risk, ', risks of second-hand smoke', '') as interval_covers,
    {{ reliable_column('is_reliable and margin <= 0.4 * second_hand') }},
    at_least as attributable_deaths_at_least,
    if(results.attributable_deaths_at_most is null, null, at_most) as attributable_deaths_at_most,
    members_present, members_total,
    {{ flag_columns() }}
from results
