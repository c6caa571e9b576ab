-- One row per regression, alternative to one of its choices, and age group, with the coefficient that it gives.
{% set fit = 'dataset, analysis, subgroup, sex, cause' %}

with fitted as (
    select {{ fit }}, estimate.*
    from (select *, unnest(estimates) as estimate from {{ ref('pgw_regressions') }}) as regressions
),

place_groups as (
    select dataset, analysis, subgroup, place_group, {{ some_names('geo') }} as places
    from {{ ref('pgw_fit_cells') }}
    where sensitivity
    group by dataset, analysis, subgroup, place_group
),

without_places as (
    select
        {{ fit }}, 'without_place' as choice, place_groups.places as alternative, fitted.age_start, fitted.age_end,
        fitted.coefficient + fitted.left_out[place_groups.place_group + 1] as coefficient
    from fitted
    inner join place_groups using (dataset, analysis, subgroup)
    where fitted.left_out is not null
),

slopes as (
    select * from without_places
    union all by name
    select * from {{ ref('pgw_refits') }}
)

select * from slopes
union all by name
select
    {{ fit }}, choice, alternative, 85 as age_start, {{ open_age() }} as age_end,
    {{ mean_slope_from_70() }} as coefficient
from slopes
group by {{ fit }}, choice, alternative
having {{ has_slopes_from_70() }}
