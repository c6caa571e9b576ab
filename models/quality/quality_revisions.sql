with revisions as (
    select stratum_id, max(code_system) as code_system
    from {{ ref('stratum_sources') }}
    where code_system != 'name'
    group by all
),

coded as (
    select * from {{ ref('strata') }} inner join revisions using (stratum_id)
),

changes as (
    select later.*, earlier.stratum_id as earlier_id
    from coded as later
    inner join coded as earlier using (dataset, geo, subgroup, sex)
    where later.year_start = earlier.year_end + 1 and later.code_system != earlier.code_system
),

rates as (
    select
        stratum_id,
        cause_list,
        cause,
        {{ exact_sum('deaths') }} as deaths,
        {{ ratio(exact_sum('deaths'), exact_sum('population')) }} as rate
    from {{ ref('harmonized_deaths') }}
    where
        stratum_id in (
            select stratum_id from changes
            union
            select earlier_id from changes
        )
        and population is not null
        and is_complete
    group by stratum_id, cause_list, cause
)

select
    dataset,
    concat_ws(', ', {{ stratum_label() }}, later.cause || ' (' || later.cause_list || ')') as subject,
    -- The change in the crude rate, less three standard errors.
    abs(ln(later.rate / earlier.rate)) - 3 * sqrt(1 / later.deaths + 1 / earlier.deaths) as rate_jump
from changes
inner join rates as later using (stratum_id)
inner join rates as earlier
    on earlier_id = earlier.stratum_id and later.cause_list = earlier.cause_list and later.cause = earlier.cause
where later.deaths > 0 and earlier.deaths > 0
