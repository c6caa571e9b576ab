-- One row per cell and cause of a regression: the finest places, at ages 50 to 84.
with reference_rates as (
    select *, set_name as never_smokers from {{ never_smoker_rates_by_age() }}
),

studies as (
    select * from {{ ref('study_populations') }}
    where model is not null and is_finest and not is_rerun
),

lung as (
    select
        counts.*, dataset, studies.analysis, studies.subgroup,
        bool_or(counts.is_approximate) over (partition by study_id) as is_study_approximate
    from {{ ref('lung_counts') }} as counts
    inner join studies using (study_id)
    left join reference_rates using (dataset, never_smokers, sex, age_start, age_end)
    where {{ is_fitted_age('counts') }}
    qualify age_start >= 50 and age_end <= 84 and reference_rates.set_name is not null
),

age_groups as (
    select dataset, analysis, subgroup, age_start, age_end, count(*) as cells from lung
    group by all
),

-- An age has one slope, so where places or years group it differently, the commonest grouping is fitted.
rarer_groups as (
    select distinct dataset, analysis, subgroup, own.age_start, own.age_end
    from age_groups as own
    inner join age_groups as other using (dataset, analysis, subgroup)
    where
        {{ ages_overlap('own', 'other') }}
        and (own.cells, -own.age_end, own.age_start) < (other.cells, -other.age_end, other.age_start)
)

select
    dataset, analysis, studies.model, subgroup, sex, cause, studies.geo, age_start, age_end,
    (studies.year_start + studies.year_end) / 2 as year,
    deaths.deaths,
    lung.observed_population as population,
    -- A regression takes the rates as observed, even where the estimates use smoothed ones.
    {{ ratio('100000 * lung.observed_deaths', 'lung.observed_population') }} / 100 as lung_rate_per_1000,
    studies.period_years,
    studies.sensitivity,
    -- The jackknife leaves out one place at a time, or one of 50 groups of them.
    (dense_rank() over (partition by dataset, analysis, subgroup order by studies.geo) - 1) % 50 as place_group,
    least(count(distinct studies.geo) over (partition by dataset, analysis, subgroup), 50) as place_groups,
    {{ first_reason('deaths.reason', 'lung.reason') }} as reason,
    deaths.is_approximate or lung.is_study_approximate as is_approximate,
    deaths.is_rounded or lung.is_rounded as is_rounded,
    -- A few suppressed deaths of unknown age are no cause to drop every age.
    coalesce(least(deaths.reason, lung.reason), 'unknown age') = 'unknown age'
    and coalesce(lung.observed_population, 0) > 0 as is_usable
from {{ ref('study_deaths') }} as deaths
inner join studies using (study_id)
semi join {{ ref('analysis_causes') }} using (dataset, analysis, sex, cause)
inner join lung using (study_id, age_start, dataset, analysis, subgroup)
anti join rarer_groups using (dataset, analysis, subgroup, age_start, age_end)
where cause != 'lung_cancer'
