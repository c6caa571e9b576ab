-- One row per estimated cell, cause and uncertain parameter, with how far the parameter moves the cell's attributable
-- deaths: by one standard error, or by one unit where `error_loadings` gives the errors. This is the delta method.
with causes as (
    select distinct dataset, cause_list, cause, cause_id from {{ ref('cause_totals') }}
),

cells as (
    select study_id, cells.age_start, cause, causes.cause_id, cells.deaths, cells.attributable_deaths
    from {{ ref('attributed_cells') }} as cells
    inner join {{ ref('study_populations') }} using (study_id)
    inner join causes using (dataset, cause_list, cause)
    where cells.attributable_deaths is not null and not cells.is_rerun
),

methods as (
    {{ of_all_methods('_errors') }}
)

-- Each count of deaths is Poisson.
select
    study_id, age_start, cause_id, 'chance' as kind,
    {{ count_parameter('study_id', 'age_start', 'cause') }} as parameter,
    coalesce({{ ratio('attributable_deaths', 'sqrt(deaths)') }}, 0) as attributable_change,
    sqrt(deaths) as deaths_change
from cells
union all
select
    study_id, age_start, cells.cause_id, methods.kind, methods.parameter,
    cells.deaths * methods.fraction_change as attributable_change,
    0 as deaths_change
from methods
inner join cells using (study_id, age_start, cause)
where attributable_change != 0
