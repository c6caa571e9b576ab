-- One row per analysis, and per rerun of it with one choice changed, for the mart `sensitivity`.
-- A refit's own choices change only its coefficients, and are in `pgw_refits` instead.
with analyses as (
    select * from {{ ref('analysis_settings') }}
),

originals as (
    select * from analyses
    where sensitivity
),

set_lists as (
    select * from {{ ref('set_lists') }}
    qualify row_number() over (partition by dataset, set_name, has_coefficients order by preference) = 1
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
    select
        originals.* replace (sets.set_name as never_smokers),
        'never_smokers' as choice,
        sets.set_name as alternative
    from originals
    inner join never_smoker_sets as sets using (dataset)
    where
        'never_smokers' in originals.varied
        and originals.uses_lung_rate
        and sets.set_name is distinct from originals.never_smokers
    union all by name
    select
        originals.* replace (sets.set_name as coefficients, sets.cause_list as cause_list, null as model),
        'coefficients' as choice,
        sets.set_name as alternative
    from originals
    inner join set_lists as sets using (dataset)
    where
        'coefficients' in originals.varied
        and sets.has_coefficients
        and sets.set_name is distinct from originals.coefficients
    union all by name
    select
        originals.* replace (
            sets.set_name as relative_risks, sets.cause_list as cause_list, null as cigarettes_per_day
        ),
        'relative_risks' as choice,
        sets.set_name as alternative
    from originals
    inner join set_lists as sets using (dataset)
    -- A set that needs a dose is an analysis of its own.
    anti join dose_sets using (dataset, set_name)
    -- Peto and Lopez's risks are meant to be halved, so they serve no other method.
    where
        'relative_risks' in originals.varied
        and not sets.has_coefficients
        and not starts_with(sets.set_name, 'peto_lopez')
        and sets.set_name != originals.relative_risks
    union all by name
    select
        originals.* replace (lags.years as lag_years),
        'lag_years' as choice,
        lags.years::varchar as alternative
    from originals
    cross join lags
    where 'lag_years' in originals.varied and lags.years != originals.lag_years
    union all by name
    select
        originals.* replace (doses.cigarettes as cigarettes_per_day),
        'cigarettes_per_day' as choice,
        doses.cigarettes::varchar as alternative
    from originals
    inner join doses on originals.cigarettes_per_day != doses.cigarettes
    where 'cigarettes_per_day' in originals.varied
    union all by name
    select
        * replace (if(excess_risk_share = 1, 0.5, 1) as excess_risk_share), 'excess_risk_share' as choice,
        if(originals.excess_risk_share = 1, '0.5', '1') as alternative
    from originals
    where 'excess_risk_share' in originals.varied
)

select * from analyses
union all by name
select * replace (concat_ws(chr(10), analysis, choice, alternative) as analysis), reruns.analysis as rerun_of
from reruns
