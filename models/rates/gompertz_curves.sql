with ages as (
    select
        place_id,
        cause,
        min(age_start) filter (where deaths > 0) as age_start,
        max(age_end) filter (where deaths > 0) as age_end,
        {{ exact_sum('deaths') }} as deaths,
        bool_and(is_complete) as is_complete
    from {{ ref('gompertz_cells') }}
    group by all
),

curves as (
    select
        *,
        (year_start + year_end) / 2 as mid_year,
        -- The bound keeps the rounding error of a straight line from counting as a bend.
        if(age_squared < -1e-12, -age_slope / (2 * age_squared), null) as modal_age
    from {{ ref('gompertz_regressions') }}
    inner join ages using (place_id, cause)
    inner join {{ ref('place_years') }} using (place_id)
),

-- One year's change is mostly noise, so the trend is the slope over the ten years up to this one.
trends as (
    select
        curves.place_id,
        cause,
        regr_slope(earlier.modal_age, earlier.mid_year order by earlier.mid_year) as modal_age_change_per_year
    from curves
    inner join curves as earlier using (dataset, geo, subgroup, sex, cause)
    where
        earlier.mid_year between curves.mid_year - 10 and curves.mid_year
        and curves.modal_age is not null
        and earlier.modal_age is not null
    group by all
    having count(distinct earlier.mid_year) > 1
)

select
    curves.*,
    modal_age not between age_start and age_end + 1 as is_modal_age_outside,
    modal_age_change_per_year,
    case sign(modal_age_change_per_year) when 1 then 'rising' when -1 then 'falling' when 0 then 'flat' end
        as modal_age_trend
from curves
left join trends using (place_id, cause)
