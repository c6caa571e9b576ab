-- One row per tabulation and band, with the sum of its deaths and whether those are meant to be all deaths.
with tabulations as (
    select
        tabulation_id,
        tabulation,
        bool_and(code_system = 'name') as is_name,
        bool_or(covers_all_causes) as covers_all_causes
    from {{ ref('tabulations') }}
    group by all
),

summed as (
    select
        tabulation_id,
        age_start,
        {{ sum_of_counts('reported') }},
        sum(rows_shown) as row_count,
        sum(share_of_band) as rows_per_age
    from {{ reported_deaths() }} as reported
    group by tabulation_id, age_start
),

-- Nothing says how many codes a tabulation could have, so only a name is ever seen to have all its rows.
found as (
    select summed.*, if(tabulations.is_name, summed.rows_per_age, 0) as share_shown
    from summed
    inner join tabulations using (tabulation_id)
),

totals as (
    select
        tabulations.*,
        ages.population_id,
        ages.age_start,
        ages.age_end,
        ages.reason is not null as is_cut,
        found.row_count is not null as has_rows,
        {{ count_with_absent_rows('found', 'ages', 'if(tabulations.is_name, 1, null)') }}
    from {{ ref('tabulation_ages') }} as ages
    inner join tabulations using (tabulation_id)
    left join found using (tabulation_id, age_start)
),

stated_totals as (
    select population_id, age_start, deaths from totals
    where tabulation = 'all_causes' and reason is null and has_rows
),

-- A stated total overrules the range of the codes: well short of it they are a selection, and if they reach it, all.
against_total as (
    select
        parts.tabulation_id,
        {{ exact_sum('stated.deaths') }} as total,
        {{ exact_sum('coalesce(parts.deaths_at_most, parts.deaths, 0)') }} < 0.99 * total as falls_short,
        {{ exact_sum('coalesce(parts.deaths, 0)') }} >= 0.9999 * total
        and total >= 100 and not bool_or(parts.is_name) as reaches_total
    from totals as parts
    inner join stated_totals as stated using (population_id, age_start)
    where parts.deaths_at_most is not null or parts.reason = 'absent'
    group by parts.tabulation_id
)

select
    totals.* exclude (covers_all_causes),
    (totals.covers_all_causes and against_total.falls_short is not true)
    or against_total.reaches_total is true as is_exhaustive,
    -- Then a code with no row had no deaths, whatever the file says of absent rows.
    (not totals.is_name and totals.deaths >= stated_totals.deaths - 1e-6) is true as leaves_no_death
from totals
left join stated_totals using (population_id, age_start)
left join against_total using (tabulation_id)
