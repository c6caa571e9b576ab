-- One row per published figure and each dataset and analysis that covers the same place, years and sex.
{% set flags = 'ours.incomplete_reason as reason, ours.is_approximate, ours.is_rounded' %}

with figures as (
    select * from {{ ref('figure_analyses') }}
),

-- A "USA" that lacks a state is not the paper's population. One without DC is, since papers often leave it out.
estimates as (
    select *, list_contains(list_concat(places_missing, places_excluded), 'DC') as lacks_dc
    from {{ ref('estimates') }}
    where subgroup = 'all' and (members_present = members_total or (members_present = members_total - 1 and lacks_dc))
),

-- Our estimates must fill the figure's years, for each of its sexes.
periods as (
    select figures.figure_id, dataset, analysis, estimates.estimate_id
    from figures
    inner join estimates using (dataset, analysis, geo)
    where
        figures.sex in (estimates.sex, 'both')
        and estimates.year_start >= figures.year_start
        and estimates.year_end <= figures.year_end
    qualify
        sum(estimates.year_end - estimates.year_start + 1) over (partition by figures.figure_id, dataset, analysis)
        = (figures.year_end - figures.year_start + 1) * if(figures.sex = 'both', 2, 1)
),

attributed as (
    select
        figure_id, dataset, analysis,
        min(by_age.age_start) as age_start,
        max(by_age.age_end) as age_end,
        {{ exact_sum('by_age.attributable_deaths') }} / if(
            figures.measure = 'attributable_fraction',
            nullif({{ exact_sum('by_age.deaths') }}, 0),
            figures.year_end - figures.year_start + 1
        ) as value,
        {{ flags_of_all('by_age') }}
    from figures
    inner join periods using (figure_id, dataset, analysis)
    inner join {{ ref('estimates_by_age') }} as by_age using (estimate_id)
    where
        figures.measure in ('attributable_fraction', 'annual_attributable_deaths')
        and figures.cause in ('all_causes', by_age.cause)
        and {{ ages_within('by_age', 'figures') }}
    group by figure_id, dataset, analysis, figures.measure, figures.year_start, figures.year_end
),

coefficients as (
    select figure_id, dataset, analysis, age_start, age_end, slopes.coefficient as value
    from figures
    inner join {{ ref('pgw_slopes') }} as slopes using (dataset, analysis, sex, cause, age_start, age_end)
    semi join periods using (figure_id, dataset, analysis)
    where
        figures.measure = 'coefficient'
        and slopes.subgroup = 'all'
        and figures.first_year = figures.year_start
        and figures.last_year = figures.year_end
),

across_places as (
    select *, 'gap_share' as measure, comparison as detail, share_explained as value
    from {{ ref('regional_gaps') }}
    union all by name
    select *, 'variance_explained' as measure, geo_level as detail, variance_explained as value
    from {{ ref('variance_explained') }}
),

geography as (
    select figure_id, dataset, analysis, ours.age_start, ours.age_end, ours.value, {{ flags }}
    from figures
    inner join across_places as ours using (dataset, analysis, measure, detail, year_start, year_end, sex)
    semi join periods using (figure_id, dataset, analysis)
    where ours.subgroup = 'all'
),

impact_ratios as (
    select figures.figure_id, dataset, analysis, age_start, ours.age_end, ours.impact_ratio as value, {{ flags }}
    from figures
    inner join {{ ref('impact_ratios') }} as ours using (dataset, analysis, geo, year_start, year_end, sex, age_start)
    where figures.measure = 'impact_ratio' and ours.subgroup = 'all'
),

p_values as (
    unpivot {{ ref('gompertz_sex_differences') }}
    on p_intercept, p_age, p_age_squared into name measure value value
),

fitted_ages as (
    select dataset, geo, subgroup, year_start, year_end, max(age_start) as age_start, min(age_end) as age_end
    from {{ ref('gompertz_fits') }}
    group by all
),

sex_tests as (
    select figures.figure_id, dataset, fitted_ages.age_start, fitted_ages.age_end, ours.value, {{ flags }}
    from figures
    inner join p_values as ours using (dataset, measure, geo, year_start, year_end)
    inner join fitted_ages using (dataset, geo, subgroup, year_start, year_end)
    where subgroup = 'all' and ours.is_complete
),

never_smokers as (
    select
        figures.figure_id, dataset,
        min(cells.age_start) as age_start,
        max(coalesce(cells.age_end, {{ open_age() }})) as age_end,
        {{ exact_sum('cells.never_smoker_lung_deaths') }} as value,
        bool_or(cells.is_approximate) as is_approximate
    from figures
    inner join {{ ref('never_smoker_lung_deaths') }} as cells using (dataset, geo, year_start, year_end, sex)
    where
        figures.measure = 'never_smoker_lung_deaths'
        and cells.subgroup = 'all'
        and cells.reference = figures.setting
        and cells.age_start >= figures.age_start
        and coalesce(cells.age_end, {{ open_age() }}) <= figures.age_end
    group by figures.figure_id, dataset
),

-- Our value for each figure, in each dataset and analysis that covers its population.
our_values as (
    {% for kind in ['attributed', 'coefficients', 'geography', 'impact_ratios', 'sex_tests', 'never_smokers'] %}
        select * from {{ kind }}
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
),

compared as (
    select
        figures.*,
        value as our_value,
        value - published_value as difference,
        our_values.age_start as our_age_start,
        nullif(our_values.age_end, {{ open_age() }}) as our_age_end,
        {{ flags_of('our_values') }}
    from figures
    inner join our_values using (figure_id, dataset)
    where figures.analysis is not distinct from our_values.analysis and value is not null
)

select
    figure_id::integer as figure_id,
    source,
    measure,
    detail,
    dataset,
    analysis,
    geo,
    year_start,
    year_end,
    sex,
    cause,
    {{ mart_ages() }},
    published_value,
    published_lower,
    published_upper,
    our_value,
    difference,
    our_age_start::integer as our_age_start,
    our_age_end::integer as our_age_end,
    our_age_start = age_start and coalesce(our_age_end, {{ open_age() }}) = age_end as is_same_ages,
    {{ flag_columns() }}
from compared
