with gathered as (
    select
        stratum_id,
        age_start,
        age_end,
        max(deaths) filter (where source = 'all_causes') as stated,
        bool_or(is_stated) filter (where source = 'all_causes') as has_total_row,
        bool_or(is_complete) filter (where source = 'all_causes') as stated_is_complete,
        count(deaths) filter (where source = 'other_causes') > 0 as has_remainder,
        count(*) filter (where is_name and source not in ('all_causes', 'other_causes')) > 0 as has_named_parts,
        {{ exact_sum("if(is_name and source != 'all_causes', deaths, null)") }} as named_parts,
        bool_and(is_complete) filter (where source != 'all_causes') as parts_are_complete,
        max(deaths) filter (where not is_name) as coded_parts,
        max(deaths) filter (where is_exhaustive) as exhaustive,
        bool_or(is_complete) filter (where is_exhaustive) as exhaustive_is_complete,
        max(deaths) filter (where source != 'all_causes') as largest_part,
        bool_and(spans_band) as spans_band
    from {{ ref('source_totals') }}
    group by all
),

chosen as (
    select
        *,
        case
            -- A total whose row is absent beside deaths from its parts is missing, not zero.
            when stated is not null and (has_total_row or coalesce(largest_part, 0) = 0) then 'stated'
            when has_remainder then 'remainder'
            when exhaustive is not null then 'codes'
        end as origin
    from gathered
)

select
    stratum_id,
    age_start,
    age_end,
    case origin
        when 'stated' then stated
        when 'remainder' then named_parts + if(has_named_parts, 0, coalesce(coded_parts, 0))
        when 'codes' then exhaustive
    end as deaths,
    case origin
        when 'stated' then stated_is_complete
        when 'remainder' then parts_are_complete
        when 'codes' then exhaustive_is_complete
        else false
    end as is_complete,
    spans_band
from chosen
