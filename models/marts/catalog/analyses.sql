-- One row per dataset and analysis, with its settings and whether it ran.
with spans as (
    select dataset, analysis, youngest, oldest, min(year_start) as first_year, max(year_end) as last_year
    from {{ ref('estimates') }}
    group by all
),

notes as (
    select dataset, analysis, string_agg(note, '; ' order by position) as notes
    from {{ ref('analysis_notes') }}
    group by all
),

own_sets as (
    select dataset, set_name from {{ loaded('reference_rates') }}
    union
    select dataset, set_name from {{ loaded('impact_ratios') }}
),

own_risks as (
    select distinct dataset, set_name from {{ loaded('relative_risks') }}
)

select
    dataset,
    analysis,
    method,
    if(reason is null, 'ran', 'skipped') as status,
    reason,
    notes,
    case
        when
            (reference = 'cps2' and (dataset, reference) not in (from own_sets))
            or (starts_with(relative_risks, 'peto_lopez') and (dataset, relative_risks) not in (from own_risks))
            then 'The CPS-II figures of this method come from a secondary source, not from Peto et al. (1992).'
    end as caveat,
    is_named,
    is_synthetic,
    first_year as year_start,
    last_year as year_end,
    {{ mart_ages('youngest', 'oldest') }},
    nullif(array_to_string(subgroups, ', '), '') as subgroups,
    nullif(array_to_string(excluded, ', '), '') as excluded,
    nullif(array_to_string(not_attributed, ', '), '') as not_attributed,
    period_years,
    cause_list,
    coefficients,
    model,
    never_smokers,
    relative_risks,
    lag_years,
    former_smokers,
    cigarettes_per_day,
    reference,
    adjust_old_ages,
    excess_risk_share,
    lung_rates,
    standard_population,
    forecast_note
from {{ ref('analysis_settings') }}
inner join {{ loaded('datasets') }} using (dataset)
left join spans using (dataset, analysis)
left join {{ ref('skip_reasons') }} using (dataset, analysis)
left join notes using (dataset, analysis)
left join {{ ref('forecast_notes') }} using (dataset, analysis)
