-- One row per dataset, set of relative risks, cause, sex and age group. A set that is made from dose-response curves
-- has such rows for each dose that an analysis or its sensitivity asks for. A risk is log-normal between its limits.
with curves as (
    select * from {{ ref('shipped_dose_curves') }}
),

doses as (
    select distinct
        dataset, relative_risks as set_name,
        unnest([cigarettes_per_day] || {{ other_doses() }}) as cigarettes_per_day
    from {{ loaded('analyses') }}
    where cigarettes_per_day is not null
),

-- The open group from 85 stands at 87.5.
ages as (
    select age_start, if(age_start = 85, {{ open_age() }}, age_start + 4) as age_end, age_start + 2.5 as age_at_death
    from (select unnest(generate_series(35, 85, 5))::integer as age_start) as starts
),

-- Every smoker is taken to have begun at 20, and a pack holds 20 cigarettes.
exposed as (
    select
        doses.*, causes.cause, ages.age_start, ages.age_end,
        if(causes.unit = 'pack_years', cigarettes_per_day / 20 * (ages.age_at_death - 20), cigarettes_per_day) as dose,
        if(causes.fades_with_age, factors.factor, 1) as age_factor,
        -- Former smokers are taken to have quit this long ago.
        15 as years_since_quitting
    from doses
    inner join (select distinct set_name, cause, unit, fades_with_age from curves) as causes using (set_name)
    cross join ages
    inner join {{ ref('shipped_age_factors') }} as factors on {{ ages_within('ages', 'factors') }}
),

-- A curve starts at a risk of 1, is straight between its points, and is flat after the last.
{% set steps = [('exposed', 'risk'), ('with_risk', 'risk_lower'), ('with_risk_lower', 'risk_upper')] %}
{% for earlier, column in steps %}
    points_of_{{ column }} as (
        select set_name, cause, dose as x, {{ column }} as y from curves
        union
        select set_name, cause, 0 as x, 1 as y from curves
    ),

    with_{{ column }} as (
        {{ interpolated(earlier, 'dose', 'points_of_' ~ column, 'set_name, cause', column) }}
    ),
{% endfor %}

quitting as (
    select cause, years_since_quitting as x, excess_risk_remaining as y from {{ ref('shipped_quitting_curves') }}
    where set_name = 'gbd_2019'
),

on_curves as (
    {{ interpolated('with_risk_upper', 'years_since_quitting', 'quitting', 'cause', 'share_left') }}
),

from_doses as (
    select
        dataset, set_name, cigarettes_per_day, cause, unnest(['female', 'male']) as sex, age_start, age_end,
        1 + age_factor * (risk - 1) as current_risk,
        1 + age_factor * (risk - 1) * share_left as former_risk,
        age_factor * risk * {{ log_std_error('risk_lower', 'risk_upper') }} / current_risk as current_log_std_error,
        current_log_std_error * current_risk * share_left / former_risk as former_log_std_error
    from on_curves
    anti join {{ loaded('relative_risks') }} using (dataset, set_name)
)

select * from from_doses
union all by name
select
    dataset, set_name, cause, sex, age_start, age_end, current_risk,
    -- A blank risk of former smokers is taken as no excess.
    coalesce(former_risk, 1) as former_risk,
    coalesce({{ log_std_error('current_lower', 'current_upper') }}, 0) as current_log_std_error,
    coalesce({{ log_std_error('former_lower', 'former_upper') }}, 0) as former_log_std_error
from {{ reference_sets('relative_risks') }}
