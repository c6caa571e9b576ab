with excess as (
    select unit_id, excess_lung_rate as excess from {{ ref('pgw_fractions') }}
    semi join {{ ref('attributed_cells') }} using (unit_id, age_start)
    where cause = 'lung_cancer'
    union all
    select unit_id, raw_impact_ratio as excess from {{ ref('cell_impact_ratios') }}
    semi join {{ ref('attributed_cells') }} using (unit_id, age_start)
)

select
    dataset,
    {{ stratum_label() }} || ', analysis ' || analysis as subject,
    count(*) filter (where excess < 0) as ages_below_never_smokers
from excess
inner join {{ ref('analysis_units') }} using (unit_id)
group by all
