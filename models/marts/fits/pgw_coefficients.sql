-- One row per analysis, subgroup, sex, cause and age group, with the coefficient that was used.
with slopes as (
    select
        slopes.*,
        sqrt(list_dot_product(slopes.model_loadings, slopes.model_loadings)) as std_error,
        sqrt(list_dot_product(slopes.jackknife_loadings, slopes.jackknife_loadings)) as jackknife_std_error,
        coalesce(
            {{ t_quantile('len(slopes.jackknife_loadings) - 1') }} * jackknife_std_error, 1.959964 * std_error
        ) as margin,
        panels.reason, panels.is_approximate, panels.is_rounded,
        panels.cause is not null as is_fitted
    from {{ ref('pgw_slopes') }} as slopes
    semi join {{ ref('estimates') }} using (dataset, analysis)
    left join {{ ref('pgw_panels') }} as panels using (dataset, analysis, subgroup, sex, cause)
)

select
    dataset,
    analysis,
    subgroup,
    sex,
    cause,
    {{ mart_ages() }},
    coefficient,
    std_error,
    jackknife_std_error,
    coefficient - margin as coefficient_lower,
    coefficient + margin as coefficient_upper,
    is_fitted,
    reason is null as is_complete,
    reason as incomplete_reason,
    is_approximate is true as is_approximate,
    is_rounded is true as is_rounded
from slopes
