-- One row per study population, age group and cause. A cause with no risk or coefficient joins `other_causes`.
-- `deaths` are those that can be estimated, while the bounds hold the deaths left out too.
with studies as (
    select * from {{ ref('study_populations') }}
),

totals as (
    select * from {{ ref('study_cells') }}
),

bands as (
    select
        bands.*, studies.dataset, studies.analysis, studies.sex,
        -- The deaths of a population that lacks the analysis's causes are all taken as other causes.
        if(bands.has_causes and not studies.is_all_cause, studies.cause_list, '') as cause_list
    from {{ ref('study_bands') }} as bands
    inner join studies using (study_id)
    -- A regression uses ages from 50, whatever the ages of its results.
    where bands.group_end >= least(studies.youngest, 50)
),

parts as (
    select
        bands.study_id,
        bands.group_start as age_start,
        coalesce(counted_apart.cause, 'other_causes') as cause,
        if(bands.left_out is null, cells.deaths, null) as deaths,
        if(bands.left_out is null, null, cells.deaths) as deaths_left_out,
        cells.deaths_at_least,
        cells.deaths_at_most,
        {{ flags_of('cells') }},
        cells.guessed_share
    from {{ ref('cells') }} as cells
    inner join bands using (population_id, cause_list, age_start)
    left join {{ ref('analysis_causes') }} as counted_apart using (dataset, analysis, sex, cause)
),

pooled as (
    select
        study_id, age_start, cause, {{ exact_sum('deaths_left_out') }} as deaths_left_out,
        {{ flags_of_cells('parts') }},
        {{ sum_of_counts('parts') }}
    from parts
    group by study_id, age_start, cause
),

named as (
    select study_id, age_start, {{ sum_of_counts('pooled') }}
    from pooled
    where cause != 'other_causes'
    group by study_id, age_start
)

select
    pooled.* exclude (deaths_at_least, deaths_at_most, reason),
    pooled.deaths_at_least,
    if(totals.lacking is null, pooled.deaths_at_most, null) as deaths_at_most,
    {{ first_reason('pooled.reason', 'totals.lacking') }} as reason
from pooled
inner join totals using (study_id, age_start)
where pooled.cause != 'other_causes'
union all
select
    pooled.* exclude (deaths_at_least, deaths_at_most, reason),
    {{ status_of_remainder('totals', 'named') }}
from pooled
inner join totals using (study_id, age_start)
left join named using (study_id, age_start)
where pooled.cause = 'other_causes'
