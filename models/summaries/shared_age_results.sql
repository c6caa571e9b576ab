with results as (
    select * from {{ ref('results') }}
),

shared_ages as (
    select {{ mart_key() }}, max(age_start) as shared_start, min(age_end) as shared_end
    from results
    inner join {{ ref('result_totals') }} using (result_id)
    where attributable_deaths is not null
    group by all
),

cells as (
    select by_age.*, shared_start, shared_end
    from results
    inner join shared_ages using ({{ mart_key() }})
    inner join {{ ref('results_by_age') }} as by_age using (result_id)
    where age_start >= shared_start and age_end <= shared_end
),

by_cause as (
    select
        result_id,
        cause,
        {{ summed_over_ages('cells', 'shared_start', 'shared_end') }}
    from cells
    group by result_id, cause, shared_start, shared_end
),

compared as (
    select * from by_cause
    where cause in ('lung_cancer', 'copd', 'ischemic_heart_disease')
    union all
    select
        result_id,
        {{ summed_over_causes() }}
    from by_cause
    group by result_id
),

fractions as (
    select *, {{ fraction_and_basis() }}
    from compared
    inner join results using (result_id)
    where attributable_deaths is not null
)

select
    *,
    count(*) over peers as analyses_compared,
    min(attributable_fraction) over peers as lowest_fraction,
    max(attributable_fraction) over peers as highest_fraction,
    highest_fraction - lowest_fraction as fraction_spread,
    min(basis_deaths) over peers as peer_basis_deaths
from fractions
window peers as (partition by {{ mart_key() }}, cause)
