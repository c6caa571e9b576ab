-- One row per population of both sexes: whether women's and men's lung cancer curves differ.
with curves as (
    select * from {{ ref('gompertz_curves') }}
    where cause = 'lung_cancer'
),

pairs as (
    select
        dataset, geo, women.geo_level, subgroup, year_start, year_end,
        women.p_intercept, women.p_age, women.p_age_squared,
        {{ ratio('women.intercept', 'men.intercept') }} as intercept_ratio,
        {{ ratio('women.age_slope', 'men.age_slope') }} as age_slope_ratio,
        {{ ratio('women.age_squared', 'men.age_squared') }} as age_squared_ratio,
        {{ flags_of_both('women', 'men') }}
    from curves as women
    inner join curves as men using (dataset, geo, subgroup, year_start, year_end)
    where women.sex = 'female' and men.sex = 'male'
)

select
    dataset, geo, geo_level, subgroup, year_start, year_end,
    p_intercept, p_age, p_age_squared, intercept_ratio, age_slope_ratio, age_squared_ratio,
    {{ flag_columns() }}
from pairs
