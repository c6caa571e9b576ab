-- One row per population and cause in the first year of an ICD revision, with the jump in its rate.
with revisions as (
    select population_id, max(code_system) as code_system
    from {{ ref('tabulations') }}
    where code_system != 'name'
    group by all
),

coded as (
    select * from {{ ref('pooled_populations') }} inner join revisions using (population_id)
),

changes as (
    select later.*, earlier.population_id as earlier_id
    from coded as later
    inner join coded as earlier using (dataset, geo, subgroup, sex)
    where later.year_start = earlier.year_end + 1 and later.code_system != earlier.code_system
),

either_side as (
    select unnest([population_id, earlier_id]) as population_id from changes
),

rates as (
    select
        population_id,
        cells.cause_list,
        cells.cause,
        {{ exact_sum('cells.deaths') }} as deaths,
        {{ ratio(exact_sum('cells.deaths'), exact_sum('cells.population')) }} as rate
    from {{ ref('cells') }} as cells
    semi join either_side using (population_id)
    where cells.population is not null and cells.reason is null and cells.cause != 'all_causes'
    group by population_id, cells.cause_list, cells.cause
)

select
    changes.dataset,
    concat_ws(', ', {{ population_label() }}, later.cause || ' (' || later.cause_list || ')') as subject,
    -- The factor by which the crude rate rises or falls, less three standard errors.
    exp(abs(ln(later.rate / earlier.rate)) - 3 * sqrt(1 / later.deaths + 1 / earlier.deaths)) as rate_jump
from changes
inner join rates as later using (population_id)
inner join rates as earlier
    on
        changes.earlier_id = earlier.population_id
        and later.cause_list = earlier.cause_list
        and later.cause = earlier.cause
where later.deaths > 0 and earlier.deaths > 0
