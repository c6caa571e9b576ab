-- One row per study population, age group and cause. A cause with no risk or coefficient joins `other_causes`.
-- `deaths` are those that can be estimated, while the bounds hold the deaths left out too.
{% set more_than_any_count = 1e10 %}

with studies as (
    select * from {{ ref('study_populations') }}
),

totals as (
    select * from {{ ref('study_cells') }}
),

unattributed as (
    select * from {{ ref('unattributed_causes') }}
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

listed as (
    select
        bands.study_id,
        bands.group_start as age_start,
        if(whole.cause is null, coalesce(counted_apart.cause, 'other_causes'), 'not_attributed') as cause,
        if(bands.left_out is null, cells.deaths, null) as deaths,
        if(bands.left_out is null, null, cells.deaths) as deaths_left_out,
        cells.deaths_at_least,
        cells.deaths_at_most,
        {{ flags_of('cells') }},
        cells.guessed_share
    from {{ ref('cells') }} as cells
    inner join bands using (population_id, cause_list, age_start)
    left join {{ ref('analysis_causes') }} as counted_apart using (dataset, analysis, sex, cause)
    left join (
        select * from unattributed
        where is_whole_cause
    ) as whole using (dataset, analysis, sex, cause)
),

-- The other entries of `not_attributed` are counted apart, and move out of the cause that holds them.
moved as (
    select
        bands.study_id,
        bands.group_start as age_start,
        if(bands.has_causes, unattributed.cause, 'other_causes') as cause,
        if(bands.left_out is null, cells.deaths, null) as deaths,
        if(bands.left_out is null, null, cells.deaths) as deaths_left_out,
        coalesce(cells.deaths_at_least, 0) as deaths_at_least,
        cells.deaths_at_most,
        if(cells.cause is null, 'missing', cells.reason) as reason,
        cells.is_approximate, cells.is_rounded, cells.withheld_share, cells.guessed_share
    from bands
    inner join unattributed using (dataset, analysis, sex)
    inner join {{ ref('pooled_populations') }} as populations using (population_id)
    left join (
        select * from {{ ref('cells') }}
        where starts_with(cause_list, {{ list_of_entry("''") }})
    ) as cells
        on
            bands.population_id = cells.population_id
            and bands.age_start = cells.age_start
            and cells.cause_list = {{ list_of_entry('unattributed.entry') }}
            and cells.cause != 'other_causes'
    where not unattributed.is_whole_cause and not (unattributed.is_covid and populations.year_end < 2020)
),

parts as (
    select * from listed
    union all by name
    select * replace ('not_attributed' as cause) from moved
    union all by name
    select
        * replace (
            -deaths as deaths,
            -deaths_left_out as deaths_left_out,
            -coalesce(deaths_at_most, {{ more_than_any_count }}) as deaths_at_least,
            -deaths_at_least as deaths_at_most
        )
    from moved
),

summed as (
    select
        study_id, age_start, cause, {{ exact_sum('deaths_left_out') }} as deaths_left_out,
        {{ flags_of_cells('parts') }},
        {{ sum_of_counts('parts') }}
    from parts
    group by study_id, age_start, cause
),

pooled as (
    select
        * replace (
            {% for count in ['deaths', 'deaths_at_least', 'deaths_at_most'] %}
                {{ at_least_zero(count) }} as {{ count }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from summed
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
