-- One row per analysis that has an estimate, with why it has no forecast, or which places have none, and any future
-- population that is not used.
with places as (
    select distinct {{ series_key() }}, geo_level, is_whole, is_crowded from {{ estimates_to_forecast() }}
),

forecast as (
    select distinct {{ series_key() }}, true as has_forecast from {{ ref('forecast_fractions') }}
    where checked_id is null
),

judged as (
    select places.*, forecast.has_forecast is true as has_forecast
    from places
    left join forecast using ({{ series_key() }})
),

without as (
    select
        dataset, analysis, is_crowded, {{ some_names('geo') }} as names,
        'the level ' || {{ some_names('geo_level') }} || ' has over {{ most_places_to_forecast() }} places, so it has '
        || 'a forecast only with `forecast: true`' as too_many
    from judged
    where not has_forecast and is_whole
    group by dataset, analysis, is_crowded
),

counted as (
    select dataset, analysis, bool_or(has_forecast) as has_some from judged
    group by all
),

unused as (
    select
        dataset, analysis,
        'a future population in ' || {{ some_names('file') }} || ' is far from the last observed one, and is not used'
            as note
    from {{ ref('given_populations') }}
    where not is_plausible
    group by dataset, analysis
),

lacking as (
    select
        dataset, analysis,
        case
            when not settings.uses_coefficients then 'only the method pgw has a forecast'
            when settings.cause_list != 'basic' then 'a forecast needs an analysis of lung cancer and all other causes'
            when not settings.forecast then 'the forecast is turned off'
            when short.names is null and (counted.has_some or crowded.too_many is not null) then crowded.too_many
            else
                concat(crowded.too_many || '; ', 'a forecast needs {{ fewest_years_to_forecast() }} of the last 20 ')
                || 'years within `years`, in periods of up to five years and five-year ages, and a population at every '
                || 'age from 50 in the latest'
                || if(counted.has_some, ', which is lacking in ' || short.names, '')
        end as note
    from counted
    inner join {{ ref('analysis_settings') }} as settings using (dataset, analysis)
    left join (
        select * from without
        where is_crowded
    ) as crowded using (dataset, analysis)
    left join (
        select * from without
        where not is_crowded
    ) as short using (dataset, analysis)
)

select dataset, analysis, nullif(concat_ws('; ', lacking.note, unused.note), '') as forecast_note
from lacking
left join unused using (dataset, analysis)
