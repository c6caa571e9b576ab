with attributed as (
    select *, cause as own_cause from {{ ref('analysis_causes') }}
)

select
    unit_id,
    band_start as age_start,
    -- A cause that the analysis has no risk or coefficient for joins the remainder.
    coalesce(own_cause, 'other_causes') as cause,
    {{ exact_sum('deaths') }} as deaths,
    coalesce(bool_and(harmonized.is_complete) filter (where own_cause is not null), true)
    and bool_and(totals.is_complete or coalesce(own_cause, 'other_causes') != 'other_causes') as is_complete
from {{ ref('analysis_bands') }}
inner join {{ ref('analysis_units') }} using (unit_id)
inner join {{ ref('harmonized_deaths') }} as harmonized using (stratum_id, cause_list, age_start)
inner join (select stratum_id, age_start, is_complete from {{ ref('cell_totals') }}) as totals
    using (stratum_id, age_start)
left join attributed using (dataset, analysis, sex, cause)
where band_end >= least(youngest, 50)
group by unit_id, band_start, coalesce(own_cause, 'other_causes')
