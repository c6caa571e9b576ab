-- One row per fitted curve, with its modal age and the trend of that age (Rivadeneira and Noymer 2016).
with ages as (
    select
        area_id,
        cause,
        min(age_start) filter (where cells.deaths > 0) as age_start,
        max(age_end) filter (where cells.deaths > 0) as age_end,
        {{ flags_of_all('cells') }}
    from {{ ref('gompertz_cells') }} as cells
    group by area_id, cause
),

curves as (
    select
        *,
        (areas.year_start + areas.year_end) / 2 as mid_year,
        -- The bound keeps the rounding error of a straight line from counting as a bend.
        if(fits.age_squared < -1e-12, -fits.age_slope / (2 * fits.age_squared), null) as modal_age
    from {{ ref('gompertz_regressions') }} as fits
    inner join ages using (area_id, cause)
    inner join {{ ref('areas') }} as areas using (area_id)
),

-- The periods that a place should have: its own if it is a country, and otherwise those of any place of its level.
periods as (
    select distinct
        dataset, subgroup, if(geo_level = 'country', geo, geo_level) as peers,
        (year_start + year_end) / 2 as mid_year
    from {{ ref('areas') }}
),

area_flags as (
    select areas.*, (areas.year_start + areas.year_end) / 2 as mid_year, ages.cause, {{ flags_of('ages') }}
    from ages
    inner join {{ ref('areas') }} as areas using (area_id)
),

-- A complete curve takes no trend from years that are absent or have holes, and shares the other flags of those years.
last_ten_years as (
    select
        curves.area_id,
        curves.cause,
        bool_or(earlier.reason is not null or (earlier.area_id is null and curves.geo_level != 'country')) as has_holes,
        bool_or(earlier.is_approximate) as is_approximate,
        bool_or(earlier.is_rounded) as is_rounded
    from curves
    inner join periods using (dataset, subgroup)
    left join area_flags as earlier
        on
            curves.dataset = earlier.dataset
            and curves.geo = earlier.geo
            and curves.subgroup = earlier.subgroup
            and curves.sex = earlier.sex
            and curves.cause = earlier.cause
            and periods.mid_year = earlier.mid_year
    where
        periods.peers = if(curves.geo_level = 'country', curves.geo, curves.geo_level)
        and periods.mid_year between curves.mid_year - 10 and curves.mid_year
    group by all
),

-- One year's change is mostly noise, so the trend is the slope over the ten years up to this one.
trends as (
    select
        curves.area_id,
        cause,
        regr_slope(earlier.modal_age, earlier.mid_year order by earlier.mid_year) as change_per_year,
        count(*)::integer as periods
    from curves
    inner join last_ten_years using (area_id, cause)
    inner join curves as earlier using (dataset, geo, subgroup, sex, cause)
    where
        earlier.mid_year between curves.mid_year - 10 and curves.mid_year
        and (curves.reason is not null or not last_ten_years.has_holes)
        and curves.modal_age is not null
        and earlier.modal_age is not null
    group by all
    having count(distinct earlier.mid_year) > 1
)

select
    curves.* replace (
        {% for flag in ['is_approximate', 'is_rounded'] %}
            curves.{{ flag }} or (trends.periods is not null and last_ten_years.{{ flag }}) as {{ flag }}
            {{- ',' if not loop.last }}
        {% endfor %}
    ),
    curves.modal_age not between curves.age_start and curves.age_end + 1 as is_modal_age_outside,
    curves.modal_age - curves.modal_age_margin as modal_age_lower,
    curves.modal_age + curves.modal_age_margin as modal_age_upper,
    trends.change_per_year as modal_age_change_per_year,
    trends.periods as modal_age_trend_periods,
    case sign(trends.change_per_year) when 1 then 'rising' when -1 then 'falling' when 0 then 'flat' end
        as modal_age_trend
from curves
inner join last_ten_years using (area_id, cause)
left join trends using (area_id, cause)
