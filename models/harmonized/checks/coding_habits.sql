-- One row per published population, with what its codes and names show. The one count is protected as the cells are.
with populations as (
    select * from {{ ref('pooled_populations') }}
),

coded as (
    select * from {{ loaded('death_causes') }}
    where code_system != 'name'
),

codes as (
    select
        code_id,
        -- The chapter of symptoms and ill-defined conditions.
        bool_and(
            low >= {{ code_position("if(code_system = 'icd10', 'R00', '780')", 0) }}
            and high <= {{ code_position("if(code_system = 'icd10', 'R99', '799')", 9) }}
        ) as is_ill_defined,
        bool_or(high >= {{ code_position("if(code_system = 'icd10', 'V00', '800')", 0) }}) as is_injury
    from ({{ code_ranges('coded', 'cause') }}) as ranges
    group by all
    having is_ill_defined or is_injury
),

chapters as (
    select
        members.population_id,
        {{ exact_sum('if(codes.is_ill_defined, reported.deaths, 0)') }} as ill_defined_deaths,
        -- Any tabulation of all deaths has some from injuries, and a list of smoking's diseases has none.
        bool_or(codes.is_injury) as has_injuries
    from {{ reported_deaths() }} as reported
    inner join codes using (code_id)
    inner join {{ period_members() }} as members on reported.population_id = members.member_id
    group by members.population_id
),

list_causes as (
    select distinct dataset, cause as tabulation from {{ ref('list_causes') }}
),

tabulations as (
    select
        population_id,
        bool_or(totals.is_exhaustive) and not bool_or(tabulation in ('all_causes', 'other_causes')) as is_sum_of_codes,
        count(distinct tabulation) filter (
            where totals.is_name and list_causes.tabulation is null and tabulation not in ('all_causes', 'other_causes')
        ) as unlisted_names
    from {{ ref('tabulation_totals') }} as totals
    inner join populations using (population_id)
    left join list_causes using (dataset, tabulation)
    group by all
)

select
    population_id,
    if(
        datasets.withhold_below is null,
        chapters.ill_defined_deaths,
        {{ rounded_count('chapters.ill_defined_deaths', 'datasets.withhold_below') }}
    ) as ill_defined_deaths,
    chapters.has_injuries is true as has_injuries,
    tabulations.is_sum_of_codes,
    tabulations.unlisted_names
from tabulations
inner join populations using (population_id)
inner join {{ loaded('datasets') }} as datasets using (dataset)
left join chapters using (population_id)
