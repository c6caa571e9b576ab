-- One row per count in the files, repeats left out, with its tabulation, its band and its status.
{{ config(materialized='view') }}

with file_rows as (
    select * from {{ loaded('deaths') }}
)

select
    bands.population_id,
    bands.tabulation_id,
    bands.band_start,
    bands.share_of_band,
    age_start,
    age_end,
    file_rows.code_id,
    file_rows.deaths,
    coalesce(file_rows.deaths, file_rows.deaths_at_least, 0) as deaths_at_least,
    coalesce(file_rows.deaths, file_rows.deaths_at_most) as deaths_at_most,
    if(file_rows.deaths is null, file_rows.status, null) as reason
from file_rows
anti join {{ ref('repeated_rows') }} using (row_id)
inner join {{ ref('row_bands') }} as bands using (series_id, age_start, age_end)
