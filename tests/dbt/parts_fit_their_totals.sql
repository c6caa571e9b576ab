with totals as (
    select stratum_id, age_start, age_end, deaths as total from {{ ref('cell_totals') }}
    where is_complete
),

parts as (
    select stratum_id, age_start, if(is_name, source, 'the coded causes') as part, deaths
    from {{ ref('source_totals') }}
    where source != 'all_causes'
    union all
    select stratum_id, age_start, 'the causes of the list ' || cause_list as part, {{ exact_sum('deaths') }} as deaths
    from {{ ref('cause_deaths') }}
    group by stratum_id, age_start, cause_list
    union all
    select stratum_id, age_start, 'other_causes and the named causes' as part, {{ exact_sum('deaths') }} as deaths
    from {{ ref('source_totals') }}
    where is_name and source != 'all_causes'
    group by stratum_id, age_start
    having bool_or(source = 'other_causes')
),

faults as (
    select
        stratum_id,
        age_start,
        age_end,
        part || ' (' || {{ count_label('deaths') }} || ') exceeds the total of all causes ('
        || {{ count_label('total') }} || ')' as fault
    from parts
    inner join totals using (stratum_id, age_start)
    where {{ exceeds('deaths', 'total') }}
    qualify row_number() over (partition by stratum_id, age_start order by length(part), part) = 1
    union all
    select
        stratum_id,
        age_start,
        age_end,
        'the counts of ' || min(cause) || ' disagree (' || {{ count_label('arg_min(lowest_complete, cause)') }}
        || ' and ' || {{ count_label('arg_min(counted.deaths, cause)') }} || ')' as fault
    from {{ ref('cause_deaths') }} as counted
    inner join {{ ref('cell_totals') }} using (stratum_id, age_start)
    where {{ exceeds('counted.deaths', 'lowest_complete') }}
    group by stratum_id, age_start, age_end
),

files as (
    select stratum_id, string_agg(distinct file_name, ' and ' order by file_name) as file_names
    from {{ ref('stratum_sources') }}
    inner join {{ ref('file_names') }} using (file_id)
    semi join faults using (stratum_id)
    group by all
),

problems as (
    select file_names || ': for ' || {{ cell_label() }} || ', ' || fault || '. Check these counts.' as message
    from faults
    inner join {{ ref('strata') }} using (stratum_id)
    inner join files using (stratum_id)
)

{{ stop_on('problems') }}
