-- One row per case of the suites that judge the files and the true counts, with no count in it.
with files as (
    select files.*, names.file_name
    from {{ ref('loaded_files') }} as files
    inner join {{ file_names() }} as names using (file_id)
    where list_has_any(files.roles, ['deaths', 'population'])
),

-- A population counts residents, whatever its file says.
by_residence as (
    select dataset, arg_min(file_name, (place_basis is null, file_name)) as file_name
    from files
    where place_basis = 'residence' or (place_basis is null and list_contains(roles, 'population'))
    group by all
),

by_bridged_race as (
    select dataset, min(file_name) as file_name from files
    where race_basis = 'bridged'
    group by all
),

-- One case per dataset and pair of files that define their population differently, or per contradiction in them.
files_cases as (
    select
        dataset,
        files.file_name || coalesce(' and ' || by_residence.file_name, '') as subject,
        (files.place_basis is not distinct from 'occurrence')::integer as is_by_occurrence
    from files
    left join by_residence using (dataset)
    union all by name
    select
        dataset,
        files.file_name || coalesce(' and ' || by_bridged_race.file_name, '') as subject,
        (files.race_basis = 'single' and by_bridged_race.file_name is not null)::integer as meets_bridged_race
    from files
    left join by_bridged_race using (dataset)
    where files.race_basis is not null
    union all by name
    select dataset, file_name as subject, coalesce(provisional_from, 0) as provisional_from
    from files
    union all by name
    select
        dataset,
        files.file_name as subject,
        (files.format = 'CDC WONDER' and coalesce(datasets.withhold_below, 0) < 10)::integer as lacks_withholding,
        (files.format = 'death records' and datasets.withhold_below is null)::integer as has_unprotected_records
    from files
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    where files.format in ('CDC WONDER', 'death records') and list_contains(files.roles, 'deaths')
    union all by name
    select
        dataset,
        dataset as subject,
        (not bool_or(subgroup = 'all') and count(distinct subgroup) > 1)::integer as lacks_all
    from {{ ref('populations') }}
    where has_deaths
    group by dataset
    union all by name
    select
        dataset,
        -- The counts stand in brackets, and are left out where some are withheld.
        case
            when datasets.withhold_below is null then faults.description
            else regexp_replace(faults.description, ' \([^()]*\)', '', 'g')
        end as subject,
        1 as is_contradictory
    from {{ ref('contradictions') }} as faults
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    union all by name
    select dataset, file_name || ': ' || unread_flaw as subject, 1 as is_contradictory
    from files
    where unread_flaw is not null
    union all by name
    select people.dataset, names.file_name as subject, (count(people.weight) = 0)::integer as is_unweighted
    from {{ loaded('people') }} as people
    inner join {{ file_names() }} as names using (file_id)
    group by people.dataset, names.file_name
    union all by name
    select dataset, unnest(may_overlap) as subject, 1 as may_overlap from {{ ref('loaded_files') }}
    union all by name
    select distinct dataset, array_to_string(assumed_states, ', ') as subject, 1 as is_assumed_american
    from files
    where len(assumed_states) > 0
    union all by name
    select dataset, dataset as subject, 0 as is_contradictory
    from {{ loaded('datasets') }}
),

populations as (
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
),

-- One case per dataset and stage of counting, with the share of deaths lost or gained in it.
conservation_cases as (
    select dataset, subject, {{ share_lost_or_gained('expected', 'found') }} as share_lost_or_gained
    from stages
    group by dataset, subject
)

select 'files' as suite, * from files_cases
union all by name
select 'conservation' as suite, * from conservation_cases
