-- One row per cell and cause of a regression in the data's own periods, which `pgw_refits` pools in other ways.
with bands as (
    select
        bands.population_id, bands.age_start, bands.group_start, bands.group_end, studies.analysis, studies.cause_list
    from {{ ref('study_bands') }} as bands
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where
        studies.model is not null
        and studies.sensitivity
        -- These counts still hold the deaths that `not_attributed` takes out of the fit.
        and len(studies.not_attributed) = 0
        and not studies.is_rerun
        and studies.is_finest
        and bands.left_out is null
        and bands.group_start >= 50
        and bands.group_end <= 84
),

counts as (
    select
        bands.analysis, population_id, cells.cause,
        bands.group_start as age_start,
        bands.group_end as age_end,
        {{ exact_sum('cells.deaths') }} as deaths,
        {{ exact_sum('cells.population') }} as population
    from {{ ref('cells') }} as cells
    inner join bands using (population_id, cause_list, age_start)
    group by bands.analysis, population_id, cells.cause, bands.group_start, bands.group_end
    having coalesce(min(cells.reason), 'unknown age') = 'unknown age'
)

select
    {{ population_key('populations') }}, analysis, causes.cause, age_start, causes.age_end, causes.deaths,
    causes.population,
    lung.deaths as lung_deaths
from counts as causes
inner join counts as lung using (analysis, population_id, age_start)
inner join {{ ref('pooled_populations') }} as populations using (population_id)
where lung.cause = 'lung_cancer' and causes.cause != 'lung_cancer' and causes.population > 0
