-- One row per dataset and pair of files that define their population differently, or per contradiction in them.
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
)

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
    if(datasets.withhold_below is null, faults.description, regexp_replace(faults.description, ' \([^()]*\)', '', 'g'))
        as subject,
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
