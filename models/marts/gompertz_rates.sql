with rates as (
    select
        place_id,
        cause,
        cells.age_start,
        cells.age_end,
        age,
        {{ is_small('cells.basis_deaths') }} as is_withheld,
        if(is_withheld, null, 100000 * cells.deaths / population) as observed,
        if({{ is_small('curves.deaths') }}, null, 100000 * exp(intercept + age_slope * age + age_squared * age * age))
            as fitted,
        cells.basis_deaths,
        cells.is_complete
    from {{ ref('gompertz_cells') }} as cells
    inner join {{ ref('gompertz_curves') }} as curves using (place_id, cause)
),

side_by_side as (
    select
        place_id, age_start, age_end, age,
        max(observed) filter (where cause = 'lung_cancer') as lung_rate_per_100k,
        max(fitted) filter (where cause = 'lung_cancer') as fitted_lung_rate_per_100k,
        max(observed) filter (where cause = 'all_causes') as all_cause_rate_per_100k,
        max(fitted) filter (where cause = 'all_causes') as fitted_all_cause_rate_per_100k,
        min(basis_deaths) as basis_deaths,
        bool_and(is_complete) as is_complete
    from rates
    group by all
)

select
    {{ mart_key() }},
    {{ mart_ages() }},
    age::double as age_midpoint,
    lung_rate_per_100k,
    fitted_lung_rate_per_100k,
    all_cause_rate_per_100k,
    fitted_all_cause_rate_per_100k,
    is_complete,
    {{ withheld_reason('basis_deaths') }}
from side_by_side
inner join {{ ref('place_years') }} using (place_id)
