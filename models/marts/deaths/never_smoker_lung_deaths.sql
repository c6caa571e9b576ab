-- One row per population, set of never-smoker rates and age group.
select
    {{ mart_key() }},
    reference,
    {{ mart_ages() }},
    population,
    never_smoker_share,
    never_smoker_rate_per_100k,
    never_smoker_lung_deaths,
    is_approximate
from {{ ref('never_smoker_cells') }}
inner join {{ ref('place_levels') }} using (dataset, geo)
