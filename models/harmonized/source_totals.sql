with summed as (
    select
        stratum_id,
        source,
        age_start,
        {{ exact_sum('deaths') }} as deaths,
        bool_and(is_complete) as rows_are_complete,
        true as is_stated
    from {{ ref('source_deaths') }}
    inner join {{ ref('source_causes') }} using (code_id)
    group by all
),

sources as (
    select
        stratum_id,
        source,
        bool_and(code_system = 'name') as is_name,
        bool_or(covers_all_causes) as covers_all_causes
    from {{ ref('stratum_sources') }}
    group by all
),

cells as (
    select
        stratum_id, source, age_start, age_end, is_name, covers_all_causes, spans_band,
        coalesce(is_stated, false) as is_stated,
        case when is_stated then deaths when absent_is_zero then 0 end as deaths,
        spans_band and coalesce(rows_are_complete, absent_is_zero) and (absent_is_zero or is_name) as is_complete
    from {{ ref('cell_coverage') }}
    inner join sources using (stratum_id, source)
    left join summed using (stratum_id, source, age_start)
),

stated_totals as (
    select stratum_id, age_start, deaths as total from cells
    where source = 'all_causes' and is_complete
),

-- Codes that fall well short of a stated total are a selection of causes, whatever their range.
selections as (
    select stratum_id, source, true as is_selection
    from cells
    inner join stated_totals using (stratum_id, age_start)
    group by all
    having bool_and(is_complete) and {{ exact_sum('deaths') }} < 0.99 * {{ exact_sum('total') }}
)

select
    cells.* exclude (covers_all_causes),
    covers_all_causes and is_selection is null as is_exhaustive
from cells
left join selections using (stratum_id, source)
