{#
    The methods. Each has the folder models/attribution/NAME, with the models NAME_fractions and NAME_errors, and
    NAME_loadings if it fits parameters that err together.
#}
{% macro methods() -%}
    {{ return(['pgw', 'prevalence', 'impact_ratio', 'peto_lopez', 'direct']) }}
{%- endmacro %}

{% macro methods_with_loadings() -%}
    {{ return(['pgw', 'direct']) }}
{%- endmacro %}

{# The rows of every method's model whose name has this ending. #}
{% macro of_all_methods(ending) -%}
    {% for method in methods() -%}
        select * from {{ ref(method ~ ending) }}
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
{%- endmacro %}

{#
    Every method's fractions, by study population, age group, cause and scenario. A method leaves out the columns that
    it has no use for.
#}
{% macro fractions_of_all_methods() -%}
    select
        study_id, age_start, cause, never_smoker_rate_per_100k, is_averaged, is_bounded, rests_on_few_deaths, reason,
        coalesce(scenario, 'observed') as scenario,
        fraction as unfloored_fraction,
        if(exposure is null, null, {{ floored('fraction', 'exposure <= 0 and former_share is null') }}) as fraction
    from ({{ of_all_methods('_fractions') }}) as methods
{%- endmacro %}

{#
    The cells of a method whose fraction is Levin's x / (1 + x), with their risks. The fraction moves by
    `per_excess_risk`, which is 1 / (1 + x)^2, for each unit of x.
#}
{% macro levin_cells(fractions) -%}
    select
        fractions.*,
        studies.dataset, studies.analysis, studies.subgroup, studies.sex, studies.cigarettes_per_day,
        risks.current_risk, risks.former_risk, risks.current_log_std_error, risks.former_log_std_error,
        if(fractions.fraction < 0, 0, pow(1 - fractions.fraction, 2)) as per_excess_risk
    from {{ fractions }} as fractions
    inner join {{ ref('cell_risks') }} as risks using (study_id, age_start, cause)
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where not studies.is_rerun
{%- endmacro %}

{#
    How the log-normal error of a published risk moves `cells`, where `share` of the people are `who` smokers.
    The same risk and limits for several ages, or for both sexes, are one estimate, and err together. So do all the
    risks that come from one cause's dose-response curve.
#}
{% macro risk_errors(cells, who, share) -%}
    select
        study_id, age_start, cause, 'risks' as kind,
        if(
            cigarettes_per_day is null,
            hash('{{ who }}', {{ text_id('dataset, analysis, cause') }}, {{ who }}_risk, {{ who }}_log_std_error),
            {{ text_id("'curve', dataset, analysis, cause") }}
        ) as parameter,
        per_excess_risk * {{ share }} * {{ who }}_risk * {{ who }}_log_std_error as fraction_change
    from {{ cells }}
    where {{ who }}_log_std_error > 0
{%- endmacro %}

{#
    How the errors of a survey's shares move `cells`. Shares from clustered person records move by one unit, and have
    their errors in `share_loadings`. Any others have only standard errors. Nobody is both a current and a former smoker,
    so those two err in opposite directions: by one error that they share, and one of the former smokers' alone.
#}
{% macro share_errors(cells, surveys=none) -%}
    with surveyed as (
        select
            cells.*, surveys.current_std_error, surveys.former_std_error, surveys.share_ids,
            {{ text_id('cells.dataset, cells.analysis, cells.subgroup, cells.sex, surveys.survey_row') }} as survey_row,
            cells.per_excess_risk * (cells.current_risk - 1) as per_current,
            cells.per_excess_risk * (cells.former_risk - 1) * (cells.former_share > 0)::integer as per_former
        from {{ cells }} as cells
        inner join {{ surveys or ref('survey_cells') }} as surveys using (study_id, age_start)
        where coalesce(surveys.current_std_error, surveys.former_std_error) is not null
    ),

    unclustered as (
        select
            *,
            per_current * coalesce(current_std_error, 0) as by_current,
            per_former * coalesce(former_std_error, 0) as by_former,
            -sqrt(least(exposure * former_share / greatest((1 - exposure) * (1 - former_share), 1e-9), 1)) as correlation
        from surveyed
        where share_ids[1] is null
    )

    select
        study_id, age_start, cause, 'survey' as kind, hash(survey_row, 1) as parameter,
        by_current + correlation * by_former as fraction_change
    from unclustered
    union all
    select
        study_id, age_start, cause, 'survey' as kind, hash(survey_row, 2) as parameter,
        sqrt(1 - correlation * correlation) * by_former as fraction_change
    from unclustered
    {% for who in ['current', 'former'] %}
        union all
        select
            study_id, age_start, cause, 'survey' as kind, hash(unnest(share_ids), '{{ who }}') as parameter,
            per_{{ who }} / len(share_ids) as fraction_change
        from surveyed
        where share_ids[1] is not null
    {% endfor %}
{%- endmacro %}

{#
    The observed impact ratios, with how far one lung cancer death per 100,000 moves each, and the share of that which
    is left by its floor at zero and its cap at one.
#}
{% macro impact_ratio_slopes() -%}
    select
        study_id, age_start, ratios.lung_rate_per_100k, ratios.never_smoker_rate_per_100k,
        ratios.reference_never_smoker_rate_per_100k / ratios.never_smoker_rate_per_100k
        / (ratios.reference_smoker_rate_per_100k - ratios.reference_never_smoker_rate_per_100k) as per_lung_rate,
        {{ left_by_floor('ratios.raw_impact_ratio', 'exposures.lung_rate_std_error * per_lung_rate') }} as left_at_zero,
        {{ left_by_floor('1 - ratios.raw_impact_ratio', 'exposures.lung_rate_std_error * per_lung_rate') }} as left_at_one
    from {{ ref('smoking_impact_ratios') }} as ratios
    inner join {{ ref('exposures_by_age') }} as exposures using (study_id, age_start)
    where ratios.scenario = 'observed' and ratios.lung_rate_per_100k > 0
{%- endmacro %}

{# A fraction's floor at zero. A negative coefficient times a negative excess is no effect of smoking. #}
{% macro floored(fraction, is_unexposed) -%}
    if({{ is_unexposed }}, 0, {{ at_least_zero(fraction) }})
{%- endmacro %}
