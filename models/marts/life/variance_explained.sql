-- One row per analysis, level of place, subgroup, period and sex, with the variance of the finest places'
-- standardized rates, with and without smoking (Fenelon and Preston 2012).
{% set period = 'dataset, analysis, subgroup, year_start, year_end, sex' %}

with rates as (
    select * from {{ ref('standardized_estimates') }}
    where is_finest
),

-- Rates over different ages cannot be compared, so the ages that most places have are used.
variances as (
    select
        {{ period }}, geo_level, age_start, age_end,
        count(*)::integer as places,
        var_samp(standardized_rate order by geo) as variance,
        var_samp(standardized_rate_without_smoking order by geo) as variance_without_smoking,
        {{ flags_of_all('rates') }}
    from rates
    group by {{ period }}, geo_level, age_start, age_end
    having count(*) > 1
    qualify row_number() over (
            partition by {{ period }}, geo_level order by places desc, age_start asc, age_end desc
        ) = 1
),

estimated as (
    select {{ period }}, geo_level, count(*) as places from {{ ref('estimates') }}
    where is_finest
    group by all
),

absent as (
    select {{ period }}, {{ some_names('geo') }} as places from {{ ref('absent_places') }}
    group by {{ period }}
),

judged as (
    select
        variances.* exclude (reason),
        1 - {{ ratio('variances.variance_without_smoking', 'variances.variance') }} as variance_explained,
        if(geo_level = 'country', null, absent.places) as places_absent,
        {{ first_reason(
            'variances.reason',
            reason_if('places_absent is not null or variances.places < estimated.places', 'absent place')
        ) }} as reason
    from variances
    inner join estimated using ({{ period }}, geo_level)
    left join absent using ({{ period }})
)

select
    {{ period }}, geo_level,
    {{ mart_ages() }},
    places, places_absent, variance, variance_without_smoking, variance_explained,
    {{ flag_columns() }}
from judged
