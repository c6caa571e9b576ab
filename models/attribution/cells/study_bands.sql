-- One row per study population and each band of a population that it pools, with the age group that holds the band,
-- and the reason if the analysis must leave the band's deaths out.
with totals as (
    select * from {{ ref('cells') }}
    where cause = 'all_causes'
),

lung as (
    select * from {{ ref('cells') }}
    where cause_list = 'basic' and cause = 'lung_cancer'
),

ages as (
    select
        study_id, population_id, age_start, totals.age_end, totals.population, totals.is_sum_of_causes,
        {{ count_columns('totals') }},
        years.obstacle is null as has_causes,
        case
            when totals.deaths is null then totals.reason
            when years.obstacle = 'no causes' then 'no causes'
            when years.obstacle = 'no population' then 'no population'
            -- Coefficients need the lung cancer rate of the very cell.
            when not studies.uses_coefficients then null
            when totals.population is null or (totals.population = 0 and totals.deaths > 0) then 'no population'
            when lung.deaths is null then lung.reason
        end as left_out
    from {{ ref('study_reruns') }} as years
    inner join {{ ref('study_populations') }} as studies using (study_id)
    inner join totals using (population_id)
    inner join lung using (population_id, age_start)
),

-- Every method's oldest reference value is for 85 and over, taken together.
age_groups as (
    {{ common_bands('ages', 'study_id', pool_from=85) }}
)

select ages.*, age_groups.band_start as group_start, age_groups.band_end as group_end
from ages
inner join age_groups using (study_id, age_start, age_end)
