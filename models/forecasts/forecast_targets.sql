-- One row per forecast: a series, the period that it starts from, and a horizon. A check is a forecast that ends in
-- the series' latest period, or in any period under the variable `check_every_year`.
{% set horizons = [5, 10, 15, 20] %}

with periods as (
    select
        estimate_id, cells.series_id, cells.mid_year, cells.year, cells.years,
        -- A period is there if most of the fraction's ages are.
        2 * count(cells.lung_deaths) filter (where cells.is_in_fraction) > countif(cells.is_in_fraction) as is_there,
        {{ exact_sum('cells.lung_deaths') }} as deaths,
        {{ ratio(exact_sum('cells.withheld_lung_deaths'), 'deaths') }} as withheld_share,
        min(cells.reason) as reason,
        bool_or(cells.is_approximate) as is_approximate,
        bool_or(cells.is_rounded) as is_rounded
    from {{ ref('forecast_cells') }} as cells
    group by estimate_id, cells.series_id, cells.mid_year, cells.year, cells.years
),

there as (
    select *, mid_year = max(mid_year) over (partition by series_id) as is_latest from periods
    where is_there
),

horizons as (
    select unnest({{ horizons }}) as horizon_years
),

wanted as (
    select there.estimate_id, horizons.horizon_years, null::bigint as checked_id
    from there
    cross join horizons
    where there.is_latest
    union all
    select origins.estimate_id, checked.year - origins.year as horizon_years, checked.estimate_id as checked_id
    from there as checked
    inner join there as origins using (series_id)
    where horizon_years in {{ horizons }} and {{ 'true' if var('check_every_year', false) else 'checked.is_latest' }}
),

origins as (
    select * from {{ ref('forecast_periods') }}
    semi join wanted using (estimate_id)
),

series as (
    select distinct series_id, {{ series_key() }}, geo_level, first_year from {{ ref('forecast_periods') }}
),

-- What each origin has to go on: its own last 20 years at depth 0, and those of each place that holds it.
windows as (
    select
        origins.estimate_id, series.series_id, ancestry.depth, series.geo_level,
        sum(periods.years) filter (where periods.is_there) >= {{ fewest_years_to_forecast() }} as has_enough_years,
        {{ flags_of_all('periods', reason_if(
            'sum(periods.years) < least(20, origins.year_end - series.first_year + 1)', 'absent year'
        )) }}
    from origins
    inner join {{ ref('place_ancestry') }} as ancestry using (dataset, geo)
    inner join series using (dataset, analysis, subgroup, sex)
    inner join periods on series.series_id = periods.series_id and {{ is_in_window('periods', 'origins') }}
    where series.geo = ancestry.ancestor and (ancestry.depth = 0 or origins.geo_level != 'country')
    group by
        origins.estimate_id, series.series_id, ancestry.depth, series.geo_level, origins.year_end, series.first_year
),

-- A place follows its country, or failing that the widest place that can be forecast.
wider as (
    select
        estimate_id,
        first(series_id order by geo_level = 'country' desc, depth desc, series_id asc) filter (where has_enough_years)
            as series_id,
        bool_or(reason is not null or is_approximate) as is_approximate,
        bool_or(is_rounded) as is_rounded
    from windows
    where depth > 0
    group by estimate_id
)

select
    -- In this order, analyses of the same deaths follow one another and share a fit.
    row_number() over (
        order by
            origins.dataset, origins.subgroup, origins.sex, origins.year, origins.geo, origins.analysis,
            wanted.horizon_years, wanted.checked_id
    ) as forecast_id,
    estimate_id as origin_id, wanted.checked_id, origins.series_id, wider.series_id as wider_series_id,
    {{ series_key('origins') }}, origins.geo_level, origins.members_present, origins.members_total,
    origins.mid_year, origins.year as origin_year, wanted.horizon_years,
    origins.year + wanted.horizon_years as year,
    wanted.horizon_years > 10 as is_indicative,
    {{ first_reason('own.reason', 'checked.reason') }} as reason,
    (own.is_approximate or wider.is_approximate or checked.is_approximate) is true as is_approximate,
    (own.is_rounded or wider.is_rounded or checked.is_rounded) is true as is_rounded,
    greatest(own.withheld_share, checked.withheld_share) as withheld_share
from wanted
inner join origins using (estimate_id)
inner join windows as own using (estimate_id)
left join wider using (estimate_id)
left join periods as checked on wanted.checked_id = checked.estimate_id
where own.depth = 0 and own.has_enough_years
