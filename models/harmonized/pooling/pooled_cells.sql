-- One row per population of a dataset with `period_years`, band, cause list and cause: the true count of the period,
-- from its years, each counted and checked by itself.
with members as (
    select population_id, member_id, dataset, year_start, year_end, member_year_end, member_years
    from {{ period_members() }}
    where is_pooled
),

listed as not materialized (
    select members.*, counted.* exclude (population_id)
    from {{ ref('counted_cells') }} as counted
    inner join members on counted.population_id = members.member_id
),

totals as (
    select * from listed
    where cause = 'all_causes'
),

covid_causes as (
    select dataset, cause_list, cause
    from ({{ code_ranges(ref('cause_lists'), 'codes') }}) as ranges
    where starts_with(cause_list, {{ list_of_entry("''") }})
    group by all
    having bool_and({{ is_covid('low', 'high') }})
),

-- The years before 2020 need no row to say that nobody died of COVID-19.
before_covid as (
    select totals.*, covid.cause_list as covid_list, covid.cause as covid_cause
    from totals
    inner join covid_causes as covid using (dataset)
    anti join {{ ref('population_lists') }} as lists
        on totals.member_id = lists.population_id and covid.cause_list = lists.cause_list
    where totals.member_year_end < 2020 and totals.year_end >= 2020
),

years as (
    select * from listed
    union all by name
    select * replace (covid_list as cause_list, 'other_causes' as cause) from before_covid
    union all by name
    select
        * replace (
            covid_list as cause_list, covid_cause as cause, 0 as deaths, 0 as unknown_age_deaths, null as reason,
            0 as deaths_at_least, 0 as deaths_at_most, 0 as at_most_ignoring_total
        )
    from before_covid
),

-- The years may group their ages differently.
bands as (
    {{ common_bands('totals', 'population_id') }}
)

{% set lacking = reason_if(
    'sum(years.member_years * ' ~ age_width('years') ~ ')'
    ~ ' < any_value(years.year_end - years.year_start + 1) * (bands.band_end - bands.band_start + 1)',
    'absent year'
) %}

select
    population_id, years.cause_list, years.cause, bands.band_start as age_start, bands.band_end as age_end,
    {{ sum_if_all_known('years.population') }} as population,
    {{ exact_sum('years.unknown_age_deaths') }} as unknown_age_deaths,
    {{ sum_of_counts('years', lacking) }},
    if({{ lacking }} is null, {{ sum_if_all_known('years.at_most_ignoring_total') }}, null) as at_most_ignoring_total,
    bool_or(years.is_approximate) as is_approximate,
    bool_and(years.is_sum_of_causes) as is_sum_of_causes
from years
inner join bands using (population_id, age_start, age_end)
group by population_id, years.cause_list, years.cause, bands.band_start, bands.band_end
