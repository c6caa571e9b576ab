-- One row per population and analysis, with the years lived within its ages, with and without smoking.
-- Its ages must have no gap.
with tables as (
    select
        estimate_id,
        min(age_start) as age_start,
        max(age_end) as age_end,
        {{ exact_sum('years') }} as years_lived,
        {{ exact_sum('years_without_smoking') }} as years_lived_without_smoking,
        years_lived_without_smoking - years_lived as years_of_life_lost,
        {{ flags_of_all('ages') }}
    from {{ ref('life_table_ages') }} as ages
    group by estimate_id
    -- A life table needs every age in its range, and some deaths in an open group.
    having
        count(years + years_without_smoking) = count(*)
        and sum({{ age_width('ages') }}) = max(ages.age_end) - min(ages.age_start) + 1
),

errors as (
    select
        estimate_id, errors.interval_covers,
        {{ critical_value('errors', 'estimates.place_groups') }} * sqrt(errors.variance) as margin
    from {{ ref('variances') }} as errors
    inner join {{ ref('estimates') }} as estimates on errors.id = estimates.estimate_id
    where errors.result = 'years of life lost'
),

totals as (
    select estimate_id, is_reliable from {{ ref('totals_with_intervals') }}
    where grouped_by = 'all causes'
)

select
    {{ mart_key() }}, analysis, method,
    {{ mart_ages() }},
    years_lived, years_lived_without_smoking, years_of_life_lost,
    {{ at_least_zero('years_of_life_lost - margin') }} as years_of_life_lost_lower,
    years_of_life_lost + margin as years_of_life_lost_upper,
    interval_covers, {{ reliable_column() }}, members_present, members_total,
    {{ flag_columns() }}
from tables
inner join {{ ref('estimates') }} using (estimate_id)
inner join totals using (estimate_id)
left join errors using (estimate_id)
