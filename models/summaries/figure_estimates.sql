with figures as (
    select * from {{ ref('figure_analyses') }}
),

-- A "USA" made of a few states is not the paper's population; one without DC is.
results as (
    select * from {{ ref('results') }}
    where subgroup = 'all' and members_present >= 0.95 * members_total
),

periods as (
    select figure_id, dataset, analysis, result_id, results.year_end - results.year_start + 1 as years
    from figures
    inner join results using (dataset, analysis, geo, sex)
    where results.year_start >= figures.year_start and results.year_end <= figures.year_end
    qualify sum(years) over (partition by figure_id, dataset, analysis) = figures.year_end - figures.year_start + 1
),

attributed as (
    select
        figure_id, dataset, analysis,
        min(by_age.age_start) as age_start,
        max(by_age.age_end) as age_end,
        {{ exact_sum('attributable_deaths') }}
        / nullif(if(measure = 'attributable_fraction', {{ exact_sum('deaths') }}, year_end - year_start + 1), 0)
            as value,
        least({{ exact_sum('deaths') }}, {{ exact_sum('lung_basis') }} / count(distinct by_age.cause)) as basis_deaths,
        bool_and(is_complete) as is_complete
    from figures
    inner join periods using (figure_id, dataset, analysis)
    inner join {{ ref('results_by_age') }} as by_age using (result_id)
    where
        measure in ('attributable_fraction', 'annual_attributable_deaths')
        and figures.cause in ('all_causes', by_age.cause)
        and {{ ages_within('by_age', 'figures') }}
    group by figure_id, dataset, analysis, measure, year_start, year_end
),

coefficients as (
    select figure_id, dataset, analysis, age_start, age_end, coefficient as value, true as is_complete
    from figures
    inner join {{ ref('pgw_slopes') }} using (dataset, analysis, sex, cause, age_start, age_end)
    semi join periods using (figure_id, dataset, analysis)
    where measure = 'coefficient' and subgroup = 'all' and first_year = year_start and last_year = year_end
),

geography as (
    select
        dataset, analysis, year_start, year_end, sex, subgroup, age_start, age_end, is_complete,
        'gap_share' as measure, comparison as detail, share_explained as value
    from {{ ref('regional_gaps') }}
    union all
    select
        dataset, analysis, year_start, year_end, sex, subgroup, age_start, age_end, is_complete,
        'variance_explained' as measure, geo_level as detail, variance_explained as value
    from {{ ref('variance_explained') }}
),

sex_tests as (
    unpivot {{ ref('gompertz_sex_differences') }}
    on p_intercept, p_age, p_age_squared into name measure value value
),

fitted_ages as (
    select dataset, geo, subgroup, year_start, year_end, max(age_start) as age_start, min(age_end) as age_end
    from {{ ref('gompertz_fits') }}
    group by all
)

select * from attributed
union all by name
select * from coefficients
union all by name
select figure_id, dataset, analysis, geography.age_start, geography.age_end, value, is_complete
from figures
inner join geography using (dataset, analysis, measure, detail, year_start, year_end, sex)
semi join periods using (figure_id, dataset, analysis)
where subgroup = 'all'
union all by name
select figure_id, dataset, analysis, age_start, ratios.age_end, impact_ratio as value, is_complete
from figures
inner join {{ ref('impact_ratios') }} as ratios using (dataset, analysis, geo, year_start, year_end, sex, age_start)
where measure = 'impact_ratio' and subgroup = 'all'
union all by name
select figure_id, dataset, fitted_ages.age_start, fitted_ages.age_end, value, is_complete
from figures
inner join sex_tests using (dataset, measure, geo, year_start, year_end)
inner join fitted_ages using (dataset, geo, subgroup, year_start, year_end)
where subgroup = 'all' and is_complete
union all by name
select
    figure_id, dataset,
    min(cells.age_start) as age_start,
    max(cells.age_end) as age_end,
    {{ exact_sum('never_smoker_lung_deaths') }} as value,
    true as is_complete
from figures
inner join {{ ref('never_smoker_cells') }} as cells using (dataset, geo, year_start, year_end, sex)
where
    measure = 'never_smoker_lung_deaths'
    and subgroup = 'all'
    and reference = setting
    and {{ ages_within('cells', 'figures') }}
group by figure_id, dataset
