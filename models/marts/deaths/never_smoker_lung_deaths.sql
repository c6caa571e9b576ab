-- One row per population, set of never-smoker rates and age group.
with populations as (
    select *, geo as survey_geo, 0 as lag_years from {{ ref('pooled_populations') }}
),

surveys as (
    select distinct
        * exclude (geo, never_share),
        geo as survey_geo,
        coalesce(never_share, {{ at_least_zero('1 - current_share - former_share') }}) as never_smoker_share
    from {{ smoking_surveys() }}
    where never_share is not null or current_share + former_share is not null
),

ages as (
    select
        members.population_id, members.member_years, members.year_end - members.year_start + 1 as years,
        person_years.* exclude (population_id)
    from {{ ref('person_years') }} as person_years
    inner join {{ period_members() }} as members on person_years.population_id = members.member_id
    semi join (select dataset, survey_geo as geo, subgroup from surveys) as surveyed using (dataset, geo, subgroup)
),

bands as (
    {{ common_bands('ages', 'population_id', pool_from=85) }}
),

pooled as (
    select
        population_id, bands.band_start as age_start, bands.band_end as age_end,
        {{ exact_sum('ages.population') }} as population
    from ages
    inner join bands using (population_id, age_start, age_end)
    group by population_id, bands.band_start, bands.band_end
    having sum(ages.member_years * {{ age_width('ages') }}) = max(ages.years) * (bands.band_end - bands.band_start + 1)
),

cells as (
    select * from pooled inner join populations using (population_id)
),

shares as (
    {{ nearest_survey('cells', 'surveys', 'population_id', ['never_smoker_share']) }}
),

rates as (
    {{ means_over_ages('cells', ref('never_smoker_rates'), 'dataset, set_name, sex', ['never_smoker_rate_per_100k']) }}
),

-- Never smokers' share, times the population, times their rate (Lariscy, Hummer and Rogers).
never_smokers as (
    select
        {{ population_key('cells') }},
        cells.age_start,
        cells.age_end,
        rates.set_name as reference,
        cells.population,
        shares.is_averaged or shares.is_from_margins or rates.is_averaged as is_approximate,
        shares.never_smoker_share,
        rates.never_smoker_rate_per_100k,
        shares.never_smoker_share * cells.population * rates.never_smoker_rate_per_100k / 100000
            as never_smoker_lung_deaths
    from cells
    inner join shares using (population_id, age_start)
    inner join rates using (dataset, sex, age_start, age_end)
)

select
    {{ mart_key() }},
    reference,
    {{ mart_ages() }},
    population,
    never_smoker_share,
    never_smoker_rate_per_100k,
    never_smoker_lung_deaths,
    is_approximate
from never_smokers
inner join {{ ref('place_levels') }} using (dataset, geo)
