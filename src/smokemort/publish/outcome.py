"""What a refresh reports, as the dictionary that `--json` prints."""

from pathlib import Path
from typing import Any

from smokemort.publish import release
from smokemort.warehouse import sql
from smokemort.wording import first_screen, shown

_PLACES_SHOWN = 3
_KEY = "dataset, analysis, geo, subgroup, year_start, year_end"
_ORDER = "dataset, analysis != lead_analysis, analysis, geo != lead_geo, geo, subgroup"
_MEASURES = """age_start, age_end, annual_attributable_deaths, attributable_fraction, fraction_lower, fraction_upper,
    is_complete, withheld_reason, incomplete_reason, members_present, members_total, deaths_not_estimated,
    attributable_deaths, attributable_deaths_lower, attributable_deaths_upper, is_reliable, is_approximate,
    interval_covers, is_rounded, attributable_deaths_at_least, attributable_deaths_at_most, caution,
    approximate_reason"""
# The widest places of each analysis in their latest period. A "USA" made of a few states is passed over.
_HEADLINES = f"""
with candidates as (
    select
        estimates.*, is_synthetic, lead_analysis, lead_geo,
        dense_rank() over (
            partition by dataset, analysis
            order by subgroup != 'all', not ({shown.STANDS_FOR_ITS_PLACE}), members_present desc
        ) as breadth
    from attributable_deaths as estimates
    inner join datasets using (dataset)
    qualify breadth = 1
        or (subgroup = 'all' and (geo = lead_geo or (geo_level = 'country' and members_present = members_total)))
),

latest as (
    select * from candidates
    qualify year_end = max(year_end) over (partition by dataset, analysis, geo, subgroup)
),

choices as (
    select {_KEY}, sex, min(attributable_fraction) as lowest, max(attributable_fraction) as highest
    from sensitivity
    where is_complete
    group by all
)

select
    dataset, is_synthetic, analysis, geo, subgroup, latest.year_start, latest.year_end, sex, {_MEASURES},
    if(lowest + attributable_fraction is null, null, least(lowest, attributable_fraction))
        as lowest_fraction_of_choices,
    if(highest + attributable_fraction is null, null, greatest(highest, attributable_fraction))
        as highest_fraction_of_choices
from latest
left join choices using ({_KEY}, sex)
qualify
    dense_rank() over (partition by dataset, analysis order by geo != lead_geo, latest.year_end desc, geo, subgroup)
    <= {_PLACES_SHOWN}
order by {_ORDER}, latest.year_start, sex
"""
# The same places and periods, for both sexes together.
_TOTALS = f"""
select
    dataset, is_synthetic, analysis, geo, subgroup, totals.year_start, totals.year_end, {_MEASURES},
    lowest_fraction_of_choices, highest_fraction_of_choices
from total_attributable_deaths as totals
semi join headlines using ({_KEY})
inner join datasets using (dataset)
order by {_ORDER}, totals.year_start
"""
# For a dataset that has no estimates: its largest place in its latest period, by each set of rates.
_NEVER_SMOKERS = """
with sums as (
    select
        dataset, geo, year_start, year_end, reference,
        min(age_start) as age_start,
        if(count(age_end) = count(*), max(age_end), null) as age_end,
        list(distinct sex order by sex) as sexes,
        sum(population) as population,
        sum(never_smoker_lung_deaths) / (year_end - year_start + 1) as annual_deaths,
        bool_or(is_approximate) as is_approximate
    from never_smoker_lung_deaths
    where subgroup = 'all' and dataset in (select dataset from datasets where lead_analysis is null)
    group by dataset, geo, year_start, year_end, reference
    having count(never_smoker_lung_deaths) = count(*)
),

sized as (
    select *, max(population) over (partition by dataset, geo, year_start, year_end) as size from sums
)

select * exclude (population, size) from sized
qualify dense_rank() over (partition by dataset order by year_end desc, size desc, geo, year_start) = 1
order by dataset, reference desc
"""


def collect(connection: sql.Connection, out: Path, status: str) -> dict[str, Any]:
    def rows(query: str) -> list[dict[str, Any]]:
        return sql.rows(connection, query).to_pylist()

    latest = rows("select refresh_id, refreshed_at, format_version from refreshes order by refresh_id desc")[0]
    estimates = sql.rows(connection, _HEADLINES)
    connection.register("headlines", estimates)
    totals = rows(_TOTALS)
    connection.unregister("headlines")
    datasets = rows(first_screen.DATASETS)
    with shown.opened(connection) as views:
        answers, costs = first_screen.of_datasets(views), first_screen.costs_of_datasets(views)
    return {
        "status": status,
        "exit_code": 0,
        **latest,
        "refreshed_at": f"{latest['refreshed_at'].isoformat()}Z",
        "database": str(out / release.DATABASE),
        "parquet": str(out / release.PARQUET),
        "report": str(out / release.REPORT),
        "datasets": datasets,
        "carried_over": [row["dataset"] for row in datasets],
        "files_read": [],
        "files_not_read": rows(
            "select dataset, file, member from source_files where format in ('ignored', 'document')"
        ),
        "estimates": estimates.to_pylist(),
        "totals": totals,
        "answers": answers,
        "costs": costs,
        "never_smokers": rows(_NEVER_SMOKERS),
        "analyses": rows("select dataset, analysis, method, status, reason, notes, model, is_synthetic from analyses"),
        "warnings": rows(
            "select dataset, check_name, rows_failed, examples, message from data_quality where not passed"
        ),
    }
