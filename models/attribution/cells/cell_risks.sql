-- One row per study population, age group and cause, with its relative risks, at the ages that the set covers.
with sets_used as (
    select distinct dataset, relative_risks as set_name from {{ ref('study_populations') }}
),

sets as (
    select risks.* replace (coalesce(risks.cigarettes_per_day, 0) as cigarettes_per_day), 0 as share_unreliable
    from {{ ref('risk_sets') }} as risks
    semi join sets_used using (dataset, set_name)
    union all by name
    -- Each direct analysis fits a set for each subgroup. Its errors are correlated, and are in `direct_loadings`.
    select
        dataset, {{ fitted_set('analysis', 'subgroup') }} as set_name, 0 as cigarettes_per_day,
        sex, {{ inner_cause('cause') }} as cause,
        age_start, age_end, current_risk, former_risk, (not is_reliable)::integer as share_unreliable
    from {{ ref('survey_regressions') }}
),

risks as (
    {{ means_over_ages(
        ref('study_cells'),
        'sets',
        'dataset, set_name, cigarettes_per_day, sex, cause',
        ['current_risk', 'former_risk', 'current_log_std_error', 'former_log_std_error', 'share_unreliable']
    ) }}
),

causes_with_risks as (
    select distinct dataset, set_name, sex, cause from sets
),

cells as (
    select
        study_id, age_start, cells.age_end, deaths.cause, studies.dataset, studies.sex,
        coalesce(studies.cigarettes_per_day, 0) as cigarettes_per_day,
        case
            when studies.fits_risks then {{ fitted_set('studies.analysis', 'studies.subgroup') }}
            when not studies.takes_lung_cancer_from_its_rate or deaths.cause != 'lung_cancer'
                then studies.relative_risks
        end as set_name
    from {{ ref('study_deaths') }} as deaths
    inner join {{ ref('study_populations') }} as studies using (study_id)
    inner join {{ ref('study_cells') }} as cells using (study_id, age_start)
    where (studies.relative_risks is not null or studies.fits_risks) and studies.is_usable
),

matched as (
    select
        cells.study_id, age_start, cause,
        risks.current_risk, risks.former_risk, risks.current_log_std_error, risks.former_log_std_error,
        risks.is_averaged,
        risks.share_unreliable > 0 as rests_on_few_deaths,
        causes_with_risks.cause is not null as needs_risk
    from cells
    left join causes_with_risks using (dataset, set_name, sex, cause)
    left join risks using (dataset, set_name, cigarettes_per_day, sex, cause, age_start, age_end)
),

covered as (
    select study_id, age_start
    from matched
    group by all
    having count(current_risk) > 0 and count(current_risk) = count(*) filter (where needs_risk)
)

-- A cause with no risk in the set has no excess.
select
    matched.* exclude (needs_risk, current_risk, former_risk),
    coalesce(matched.current_risk, 1) as current_risk,
    coalesce(matched.former_risk, 1) as former_risk
from matched
semi join covered using (study_id, age_start)
