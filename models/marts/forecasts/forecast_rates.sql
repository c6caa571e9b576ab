-- One row per forecast and age group, with its lung cancer death rate.
with ages as (
    select distinct series_id, age_start, age_end from {{ ref('forecast_cells') }}
    where is_published and lung_deaths is not null
    -- Some years may end at 85-89 and others at 85 and over.
    qualify age_end = max(age_end) over (partition by series_id, age_start)
),

rates as (
    select
        forecast_id, age_start,
        100000 * exp(log_rate) as rate_per_100k,
        exp(1.96 * {{ forecast_widening() }} * sqrt(covariances[(age_start - 45) // 5])) as margin
    from {{ ref('forecast_regressions') }}
)

select
    dataset, geo, geo_level, subgroup, year as year_start, year as year_end, sex, analysis,
    origin_year, horizon_years, is_indicative,
    {{ mart_ages() }},
    rate_per_100k, rate_per_100k / margin as rate_lower, rate_per_100k * margin as rate_upper,
    members_present, members_total,
    {{ flag_columns() }}
from {{ ref('forecast_fractions') }}
inner join ages using (series_id)
inner join rates using (forecast_id, age_start)
where checked_id is null
