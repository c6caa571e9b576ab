-- One row per estimate, cause and age band.
with cells as not materialized (
    select
        {{ as_parts('cells', 'bands.is_own') }},
        bands.estimate_id, bands.band_start, bands.band_end, bands.lacking,
        bands.cells_in_band = 1 and bands.lacking is null as is_one_whole_cell
    from {{ ref('attributed_cells') }} as cells
    inner join {{ ref('estimate_bands') }} as bands using (study_id, age_start)
)

select estimate_id, cause, band_start as age_start, band_end as age_end, {{ attribution_sums('cells', 'lacking') }}
from cells
where not is_one_whole_cell
group by estimate_id, cause, band_start, band_end, lacking
union all by name
-- Most bands have nothing to add up, and passing them by saves most of the time and memory.
select
    * exclude (
        study_id, is_rerun, exposure_geo, population, guessed_share, fewest_deaths, most_deaths, band_start, band_end,
        lacking, is_one_whole_cell, has_wide_ages, has_near_codes, is_from_margins
    )
from cells
where is_one_whole_cell
