with units as (
    select * from {{ ref('analysis_units') }}
),

exposures as (
    select
        unit_id, age_start, current_share,
        survey_geo as exposure_geo,
        if(former_smokers, former_share, 0) as former_share,
        true as is_exposure_complete
    from {{ ref('survey_cells') }}
    inner join units using (unit_id)
    where method = 'prevalence' and (former_share is not null or not former_smokers)
    union all by name
    select
        unit_id, age_start, exposure_geo,
        -- Keeping a share of the excess risk is the same as exposing that share of the people.
        impact_ratio * coalesce(excess_risk_share, 1) as current_share,
        0 as former_share,
        is_complete as is_exposure_complete,
        1 - {{ ratio('never_smoker_rate_per_100k', 'lung_rate_per_100k') }} as excess_lung_fraction,
        lung_rate_per_100k = 0 as has_no_lung_cancer
    from {{ ref('cell_impact_ratios') }}
    inner join units using (unit_id)
),

risks as (
    select * from {{ ref('relative_risks') }}
),

known as (
    select distinct dataset, set_name, sex, cause, true as has_risks from risks
),

cells as (
    select
        exposures.*, dataset, sex, method, age_end, cause,
        relative_risks as set_name,
        method = 'peto_lopez' and cause = 'lung_cancer' as is_excess_lung
    from exposures
    inner join units using (unit_id)
    inner join {{ ref('analysis_cells') }} using (unit_id, age_start)
    inner join {{ ref('analysis_deaths') }} using (unit_id, age_start)
),

matched as (
    select
        cells.*,
        has_risks and not is_excess_lung as needs_risk,
        risks.age_start as risk_age_start,
        if(is_excess_lung, null, current_risk) as current_risk,
        coalesce(former_risk, 1) as former_risk,
        current_lower, current_upper, former_lower, former_upper
    from cells
    left join known using (dataset, set_name, sex, cause)
    left join risks
        on
            cells.dataset = risks.dataset
            and cells.set_name = risks.set_name
            and cells.sex = risks.sex
            and cells.cause = risks.cause
            and {{ ages_within('cells', 'risks') }}
),

covered as (
    select unit_id, age_start
    from matched
    group by all
    having count(current_risk) > 0 and count(current_risk) = count(*) filter (where needs_risk)
),

excess as (
    select *, current_share * (current_risk - 1) + former_share * (former_risk - 1) as excess_risk
    from matched
    semi join covered using (unit_id, age_start)
)

select
    unit_id,
    age_start,
    cause,
    case
        when is_excess_lung then excess_lung_fraction
        when needs_risk then excess_risk / (1 + excess_risk)
        else 0
    end as unfloored_fraction,
    coalesce(has_no_lung_cancer, false) as is_unexposed,
    current_share is not null as is_estimated,
    is_exposure_complete,
    exposure_geo,
    risk_age_start, current_share, current_risk, current_lower, current_upper,
    former_share, former_risk, former_lower, former_upper
from excess
