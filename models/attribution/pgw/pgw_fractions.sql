-- One row per study population, age group and cause: the share of its deaths due to smoking, by the method of
-- Preston, Glei and Wilmoth as in Fenelon and Preston (2012). Rates are per 1,000, the unit of the coefficients.
with cells as (
    select *, lung_rate_per_1000 - never_smoker_rate_per_1000 as excess_lung_rate
    from {{ ref('pgw_cells') }}
),

slopes as (
    select * from {{ ref('pgw_cell_slopes') }}
)

select
    study_id,
    age_start,
    slopes.cause,
    -- excess / lung rate for lung cancer, and 1 - exp(-coefficient x excess) for any other cause.
    case
        when slopes.cause = 'lung_cancer'
            then {{ pgw_lung_fraction('cells.excess_lung_rate', 'cells.lung_rate_per_1000') }}
        when slopes.coefficient is not null
            then {{ pgw_other_fraction('cells.excess_lung_rate', 'slopes.coefficient') }}
    end as fraction,
    cells.excess_lung_rate as exposure,
    100 * cells.never_smoker_rate_per_1000 as never_smoker_rate_per_100k,
    cells.scenario,
    cells.is_averaged or slopes.is_averaged as is_averaged,
    coalesce(cells.reason, slopes.reason) as reason,
    slopes.reason is null as is_bounded,
    slopes.is_shrunk as rests_on_few_deaths
from slopes
inner join cells using (study_id, age_start)
