-- One row per case of the suites that judge the protected counts.
with populations as (
    select * from {{ ref('pooled_populations') }}
    where has_deaths
),

bands as (
    select
        population_id,
        age_start,
        age_end,
        population,
        {{ exact_sum('deaths') }} as deaths,
        max(cells.deaths) filter (where cause = 'lung_cancer') as lung_deaths,
        count(cells.deaths) filter (where cause = 'other_causes') > 0 as has_total,
        {{ exact_sum('unknown_age_deaths') }} as unknown_age_deaths,
        min(reason) as reason
    from {{ ref('cells') }} as cells
    where cause_list = 'basic'
    group by population_id, age_start, age_end, population
),

counts as (
    select
        population_id,
        {{ exact_sum('deaths') }} as all_deaths,
        count(*) filter (where coalesce(population, 0) = 0 and deaths > 0) as ages_without_population,
        count(reason) as incomplete_ages,
        -- Small numbers make wild rates by chance, so those are not judged.
        max({{ ratio('deaths', 'population') }} / exp(0.065 * (age_start - 60)))
        filter (where deaths >= 50 and age_start between 50 and 84 and age_end < 100) as highest_rate_as_at_60,
        min(deaths / population) filter (where age_start >= 70 and population >= 5000 and reason is null)
            as lowest_old_age_rate,
        if(bool_and(has_total) and all_deaths >= 200, {{ exact_sum('lung_deaths') }} / all_deaths, null) as lung_share,
        {{ ratio(exact_sum('unknown_age_deaths'), 'all_deaths') }} as unknown_age_share
    from bands
    group by population_id
),

-- One case per population, with the measures that `expectations/inputs.json` checks.
inputs_cases as (
    select
        populations.dataset,
        {{ population_label() }} as subject,
        counts.* exclude (population_id, all_deaths),
        if(counts.all_deaths >= 200, coalesce(coding.ill_defined_deaths, 0) / counts.all_deaths, null)
            as ill_defined_share,
        if(coding.is_sum_of_codes and counts.all_deaths >= 1000, (not coding.has_injuries)::integer, null)
            as lacks_injuries,
        coalesce(coding.unlisted_names, 0) as unlisted_names,
        populations.year_start - 1 - lag(populations.year_end) over (
            partition by populations.dataset, populations.geo, populations.subgroup, populations.sex
            order by populations.year_start
        ) as years_missing_before
    from populations
    left join counts using (population_id)
    left join {{ ref('coding_habits') }} as coding using (population_id)
),

revisions as (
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
),

-- One case per population and cause in the first year of an ICD revision, with the jump in its rate.
revisions_cases as (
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
)

select 'inputs' as suite, * from inputs_cases
union all by name
select 'revisions' as suite, * from revisions_cases
