-- One row per published figure and each dataset and analysis that covers the same place, years and sex.
with compared as (
    select
        figures.*,
        value as our_value,
        value - published_value as difference,
        estimates.age_start as our_age_start,
        nullif(estimates.age_end, {{ open_age() }}) as our_age_end,
        {{ flags_of('estimates') }}
    from {{ ref('figure_analyses') }} as figures
    inner join {{ ref('figure_estimates') }} as estimates using (figure_id, dataset)
    where figures.analysis is not distinct from estimates.analysis and value is not null
)

select
    figure_id::integer as figure_id,
    source,
    measure,
    detail,
    dataset,
    analysis,
    geo,
    year_start,
    year_end,
    sex,
    cause,
    {{ mart_ages() }},
    published_value,
    published_lower,
    published_upper,
    our_value,
    difference,
    our_age_start::integer as our_age_start,
    our_age_end::integer as our_age_end,
    our_age_start = age_start and coalesce(our_age_end, {{ open_age() }}) = age_end as is_same_ages,
    {{ flag_columns() }}
from compared
