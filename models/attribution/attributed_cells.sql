{% set common_shape %}
    unit_id, age_start, cause, unfloored_fraction, is_unexposed, is_estimated, is_exposure_complete, exposure_geo
{% endset %}

with fractions as (
    select {{ common_shape }} from {{ ref('pgw_fractions') }}
    union all
    select {{ common_shape }} from {{ ref('risk_fractions') }}
),

cells as (
    select
        fractions.* exclude (is_estimated),
        dataset, analysis, age_end, population, deaths, years_covered, youngest,
        if(uses_lung_rate, lung_deaths, null) as lung_basis,
        is_estimated and has_total as is_estimated,
        is_complete and is_exposure_complete and has_every_year as has_complete_counts,
        case
            when is_unexposed or deaths = 0 then 0
            else {{ at_least_zero('unfloored_fraction') }}
        end as fraction
    from fractions
    inner join {{ ref('analysis_units') }} using (unit_id)
    inner join {{ ref('analysis_cells') }} using (unit_id, age_start)
    inner join {{ ref('analysis_deaths') }} using (unit_id, age_start, cause)
    where age_start >= youngest and age_end <= oldest
),

-- Ten-year groups match nothing but 85+, which alone would pass for the answer at 50 and over.
analyses_with_ages as (
    select dataset, analysis
    from cells
    group by all
    having bool_or(is_estimated) and (min(age_start) < 85 or min(youngest) >= 85)
)

select
    unit_id,
    age_start,
    age_end,
    cause,
    exposure_geo,
    population,
    lung_basis,
    if(is_estimated, deaths, null) as deaths,
    if(is_estimated, 0, coalesce(cells.deaths, 0)) as deaths_not_estimated,
    if(is_estimated, cells.deaths * fraction, null) as attributable_deaths,
    attributable_deaths / years_covered as annual_attributable_deaths,
    if(is_estimated, if(cells.deaths = 0, 0, cells.deaths * unfloored_fraction), null)
        as unfloored_attributable_deaths,
    coalesce(has_complete_counts and attributable_deaths is not null, false) as is_complete
from cells
semi join analyses_with_ages using (dataset, analysis)
