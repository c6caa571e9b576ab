-- One row per study population and age group, with what its measure of smoking rests on: a lung cancer rate or a
-- survey. It says how good that is, and what is lacking if the method gives no fraction.
with parts as (
    select *, rate_per_100k as deaths from {{ ref('lung_rate_parts') }}
),

lung_rates as (
    select
        study_id,
        age_start,
        {{ exact_sum('effective_deaths') }} as effective_deaths,
        sqrt(
            pow(coalesce({{ exact_sum('level_error') }}, 0), 2)
            + {{ exact_sum('pow(coalesce(cell_error, count_error), 2)') }}
        ) as std_error,
        bool_or(has_near_codes) as has_near_codes,
        bool_or(has_wide_ages) as has_wide_ages,
        {{ flags_of_cells('parts') }}
    from parts
    group by study_id, age_start
)

select
    study_id,
    age_start,
    coalesce(surveys.survey_geo, studies.geo) as exposure_geo,
    lung_rates.std_error as lung_rate_std_error,
    lung_rates.effective_deaths < 10 as has_few_lung_deaths,
    -- A smoothed rate rests on the counts of other places and ages, and a fitted coefficient on other years too.
    {% for flag in ['has_near_codes', 'has_wide_ages', 'is_approximate', 'is_rounded'] %}
        lung_rates.{{ flag }}
        or (studies.lung_rates = 'smoothed' and bool_or(counts.{{ flag }}) over same_period)
        or (studies.model is not null and bool_or(counts.{{ flag }} and {{ is_fitted_age('counts') }}) over same_fit)
        {{ 'or surveys.is_averaged' if flag in ('has_wide_ages', 'is_approximate') }}
        {{ 'or surveys.is_from_margins' if flag == 'is_approximate' }} as {{ flag }},
    {% endfor %}
    surveys.is_from_margins,
    lung_rates.withheld_share,
    lung_rates.guessed_share,
    case
        when not studies.uses_lung_rate and surveys.survey_geo is null then 'no survey'
        when studies.uses_lung_rate and counts.study_id is null then 'no population'
        when studies.model is not null then 'no coefficient'
        else 'no reference value'
    end as why_no_fraction
from {{ ref('study_cells') }}
inner join {{ ref('study_populations') }} as studies using (study_id)
left join lung_rates using (study_id, age_start)
left join {{ ref('lung_counts') }} as counts using (study_id, age_start)
left join {{ ref('survey_cells') }} as surveys using (study_id, age_start)
window
    same_fit as (partition by studies.dataset, studies.analysis, studies.subgroup, studies.sex),
    same_period as (partition by studies.dataset, studies.analysis, studies.subgroup, studies.sex, studies.year_start)
