-- One row per case of the suites that judge the marts.
with in_cells as (
    select population_id, cause_list, age_start, {{ exact_sum('deaths') }} as deaths
    from {{ ref('cells') }}
    group by population_id, cause_list, age_start
),

parts as (
    select dataset, unnest(parts) as population_id from {{ ref('areas') }}
),

publishing as (
    select parts.dataset, 'cause lists to death_rates' as subject, in_cells.deaths as expected, 0 as found
    from in_cells
    inner join parts using (population_id)
    where in_cells.cause_list != ''
    union all
    select dataset, 'cause lists to death_rates' as subject, 0 as expected, {{ exact_sum('deaths') }} as found
    from {{ ref('death_rates') }}
    group by dataset
    union all
    select
        estimates.dataset,
        'cells to attributable_deaths of ' || estimates.analysis as subject,
        in_cells.deaths as expected,
        0 as found
    from {{ ref('study_bands') }} as bands
    inner join {{ ref('estimate_parts') }} using (study_id)
    inner join {{ ref('estimates') }} as estimates using (estimate_id)
    inner join in_cells using (population_id, age_start)
    where
        bands.group_start >= estimates.youngest
        and bands.group_end <= estimates.oldest
        and in_cells.cause_list = if(bands.has_causes and not estimates.is_all_cause, estimates.cause_list, '')
    union all
    select
        dataset,
        'cells to attributable_deaths of ' || analysis as subject,
        0 as expected,
        coalesce(deaths, 0) + deaths_not_estimated as found
    from {{ ref('attributable_deaths') }}
    union all
    select dataset, 'deaths_left_out of ' || analysis as subject, deaths_not_estimated as expected, 0 as found
    from {{ ref('attributable_deaths') }}
    union all
    select dataset, 'deaths_left_out of ' || analysis as subject, 0 as expected, deaths as found
    from {{ ref('deaths_left_out') }}
),

-- One case per dataset and stage, with the share of deaths lost or gained in it. Blank rows keep the marts of a dataset
-- with `withhold_below` from being added up.
conservation_cases as (
    select dataset, publishing.subject, {{ share_lost_or_gained('expected', 'found') }} as share_lost_or_gained
    from publishing
    inner join {{ loaded('datasets') }} as datasets using (dataset)
    where datasets.withhold_below is null
    group by dataset, publishing.subject
),

fractions as (
    {% for mart in ['attributable_deaths', 'attributable_deaths_by_cause', 'attributable_deaths_by_age'] %}
        select dataset, analysis, attributable_fraction as fraction, deaths, is_complete, withheld_reason
        from {{ ref(mart) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- One case per analysis, with the range of its published fractions, and per file with a future population.
results_cases as (
    -- Range checks pass on null, and a frame cannot tell null from NaN, so those are counted here.
    select
        dataset,
        'analysis ' || analysis as subject,
        min(fraction) filter (where isfinite(fraction)) as lowest_fraction,
        round(max(fraction) filter (where isfinite(fraction)), 9) as highest_fraction,
        count(*) filter (
            where
            not isfinite(fraction)
            or (fraction is null and deaths > 0 and is_complete and withheld_reason is null)
        ) as fractions_not_finite
    from fractions
    group by all
    union all by name
    select dataset, files.file_name as subject, (not bool_and(given.is_plausible))::integer as is_implausible
    from {{ ref('given_populations') }} as given
    inner join {{ file_names() }} as files using (file_id)
    group by all
)

select 'conservation' as suite, * from conservation_cases
union all by name
select 'results' as suite, * from results_cases
