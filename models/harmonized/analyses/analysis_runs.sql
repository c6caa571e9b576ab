-- One row per analysis, and per rerun of it with one choice changed, for the mart `sensitivity`.
-- A refit's own choices change only its coefficients, and are in `pgw_refits` instead.
with analyses as (
    select * from {{ ref('analysis_settings') }}
),

varied as (
    select * from analyses
    where sensitivity
),

set_lists as (
    select * from {{ ref('set_lists') }}
    qualify row_number() over (partition by dataset, set_name, is_pgw order by preference) = 1
),

dose_sets as (
    select distinct dataset, set_name from {{ ref('risk_sets') }}
    where cigarettes_per_day is not null
),

never_smoker_sets as (
    select distinct dataset, set_name from {{ ref('never_smoker_rates') }}
),

lags as (
    select unnest([0, 10, 20]) as years
),

doses as (
    select unnest({{ other_doses() }}) as cigarettes
),

reruns as (
    select varied.* replace (sets.set_name as never_smokers), 'never_smokers' as choice, sets.set_name as alternative
    from varied
    inner join never_smoker_sets as sets using (dataset)
    where
        varied.method in ('pgw', 'impact_ratio')
        and varied.uses_lung_rate
        and sets.set_name is distinct from varied.never_smokers
    union all by name
    select
        varied.* replace (sets.set_name as coefficients, sets.cause_list as cause_list, null as model),
        'coefficients' as choice,
        sets.set_name as alternative
    from varied
    inner join set_lists as sets using (dataset)
    where varied.method = 'pgw' and sets.is_pgw and sets.set_name is distinct from varied.coefficients
    union all by name
    select
        varied.* replace (sets.set_name as relative_risks, sets.cause_list as cause_list, null as cigarettes_per_day),
        'relative_risks' as choice,
        sets.set_name as alternative
    from varied
    inner join set_lists as sets using (dataset)
    -- A set that needs a dose is an analysis of its own.
    anti join dose_sets using (dataset, set_name)
    -- Peto and Lopez's risks are meant to be halved, so they serve no other method.
    where
        varied.method in ('prevalence', 'impact_ratio')
        and not sets.is_pgw
        and not starts_with(sets.set_name, 'peto_lopez')
        and sets.set_name != varied.relative_risks
    union all by name
    select varied.* replace (lags.years as lag_years), 'lag_years' as choice, lags.years::varchar as alternative
    from varied
    cross join lags
    where varied.method = 'prevalence' and lags.years != varied.lag_years
    union all by name
    select
        varied.* replace (doses.cigarettes as cigarettes_per_day),
        'cigarettes_per_day' as choice,
        doses.cigarettes::varchar as alternative
    from varied
    inner join doses on varied.cigarettes_per_day != doses.cigarettes
    union all by name
    select
        * replace (if(excess_risk_share = 1, 0.5, 1) as excess_risk_share), 'excess_risk_share' as choice,
        if(varied.excess_risk_share = 1, '0.5', '1') as alternative
    from varied
    where method = 'peto_lopez'
)

select * from analyses
union all by name
select * replace (concat_ws(chr(10), analysis, choice, alternative) as analysis), reruns.analysis as rerun_of
from reruns
