with cells as (
    select * from {{ ref('analysis_cells') }}
),

units as (
    select * from {{ ref('analysis_units') }}
    where method = 'pgw'
),

never_smokers as (
    select * from {{ ref('never_smoker_rates') }}
)

select
    cells.*,
    dataset, analysis, geo, subgroup, sex, year_start, year_end, model, is_finest,
    -- Per 1,000: the unit of the coefficients.
    lung_rate_per_100k / 100 as lung_rate_per_1000,
    (lung_rate_per_100k - never_smoker_rate_per_100k) / 100 as excess_lung_rate
from cells
inner join units using (unit_id)
inner join never_smokers using (dataset, sex)
where set_name = units.never_smokers and {{ ages_within('cells', 'never_smokers') }} and population is not null
