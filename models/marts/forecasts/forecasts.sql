-- One row per place, subgroup, sex, analysis and horizon, with the share of deaths that smoking is forecast to cause.
with revisions as (
    select dataset, geo, code_system, min(year_start) as first_year
    from {{ ref('death_series') }}
    where code_system != 'name'
    group by all
),

changes as (
    select distinct dataset, ancestry.ancestor as geo, later.first_year
    from revisions as later
    inner join revisions as earlier using (dataset, geo)
    inner join {{ ref('place_ancestry') }} as ancestry using (dataset, geo)
    where later.first_year > earlier.first_year
)

select
    dataset, geo, geo_level, subgroup, year as year_start, year as year_end, sex, analysis,
    origin_year, horizon_years, is_indicative,
    {{ mart_ages('youngest', 'oldest') }},
    forecast_fraction as attributable_fraction, lower_fraction as fraction_lower, upper_fraction as fraction_upper,
    if(is_population_given, forecast_deaths, null) as deaths,
    if(is_population_given, forecast_attributable_deaths, null) as attributable_deaths,
    if(is_population_given, lower_attributable_deaths, null) as attributable_deaths_lower,
    if(is_population_given, upper_attributable_deaths, null) as attributable_deaths_upper,
    (
        select max(changes.first_year) from changes
        where
            changes.dataset = forecasts.dataset
            and changes.geo = forecasts.geo
            and changes.first_year between forecasts.origin_year - 9 and forecasts.origin_year
    ) as icd_changed_in,
    {{ reliable_column('is_shrunk is not true and not is_population_doubtful') }}, members_present, members_total,
    {{ flag_columns() }}
from {{ ref('forecast_fractions') }} as forecasts
where checked_id is null
