-- One row per tabulation and age group in which a row could be lacking, or that shows what is usual for such rows, with
-- the deaths that its rows are judged by. Counts made from death records lack no row, and nor do codes that add up to a
-- stated total.
with tabulations as (
    select
        tabulation_id, population_id, tabulation,
        max(code_system) as code_system,
        bool_or(covers_all_causes) as covers_all_causes
    from {{ ref('tabulations') }}
    group by all
    having not bool_or(covers_all_ages)
),

sums as (
    select
        tabulation_id, tabulations.population_id, tabulations.tabulation,
        counted.band_start, counted.age_start, counted.age_end,
        {{ exact_sum('counted.deaths') }} as deaths,
        count(counted.reason) = 0 as is_exact
    from {{ ref('counted_rows') }} as counted
    inner join tabulations using (tabulation_id)
    where counted.age_start != {{ unknown_age() }}
    group by all
),

age_groups as (
    select
        population_id, band_start, age_start, age_end,
        max(deaths) filter (where tabulation = 'all_causes') as stated_deaths,
        coalesce(stated_deaths, {{ exact_sum('deaths') }}, 0) as deaths
    from sums
    group by population_id, band_start, age_start, age_end
)

select
    tabulations.*,
    populations.dataset,
    populations.sex,
    band_start,
    age_start,
    age_end,
    age_groups.deaths as all_deaths,
    (sums.is_exact is not false and coalesce(sums.deaths, 0) > age_groups.stated_deaths - 0.5) is not true
        as may_lack_rows
from tabulations
inner join {{ ref('populations') }} as populations using (population_id)
inner join age_groups using (population_id)
left join sums using (tabulation_id, population_id, band_start, age_start, age_end)
where tabulations.tabulation != 'all_causes'
qualify bool_or(may_lack_rows) over (partition by populations.dataset, tabulations.tabulation, tabulations.code_system)
