with file_rows as (
    select distinct
        dataset, file_id, geo, subgroup, year_start, year_end, sex, age_start, age_end, code_system, cause, deaths
    from {{ ref('input_deaths') }}
),

-- Where a count is suppressed or two files hold it, a plain sum is no measure of what was kept.
loading as (
    select dataset, 'files to cells' as subject, deaths as expected, 0 as found from file_rows
    union all
    select dataset, 'files to cells' as subject, 0 as expected, deaths * files as found
    from {{ ref('source_deaths') }}
    inner join {{ ref('source_causes') }} using (code_id)
),

uneven as (
    select distinct dataset, 'files to cells' as subject
    from {{ ref('source_deaths') }}
    inner join {{ ref('source_causes') }} using (code_id)
    where files > 1 and not files_are_complete
),

totals as (
    select stratum_id, {{ exact_sum('deaths') }} as deaths
    from {{ ref('cell_totals') }}
    group by all
    having bool_and(is_complete) and bool_or(age_start >= 0)
),

listing as (
    select dataset, 'cells to cause list ' || cause_list as subject, deaths as expected, 0 as found
    from totals
    inner join {{ ref('stratum_lists') }} using (stratum_id)
    inner join {{ ref('strata') }} using (stratum_id)
    union all
    select dataset, 'cells to cause list ' || cause_list as subject, 0 as expected, deaths as found
    from {{ ref('harmonized_deaths') }}
    semi join totals using (stratum_id)
    inner join {{ ref('strata') }} using (stratum_id)
),

open_datasets as (
    select dataset from {{ ref('input_datasets') }}
    where withhold_below is null
),

publishing as (
    select dataset, 'cause lists to death_rates' as subject, deaths as expected, 0 as found
    from {{ ref('harmonized_deaths') }}
    inner join {{ ref('place_members') }} using (stratum_id)
    union all
    select dataset, 'cause lists to death_rates' as subject, 0 as expected, deaths as found
    from {{ ref('death_rates') }}
    union all
    select dataset, 'cells to attributable_deaths of ' || analysis as subject, deaths as expected, 0 as found
    from {{ ref('analysis_bands') }}
    inner join {{ ref('result_members') }} using (unit_id)
    inner join (select unit_id, cause_list from {{ ref('analysis_units') }}) as units using (unit_id)
    inner join {{ ref('harmonized_deaths') }} using (stratum_id, cause_list, age_start)
    semi join (select unit_id, age_start as band_start from {{ ref('attributed_cells') }}) as attributed
        using (unit_id, band_start)
    union all
    select
        dataset,
        'cells to attributable_deaths of ' || analysis as subject,
        0 as expected,
        coalesce(deaths, 0) + deaths_not_estimated as found
    from {{ ref('attributable_deaths') }}
),

stages as (
    select * from loading anti join uneven using (dataset, subject)
    union all
    select * from listing
    union all
    select * from publishing semi join open_datasets using (dataset)
)

select
    dataset,
    subject,
    abs({{ exact_sum('coalesce(found, 0) - coalesce(expected, 0)') }})
    / greatest({{ exact_sum('expected') }}, 1) as share_lost_or_gained
from stages
group by all
