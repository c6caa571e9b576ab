-- One row per area, cause (lung cancer or all) and closed five-year group from 40 to 99 that a curve is fitted to.
with areas as (
    select *, dense_rank() over (order by dataset, geo, subgroup, year_start, year_end) as pair_id
    from {{ ref('areas') }}
),

judged as (
    select
        cells.*,
        areas.dataset,
        areas.pair_id,
        cells.age_start >= 40 and cells.age_end <= 99 and cells.age_end - cells.age_start = 4 as is_five_years,
        is_five_years and cells.population > 0 and cells.deaths is not null as is_fitted,
        -- Wide groups are not fitted, which leaves the curve to rest on fewer ages.
        bool_or({{ is_wide('cells') }}) over (partition by area_id) as has_wide_ages,
        -- A substitute would bend the curve.
        {{ is_mostly_withheld('cells.withheld_share') }} as is_left_out
    from {{ area_cells() }} as cells
    inner join areas using (area_id)
    where
        cells.cause_list in ('basic', '')
        and cells.cause != 'other_causes'
        and cells.age_end >= 40
        and cells.age_start <= 99
),

fitted_ages as (
    select dataset, min(age_start) as age_start, max(age_end) as age_end
    from judged
    where is_fitted
    group by all
),

-- A curve has a hole where it lacks an age that the dataset has for other places or years.
curves as (
    select
        judged.area_id,
        judged.cause,
        case
            when
                sum(least(judged.age_end, ages.age_end) - greatest(judged.age_start, ages.age_start) + 1)
                < {{ age_width('ages') }}
                then 'absent'
            else min(
                    case
                        when judged.reason is not null then judged.reason
                        when judged.population is null then 'no population'
                        when judged.is_left_out then 'withheld'
                    end
                ) filter (where judged.is_five_years)
        end as reason
    from judged
    inner join fitted_ages as ages using (dataset)
    where {{ ages_overlap('judged', 'ages') }}
    group by judged.area_id, judged.cause, ages.age_start, ages.age_end
)

select
    area_id,
    cause,
    cells.age_start,
    cells.age_end,
    cells.age_start + 2.5 as age,
    cells.population,
    if(cells.is_left_out, null, cells.deaths) as deaths,
    cells.is_approximate or cells.has_wide_ages as is_approximate,
    cells.is_rounded,
    cells.withheld_share,
    curves.reason,
    cells.pair_id
from judged as cells
inner join curves using (area_id, cause)
where cells.is_fitted
