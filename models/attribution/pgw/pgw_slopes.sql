-- One row per analysis, subgroup, sex, cause and age group, with its fitted or published coefficient.
-- The linter cannot parse the two-argument lambdas of `weighted_vector_sum`. -- noqa: disable=PRS
{% set fit = 'dataset, analysis, subgroup, sex, cause' %}

with estimates as (
    select {{ fit }}, estimate.*, list_avg(estimate.left_out) as mean_change, len(estimate.left_out) as place_groups
    from (select *, unnest(estimates) as estimate from {{ ref('pgw_regressions') }}) as regressions
),

fitted as (
    select
        {{ fit }}, age_start, age_end, coefficient,
        loadings as model_loadings,
        -- The jackknife's variance is (n - 1) / n times the sum of the squared departures from their mean.
        list_transform(left_out, lambda x: (x - mean_change) * sqrt((place_groups - 1) / place_groups))
            as jackknife_loadings
    from estimates
),

published as (
    select
        dataset, analyses.analysis, 'all' as subgroup, sets.sex, sets.cause, sets.age_start, sets.age_end,
        sets.coefficient,
        if(sets.relative_error > 0, [sets.coefficient * sets.relative_error], null) as model_loadings
    from {{ ref('analysis_runs') }} as analyses
    inner join {{ reference_sets('coefficients') }} as sets using (dataset)
    where sets.set_name = analyses.coefficients and sets.cause != 'lung_cancer'
),

slopes as (
    select * from fitted
    union all by name
    select * from published
)

select * from slopes
union all by name
select
    {{ fit }},
    85 as age_start,
    {{ open_age() }} as age_end,
    {{ mean_slope_from_70() }} as coefficient,
    {{ weighted_vector_sum('model_loadings', years_from_70() ~ ' / 15', 'slopes.age_start') }} as model_loadings,
    {{ weighted_vector_sum('jackknife_loadings', years_from_70() ~ ' / 15', 'slopes.age_start') }} as jackknife_loadings
from slopes
group by {{ fit }}
having {{ has_slopes_from_70() }}
