-- One row per study population and age group that has people, with its lung cancer deaths and their status.
with bands as (
    select bands.*
    from {{ ref('study_bands') }} as bands
    inner join {{ ref('study_populations') }} as studies using (study_id)
    where studies.uses_lung_rate and studies.is_usable
),

parts as (
    select
        bands.study_id, bands.group_start, bands.group_end, cells.population, {{ count_columns('cells') }},
        cells.is_approximate, cells.is_rounded, cells.withheld_share, cells.guessed_share,
        -- Only people whose lung cancer deaths are known are at risk in the observed rate.
        cells.deaths is not null and cells.population is not null and bands.left_out is null as is_observed
    from {{ ref('cells') }} as cells
    inner join bands using (population_id, age_start)
    where cells.cause_list = 'basic' and cells.cause = 'lung_cancer'
),

pooled as (
    select
        study_id,
        group_start as age_start,
        group_end as age_end,
        {{ exact_sum('if(is_observed, deaths, null)') }} as observed_deaths,
        {{ exact_sum('if(is_observed, population, null)') }} as observed_population,
        {{ sum_if_all_known('population') }} as population,
        {{ flags_of_cells('parts') }},
        {{ sum_of_counts('parts', reason_if('count(parts.population) < count(*)', 'no population')) }}
    from parts
    group by study_id, group_start, group_end
    having count(parts.population) > 0
)

select
    pooled.* exclude (reason, is_approximate),
    pooled.is_approximate as has_near_codes,
    -- No method is linear in the lung cancer rate.
    {{ is_wide('pooled') }} as has_wide_ages,
    has_near_codes or has_wide_ages as is_approximate,
    {{ first_reason('pooled.reason', 'cells.lacking', 'cells.left_out') }} as reason,
    cells.lacking is null as is_bounded
from pooled
inner join {{ ref('study_cells') }} as cells using (study_id, age_start)
