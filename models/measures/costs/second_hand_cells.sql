-- One row per study population, age group and cause that second-hand smoke has a risk for, where a survey measured
-- exposure. `fraction` is the share that it causes of the deaths which active smoking did not: the non-smokers' part of
-- them, times Levin's fraction among non-smokers.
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

cells as (
    {{ cells_to_survey('studies', 'surveys') }}
),

exposures as (
    {{ nearest_survey('cells', 'surveys', 'study_id', ['current_share', 'second_hand_share']) }}
),

risks as (
    {{ with_shipped(loaded('second_hand_risks'), ref('shipped_second_hand_risks'), name='cause') }}
)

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
