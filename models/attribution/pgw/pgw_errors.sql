-- One row per cell, cause and uncertain parameter, with how far it moves the fraction. With M the lung cancer rate and
-- N never smokers', lung cancer's fraction is 1 - N / M and another cause's is 1 - exp(-b (M - N)).
{{ config(materialized='ephemeral') }}

with cells as (
    select
        study_id, age_start, slopes.cause, slopes.age_end, slopes.coefficient, slopes.std_error, slopes.error_kind,
        studies.dataset, studies.analysis, studies.subgroup, studies.sex,
        rates.lung_rate_per_1000, rates.never_smoker_rate_per_1000,
        rates.lung_rate_per_1000 - rates.never_smoker_rate_per_1000 as excess_lung_rate,
        exp(-greatest(slopes.coefficient, 0) * greatest(excess_lung_rate, 0)) as share_not_attributable
    from {{ ref('pgw_cell_slopes') }} as slopes
    inner join {{ ref('pgw_cells') }} as rates using (study_id, age_start)
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where rates.scenario = 'observed' and not studies.is_rerun
)

-- For one more lung cancer death per 100,000.
select
    study_id, age_start, cells.cause, 'chance' as kind,
    {{ lung_rate_parameter('study_id', 'age_start') }} as parameter,
    if(
        cells.cause = 'lung_cancer',
        least(cells.never_smoker_rate_per_1000 / cells.lung_rate_per_1000, 1) / cells.lung_rate_per_1000,
        cells.share_not_attributable * greatest(cells.coefficient, 0)
    ) / 100 * {{ left_by_floor('100 * cells.excess_lung_rate', 'exposures.lung_rate_std_error') }} as fraction_change
from cells
inner join {{ ref('exposures_by_age') }} as exposures using (study_id, age_start)
where cells.lung_rate_per_1000 > 0
union all
-- For one unit of b.
select
    study_id, age_start, cause, error_kind as kind,
    {{ slope_parameter('cells') }} as parameter,
    share_not_attributable * excess_lung_rate * {{ left_by_floor('coefficient', 'std_error') }} as fraction_change
from cells
where std_error is not null and excess_lung_rate > 0
