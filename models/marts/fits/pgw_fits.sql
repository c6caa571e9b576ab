-- One row per negative binomial regression.
select
    dataset,
    analysis,
    subgroup,
    sex,
    cause,
    model,
    status,
    fits.reason,
    case status when 'fitted' then true when 'not_converged' then false end as converged,
    dispersion,
    dispersion = 0 as is_poisson,
    cells_used,
    cells_left_out,
    parameters,
    log_likelihood,
    is_shrunk,
    panels.reason is null as is_complete,
    panels.is_approximate is true as is_approximate,
    panels.is_rounded is true as is_rounded
from {{ ref('pgw_regressions') }} as fits
inner join {{ ref('pgw_panels') }} as panels using (dataset, analysis, subgroup, sex, cause)
