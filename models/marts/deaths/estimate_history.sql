-- One row per refresh, population and analysis: what each refresh published, what moved, and why.
{% set key = 'dataset, geo, subgroup, year_start, year_end, sex, analysis' %}

-- A dataset that the refresh carries over is not built, and has the estimates that it last had.
with current_estimates as (
    select estimates.*, analyses.settings
    from {{ ref('attributable_deaths') }} as estimates
    inner join {{ ref('analysis_settings') }} as analyses using (dataset, analysis)
    union all by name
    select * exclude (refresh_id, refreshed_at, attributable_deaths_change, fraction_change, changed_by)
    from {{ loaded('carried_estimates') }}
),

datasets as (
    select dataset, withhold_below, pooled_years from {{ loaded('datasets') }}
    union all by name
    select dataset, withhold_below from {{ loaded('carried_datasets') }}
),

protected_places as (
    select distinct geo
    from current_estimates
    inner join datasets using (dataset)
    where datasets.withhold_below is not null
),

highest as (
    select max(withhold_below) as withhold_below from datasets
),

-- A dataset that is gone may be a protected one under its old name. It takes the highest limit in use if it has a place
-- of such a dataset, or a row under that limit.
limits as (
    select * from datasets
    union all by name
    select dataset, highest.withhold_below
    from {{ loaded('estimates') }} as gone
    anti join datasets using (dataset)
    cross join highest
    left join protected_places using (geo)
    group by dataset, highest.withhold_below
    having count(protected_places.geo) > 0 or min(gone.deaths) < highest.withhold_below
),

-- `withhold_below` also covers what was published before it was set: an exact row is rounded, and blank if the estimate
-- now is. Beside `period_years` it leaves no row of a single year.
stored as (
    select
        stored.*,
        limits.withhold_below,
        limits.withhold_below is not null and stored.is_rounded is not true as is_too_exact,
        limits.withhold_below is not null
        and limits.pooled_years > 1
        and stored.year_start = stored.year_end
        and current_estimates.dataset is null as is_pooled_since,
        case
            when stored.withheld_reason is not null then stored.withheld_reason
            when stored.deaths < limits.withhold_below then 'rests on fewer than ' || limits.withhold_below || ' deaths'
            when is_pooled_since then 'is of a single year, and the years are now pooled'
            when is_too_exact then current_estimates.withheld_reason
        end as why_blank
    from {{ loaded('estimates') }} as stored
    left join limits using (dataset)
    left join current_estimates using ({{ key }})
),

rounded as (
    select
        *,
        if(is_too_exact, round(deaths / 10) * 10, deaths) as shown_deaths,
        if(why_blank is null, if(is_too_exact, round(attributable_deaths / 10) * 10, attributable_deaths), null)
            as shown_attributable_deaths
    from stored
),

earlier as (
    select
        * exclude (
            withhold_below, is_too_exact, is_pooled_since, why_blank, shown_deaths, shown_attributable_deaths
        ) replace (
            if(deaths < withhold_below or is_pooled_since, null, shown_deaths) as deaths,
            shown_attributable_deaths as attributable_deaths,
            {{ ratio('shown_attributable_deaths', 'shown_deaths') }} as attributable_fraction,
            {% for column in ['fraction_lower', 'fraction_upper', 'attributable_deaths_change', 'fraction_change'] %}
                if(is_too_exact, null, {{ column }}) as {{ column }},
            {% endfor %}
            is_rounded is true or is_too_exact as is_rounded,
            why_blank as withheld_reason
        )
    from rounded
),

latest as (
    select * from earlier
    qualify refresh_id = max(refresh_id) over (partition by {{ key }})
),

this_refresh as (
    select refresh_id, refreshed_at from {{ loaded('refreshes') }}
    order by refresh_id desc limit 1
),

files_now as (
    select distinct dataset, format = 'settings' as is_settings, sha256 from {{ ref('source_files') }}
    where roles != ''
),

files_before as (
    select distinct dataset, format = 'settings' as is_settings, sha256 from {{ loaded('source_files') }}
    where roles != ''
),

changed_files as (
    select
        dataset,
        bool_or(is_settings) as has_new_settings,
        bool_or(not is_settings) as has_new_data
    from files_now
    full join files_before using (dataset, is_settings, sha256)
    where files_now.sha256 is null or files_before.sha256 is null
    group by all
),

changes as (
    select
        this_refresh.*,
        current_estimates.*,
        current_estimates.attributable_deaths - latest.attributable_deaths as attributable_deaths_change,
        current_estimates.attributable_fraction - latest.attributable_fraction as fraction_change,
        case
            when latest.refresh_id is null then null
            when
                abs(current_estimates.attributable_deaths - latest.attributable_deaths) < 1e-6
                or coalesce(current_estimates.attributable_deaths, latest.attributable_deaths) is null
                then 'nothing'
            -- Releases of format 1 did not keep each analysis's settings, so any change of dataset.yml counts there.
            when
                changed_files.has_new_data
                and coalesce(current_estimates.settings != latest.settings, changed_files.has_new_settings)
                then 'data and settings'
            when changed_files.has_new_data then 'data'
            when changed_files.has_new_settings or current_estimates.settings != latest.settings then 'settings'
            else 'software'
        end as changed_by
    from current_estimates
    cross join this_refresh
    left join latest using ({{ key }})
    left join changed_files using (dataset)
),

history as (
    select * from earlier
    union all by name
    select * from changes
)

select
    refresh_id, refreshed_at, {{ mart_key() }}, analysis, method, age_start, age_end,
    deaths, attributable_deaths, attributable_fraction, fraction_lower, fraction_upper,
    attributable_deaths_change, fraction_change, changed_by, settings,
    members_present, members_total, is_complete, incomplete_reason, is_rounded, withheld_reason
from history
