with cells as (
    select * from {{ ref('pgw_cells') }}
),

slopes as (
    select * from {{ ref('pgw_slopes') }}
),

attributed as (
    select *, true as is_attributed from {{ ref('analysis_causes') }}
),

matched as (
    select
        cells.*,
        cause,
        deaths,
        is_attributed and cause != 'lung_cancer' as needs_slope,
        coefficient,
        loadings
    from cells
    inner join {{ ref('analysis_deaths') }} using (unit_id, age_start)
    left join attributed using (dataset, analysis, sex, cause)
    left join (select * exclude (subgroup, cause), subgroup as fit_subgroup, cause as fit_cause from slopes) as slopes
        on
            cells.dataset = slopes.dataset
            and cells.analysis = slopes.analysis
            and cells.sex = slopes.sex
            and cause = fit_cause
            -- A published set serves every subgroup.
            and if(model is null, 'all', subgroup) = fit_subgroup
            and {{ ages_within('cells', 'slopes') }}
),

covered as (
    select unit_id, age_start
    from matched
    group by all
    -- A published set must cover every cause; a fit may lack a sparse one. Lung cancer alone is no estimate.
    having count(coefficient) > 0 and bool_and(model is not null or not needs_slope or coefficient is not null)
)

select
    unit_id,
    age_start,
    cause,
    case
        when cause = 'lung_cancer' then {{ ratio('excess_lung_rate', 'lung_rate_per_1000') }}
        -- The cap only keeps the wildly negative value of a very sparse fit finite.
        when needs_slope then 1 - exp(least(-coefficient * excess_lung_rate, 10))
        else 0
    end * if(needs_slope and coefficient is null, null, 1) as unfloored_fraction,
    -- A negative coefficient times a negative excess is no effect of smoking.
    excess_lung_rate <= 0 as is_unexposed,
    excess_lung_rate is not null or population = 0 as is_estimated,
    is_lung_complete as is_exposure_complete,
    geo as exposure_geo,
    excess_lung_rate,
    coefficient,
    loadings
from matched
semi join covered using (unit_id, age_start)
