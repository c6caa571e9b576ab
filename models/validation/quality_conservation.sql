-- One row per dataset and stage, with the share of deaths lost or gained in it.
with populations as (
    select * from {{ ref('populations') }}
),

in_files as (
    select series_id, {{ exact_sum('deaths') }} as deaths
    from {{ loaded('deaths') }}
    anti join {{ ref('repeated_rows') }} using (row_id)
    group by series_id
),

loading as (
    select series.dataset, 'files to cells' as subject, in_files.deaths as expected, 0 as found
    from in_files
    inner join {{ ref('death_series') }} as series using (series_id)
    union all
    select populations.dataset, 'files to cells' as subject, 0 as expected, totals.deaths as found
    from {{ ref('tabulation_totals') }} as totals
    inner join populations using (population_id)
),

exactly_counted as (
    select population_id
    from {{ ref('all_cause_deaths') }}
    group by all
    having min(reason) is null and bool_or(age_start >= 0)
),

in_cells as (
    select population_id, cause_list, age_start, {{ exact_sum('deaths') }} as deaths
    from {{ ref('cells') }}
    group by population_id, cause_list, age_start
),

listing as (
    select
        population_id,
        others.cause_list,
        -- Parts may exceed their total in the files, by rounding or by a fault that is reported as theirs.
        greatest(totals.deaths, others.named_deaths) as expected,
        0 as found
    from {{ ref('all_cause_deaths') }} as totals
    inner join {{ ref('other_deaths') }} as others using (population_id, age_start)
    union all
    select population_id, cause_list, 0 as expected, deaths as found from in_cells
    where cause_list != ''
),

publishing as (
    select parts.dataset, 'cause lists to death_rates' as subject, in_cells.deaths as expected, 0 as found
    from in_cells
    inner join {{ ref('area_parts') }} as parts using (population_id)
    where in_cells.cause_list != ''
    union all
    select dataset, 'cause lists to death_rates' as subject, 0 as expected, {{ exact_sum('deaths') }} as found
    from {{ ref('death_rates') }}
    group by dataset
    union all
    select
        estimates.dataset,
        'cells to attributable_deaths of ' || estimates.analysis as subject,
        in_cells.deaths as expected,
        0 as found
    from {{ ref('study_bands') }} as bands
    inner join {{ ref('estimate_parts') }} using (study_id)
    inner join {{ ref('estimates') }} as estimates using (estimate_id)
    inner join in_cells using (population_id, age_start)
    where
        bands.group_start >= estimates.youngest
        and bands.group_end <= estimates.oldest
        and in_cells.cause_list = if(bands.has_causes and not estimates.is_all_cause, estimates.cause_list, '')
    union all
    select
        dataset,
        'cells to attributable_deaths of ' || analysis as subject,
        0 as expected,
        coalesce(deaths, 0) + deaths_not_estimated as found
    from {{ ref('attributable_deaths') }}
    union all
    select dataset, 'deaths_left_out of ' || analysis as subject, deaths_not_estimated as expected, 0 as found
    from {{ ref('attributable_deaths') }}
    union all
    select dataset, 'deaths_left_out of ' || analysis as subject, 0 as expected, deaths as found
    from {{ ref('deaths_left_out') }}
),

stages as (
    select * from loading
    union all
    select populations.dataset, 'cells to cause list ' || listing.cause_list as subject, listing.expected, listing.found
    from listing
    semi join exactly_counted using (population_id)
    inner join populations using (population_id)
    union all
    select publishing.*
    from publishing
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    where datasets.withhold_below is null
)

select
    dataset,
    subject,
    abs({{ exact_sum('coalesce(found, 0) - coalesce(expected, 0)') }})
    / greatest({{ exact_sum('expected') }}, 1) as share_lost_or_gained
from stages
group by dataset, subject
