-- One row per estimate that belongs to a series which may be forecast. No two periods of a series overlap, and all
-- add up as many places, so that its rates move with time alone.
with asked_for as (
    select
        estimates.*,
        dense_rank() over (order by {{ series_key() }}) as series_id,
        estimates.year_end - estimates.year_start + 1 as years,
        (estimates.year_start + estimates.year_end) / 2 as mid_year,
        floor(mid_year)::integer as year,
        -- A country's data start when they do, but a state should have the years that other states have.
        min(estimates.year_start) over (
            partition by
                dataset, estimates.analysis, estimates.subgroup,
                if(estimates.geo_level = 'country', estimates.geo, estimates.geo_level)
        ) as first_year,
        max(estimates.year_end) over series as last_year
    from {{ estimates_to_forecast() }} as estimates
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    where
        estimates.uses_coefficients
        and estimates.cause_list = 'basic'
        and estimates.is_wanted
        and estimates.is_whole
        and not estimates.is_crowded
        -- A dataset's last period of five years takes in a sixth that is left over.
        and years <= if(datasets.pooled_years = 5, 6, 5)
    window series as (partition by {{ series_key() }})
    qualify
        estimates.members_present = max(estimates.members_present) over series
        and sum(years) over series >= {{ fewest_years_to_forecast() }}
)

-- Of periods that overlap, the shorter is kept, and of a moving window those in step with the last.
select own.*
from asked_for as own
anti join asked_for as other
    on
        own.series_id = other.series_id
        and own.estimate_id != other.estimate_id
        and own.year_start <= other.year_end
        and own.year_end >= other.year_start
        and (own.years > other.years or (own.years = other.years and (own.last_year - own.year_end) % own.years != 0))
