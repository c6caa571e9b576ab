-- One row per published figure and each real dataset and analysis of the same kind.
with figures as (
    select
        *,
        -- The tests of the age curves, and never smokers' deaths, come from no analysis.
        not(starts_with(measure, 'p_') or measure = 'never_smoker_lung_deaths') as needs_analysis
    from {{ ref('published_figures') }}
),

analyses as (
    select * from {{ ref('analyses') }}
    where status = 'ran'
),

real_datasets as (
    select dataset from {{ loaded('datasets') }}
    where not is_synthetic
)

select
    figures.*, real_datasets.*, analyses.analysis,
    analyses.year_start as first_year,
    analyses.year_end as last_year
from figures
cross join real_datasets
inner join analyses using (dataset)
inner join {{ ref('analysis_settings') }} as settings using (dataset, analysis)
where
    figures.needs_analysis
    and coalesce(figures.method, analyses.method) = analyses.method
    and (
        figures.setting is null
        or figures.setting = if(figures.measure = 'coefficient', analyses.model, analyses.cause_list)
    )
    and (figures.method is null or not settings.takes_supplied_ratios or figures.detail = analyses.reference)
    and (figures.lag_years is null or figures.lag_years = analyses.lag_years)
    and (figures.former_smokers is null or figures.former_smokers = analyses.former_smokers)
union all by name
select figures.*, real_datasets.*
from figures
cross join real_datasets
where not figures.needs_analysis
