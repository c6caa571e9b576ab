-- One row per population and five-year age group, with the observed and fitted rates of the Gompertz curves.
with rates as (
    select
        cells.*,
        100000 * cells.deaths / cells.population as observed,
        100000 * exp(curves.intercept + curves.age_slope * cells.age + curves.age_squared * cells.age * cells.age)
            as fitted
    from {{ ref('gompertz_cells') }} as cells
    left join {{ ref('gompertz_curves') }} as curves using (area_id, cause)
    -- A withheld count has a blank row even where too few ages are left for its curve.
    where curves.area_id is not null or cells.deaths is null
),

side_by_side as (
    select
        area_id, age_start, age_end, age,
        max(observed) filter (where cause = 'lung_cancer') as lung_rate_per_100k,
        max(fitted) filter (where cause = 'lung_cancer') as fitted_lung_rate_per_100k,
        max(observed) filter (where cause = 'all_causes') as all_cause_rate_per_100k,
        max(fitted) filter (where cause = 'all_causes') as fitted_all_cause_rate_per_100k,
        min(reason) as reason,
        bool_or(is_approximate) as is_approximate,
        bool_or(is_rounded) as is_rounded,
        max(withheld_share) as withheld_share
    from rates
    group by all
    having count(fitted) > 0
)

select
    {{ mart_key() }},
    {{ mart_ages() }},
    age::double as age_midpoint,
    lung_rate_per_100k,
    fitted_lung_rate_per_100k,
    all_cause_rate_per_100k,
    fitted_all_cause_rate_per_100k,
    {{ flag_columns() }}
from side_by_side
inner join {{ ref('areas') }} using (area_id)
