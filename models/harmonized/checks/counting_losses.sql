-- One row per dataset and stage of counting, with the share of deaths lost or gained in it.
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
    select population_id, cause_list, {{ exact_sum('deaths') }} as deaths
    from {{ ref('counted_cells') }}
    group by population_id, cause_list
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

stages as (
    select * from loading
    union all
    select populations.dataset, 'cells to cause list ' || listing.cause_list as subject, listing.expected, listing.found
    from listing
    semi join exactly_counted using (population_id)
    inner join populations using (population_id)
)

select dataset, subject, {{ share_lost_or_gained('expected', 'found') }} as share_lost_or_gained
from stages
group by dataset, subject
