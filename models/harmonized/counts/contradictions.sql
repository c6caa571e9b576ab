-- One row per population and band whose causes add up to more than all causes, or that has two counts for a cause.
with totals as (
    select * from {{ ref('all_cause_deaths') }}
),

tabulated as (
    select * from {{ ref('tabulation_totals') }}
    where tabulation != 'all_causes'
),

parts as (
    select population_id, age_start, if(is_name, tabulation, 'the coded causes') as part, deaths from tabulated
    union all
    select population_id, age_start, 'the causes of the list ' || cause_list as part, named_deaths as deaths
    from {{ ref('other_deaths') }}
    union all
    select population_id, age_start, 'other_causes and the named causes' as part, {{ exact_sum('deaths') }} as deaths
    from tabulated
    where is_name
    group by population_id, age_start
    having bool_or(tabulation = 'other_causes')
),

faults as (
    select
        population_id,
        age_start,
        parts.part || ' (' || {{ count_label('parts.deaths') }} || ') exceeds the total of all causes ('
        || {{ count_label('totals.deaths') }} || ')' as fault,
        length(parts.part) as priority
    from parts
    inner join totals using (population_id, age_start)
    where totals.reason is null and {{ exceeds('parts.deaths', 'totals.deaths') }}
    union all
    select
        counted.population_id,
        counted.age_start,
        'the counts of ' || causes.cause || ' disagree (' || {{ count_label('counted.lowest_exact_count') }}
        || ' and ' || {{ count_label('counted.deaths') }} || ')' as fault,
        1000 as priority
    from {{ ref('cause_deaths') }} as counted
    inner join {{ ref('list_causes') }} as causes using (cause_id)
    where {{ exceeds('counted.deaths', 'counted.lowest_exact_count') }}
),

files as (
    select population_id, string_agg(distinct files.file_name, ' and ' order by files.file_name) as names
    from {{ ref('tabulations') }}
    semi join faults using (population_id)
    inner join {{ file_names() }} as files using (file_id)
    group by all
),

-- Populations whose deaths all come from publishers, with totals and parts in one file: the user cannot mend those.
as_published as (
    select population_id
    from {{ ref('tabulations') }}
    semi join faults using (population_id)
    inner join {{ ref('loaded_files') }} as loaded using (file_id)
    group by population_id
    having
        not bool_or(loaded.format = 'plain' or loaded.format like '% table')
        and list_has_any(
            list(file_id) filter (where tabulation = 'all_causes'),
            list(file_id) filter (where tabulation != 'all_causes')
        )
)

select
    population_id,
    populations.dataset,
    age_start,
    totals.age_end,
    population_id in (select as_published.population_id from as_published) as is_publishers_flaw,
    files.names || ': for ' || {{ cell_label() }} || ', ' || faults.fault as description
from faults
inner join totals using (population_id, age_start)
inner join {{ ref('populations') }} as populations using (population_id)
inner join files using (population_id)
qualify row_number() over (partition by population_id, age_start order by faults.priority, faults.fault) = 1
