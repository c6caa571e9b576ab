-- One row per tabulation, band and code whose absent row cannot be zero, or whose suppressed count cannot be small.
with ages as (
    select * from {{ ref('checked_ages') }}
),

counted as not materialized (
    select * from {{ ref('counted_rows') }}
),

lung_codes as (
    select distinct cause_map.code_id
    from {{ ref('cause_map') }} as cause_map
    inner join {{ ref('list_causes') }} as list_causes using (cause_id)
    left join {{ loaded('death_causes') }} as codes using (code_id)
    where list_causes.cause = 'lung_cancer' and {{ is_trachea('codes.cause') }} is not true
),

with_lung_rows as (
    select distinct counted.tabulation_id, counted.band_start
    from counted
    semi join lung_codes using (code_id)
),

-- Whatever the rest of the dataset shows, many people have some lung cancer.
lung_floor as (
    select
        ages.tabulation_id, {{ any_lung_code() }} as code_id, ages.age_start, ages.age_end,
        fewest.lung_cancer as expected,
        expected as expected_at_this_age
    from ages
    inner join {{ ref('fewest_deaths') }} as fewest
        on ages.population_id = fewest.population_id and ages.band_start = fewest.age_start
    anti join with_lung_rows using (tabulation_id, band_start) -- noqa: AL04
    where
        ages.covers_all_causes
        or ages.tabulation = 'lung_cancer'
        or ages.tabulation_id in (select with_lung_rows.tabulation_id from with_lung_rows)
),

expected as (
    select * from {{ ref('lost_ages') }}
    union all by name
    select * from {{ ref('lost_codes') }}
    union all by name
    select * from lung_floor
),

doubted as (
    select expected.*, ages.population_id, ages.band_start
    from expected
    inner join ages using (tabulation_id, age_start, age_end)
    where ages.may_lack_rows and expected.expected >= {{ most_expected_of_zero() }}
),

-- The rows that a file does have at those ages: a suppressed count, or a count in other age groups.
overlapping as (
    select
        tabulation_id, code_id, doubted.age_start, doubted.age_end,
        min(counted.reason) as reason,
        bool_or(counted.deaths is not null) as has_count
    from counted
    inner join doubted using (tabulation_id, code_id, band_start)
    where {{ ages_overlap('counted', 'doubted') }}
    group by all
),

judged as (
    select
        doubted.*,
        coalesce(overlapping.reason, tabulation_ages.absent_reason, 'absent') as reason
    from doubted
    inner join {{ ref('tabulation_ages') }} as tabulation_ages
        on doubted.tabulation_id = tabulation_ages.tabulation_id and doubted.band_start = tabulation_ages.age_start
    left join overlapping
        on
            doubted.tabulation_id = overlapping.tabulation_id
            and doubted.code_id = overlapping.code_id
            and doubted.age_start = overlapping.age_start
            and doubted.age_end = overlapping.age_end
    where overlapping.has_count is not true
)

select distinct population_id, tabulation_id, band_start, code_id, reason
from judged
-- Offices also suppress large counts, to protect small ones. Such a count has no upper bound.
where reason = 'absent' or expected_at_this_age >= 25
