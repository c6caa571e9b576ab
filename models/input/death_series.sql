-- One row per series: the rows that one file has for one population, for one named cause or for all its codes.
with small_counts as (
    select series.file_id, file_rows.deaths, count(*) as found
    from {{ loaded('deaths') }} as file_rows
    inner join {{ loaded('death_series') }} as series using (series_id)
    where (file_rows.deaths < 60 or file_rows.status = 'suppressed') and not series.covers_all_ages
    group by all
),

-- A file with many small counts and none under some threshold has dropped those rows, unless it marks them.
thresholds as (
    select
        file_id,
        min(deaths) filter (where deaths > 0) as threshold,
        bool_or(deaths = 0) as shows_zeros,
        list(deaths) as counts,
        arg_min(found, deaths) filter (where deaths > 0) as found_at_threshold
    from small_counts
    group by file_id
    having
        count(deaths) = count(*)
        and threshold between 2 and 50
        and found_at_threshold >= 5
        and list_has_all(counts, [trunc(threshold), threshold + 1, threshold + 2])
),

series as (
    select
        series.* replace (series.absent_is_zero and thresholds.file_id is null as absent_is_zero),
        series.absent_is_zero and thresholds.file_id is not null as drops_small_rows,
        -- The range of a count whose row the publisher has hidden.
        if(drops_small_rows, thresholds.shows_zeros::integer, files.hidden_at_least) as hidden_at_least,
        if(drops_small_rows, thresholds.threshold::integer - 1, files.hidden_at_most) as hidden_at_most,
        -- A tabulation holds no death twice. Single codes from any files add up, while a name or one file's
        -- groups of codes may repeat those same deaths.
        case
            when series.code_system = 'name' then series.cause_name
            when series.is_grouped then 'groups of file ' || file_id
            else 'single codes'
        end as tabulation
    from {{ loaded('death_series') }} as series
    inner join {{ ref('loaded_files') }} as files using (file_id)
    left join thresholds using (file_id)
),

long_periods as (
    select dataset, geo, subgroup, sex, year_start, year_end, list(distinct tabulation) as tabulations
    from series
    where year_end > year_start
    group by all
),

-- Counts by year are added up to meet other causes that are pooled over those years, if every year is there.
within_periods as (
    select distinct
        dataset, geo, subgroup, sex, series.tabulation, series.year_start, series.year_end,
        long_periods.year_start as pool_start,
        long_periods.year_end as pool_end
    from series
    inner join long_periods using (dataset, geo, subgroup, sex)
    where
        series.year_start >= long_periods.year_start
        and series.year_end <= long_periods.year_end
        and not list_contains(long_periods.tabulations, series.tabulation)
),

pools as (
    select *, count(*) over same_pool as periods_pooled
    from within_periods
    window same_pool as (partition by dataset, geo, subgroup, sex, tabulation, pool_start, pool_end)
    qualify
        sum(year_end - year_start + 1) over same_pool = pool_end - pool_start + 1
        and count(*) over (partition by dataset, geo, subgroup, sex, tabulation, year_start, year_end) = 1
)

select
    series.* replace (
        coalesce(pools.pool_start, year_start) as year_start,
        coalesce(pools.pool_end, year_end) as year_end,
        -- In a sum of years, a row that one year lacks could not be told from a low count.
        series.absent_is_zero and (pools.pool_start is null or series.covers_all_ages) as absent_is_zero
    ),
    series.year_start as own_year_start,
    coalesce(pools.periods_pooled, 1) as periods_pooled
from series
left join pools using (dataset, geo, subgroup, sex, tabulation, year_start, year_end)
