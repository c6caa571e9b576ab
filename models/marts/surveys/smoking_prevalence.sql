-- One row per population and band of ages in the person records, with its shares of current and former smokers.
with shares as (
    select
        shares.*,
        coalesce(places.geo_level, if(countries.geo is null, 'place', 'country')) as geo_level,
        case shares.band when 20 then 34 when 35 then 54 when 75 then {{ open_age() }} else shares.band + 9 end
            as band_end,
        shares.current_share is null as is_withheld
    from {{ ref('survey_shares') }} as shares
    left join {{ ref('place_levels') }} as places using (dataset, geo)
    left join {{ ref('countries') }} as countries using (geo)
)

select
    {{ mart_key() }},
    -- The ages of a few people would tell of them, so their row shows the whole band.
    {{ mart_ages(
        'if(is_withheld, band, age_start)',
        'if(is_withheld, band_end, age_end)'
    ) }},
    current_share as "current",  -- noqa: RF06
    former_share as former,
    current_std_error,
    former_std_error,
    if(is_withheld, null, people)::integer as people,
    has_lone_psu,
    if(is_withheld, 'rests on fewer than ' || fewest_people || ' people', null) as withheld_reason
from shares
