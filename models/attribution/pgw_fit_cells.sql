select
    dataset, analysis, model, subgroup, sex, cause, geo, age_start, age_end,
    (year_start + year_end) / 2 as year,
    deaths,
    population,
    lung_rate_per_1000,
    coalesce(is_complete and is_lung_complete and population > 0, false) as is_usable
from {{ ref('pgw_cells') }}
inner join {{ ref('analysis_deaths') }} using (unit_id, age_start)
semi join {{ ref('analysis_causes') }} using (dataset, analysis, sex, cause)
where model is not null and is_finest and cause != 'lung_cancer' and age_start >= 50 and age_end <= 84
