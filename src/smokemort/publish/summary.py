"""What a refresh reports: a dictionary for schedulers, and the same as text for people."""

import math
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from smokemort.publish import costs, release
from smokemort.publish.words import LACKS_MANY_PLACES, PEOPLE, Row, heading, years_and_ages
from smokemort.report.extract import DATASETS
from smokemort.statistics import error_kinds
from smokemort.warehouse import sql

_PLACES_SHOWN = 3
# The most headlines that are printed for a dataset.
_HEADLINES_PRINTED = 5
_KEY = "dataset, analysis, geo, subgroup, year_start, year_end"
_ORDER = "dataset, analysis != lead_analysis, analysis, geo != lead_geo, geo, subgroup"
_MEASURES = """age_start, age_end, annual_attributable_deaths, attributable_fraction, fraction_lower, fraction_upper,
    is_complete, withheld_reason, incomplete_reason, members_present, members_total, deaths_not_estimated,
    attributable_deaths, attributable_deaths_lower, attributable_deaths_upper, is_reliable, is_approximate,
    interval_covers, is_rounded, attributable_deaths_at_least, attributable_deaths_at_most"""
# The widest places of each analysis in their latest period. A "USA" made of a few states is passed over.
_HEADLINES = f"""
with candidates as (
    select
        estimates.*, is_synthetic, lead_analysis, lead_geo,
        dense_rank() over (
            partition by dataset, analysis
            order by subgroup != 'all', {LACKS_MANY_PLACES}, members_present desc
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
    datasets = rows(DATASETS)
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
        "costs": costs.sentences(connection),
        "never_smokers": rows(_NEVER_SMOKERS),
        "analyses": rows("select dataset, analysis, method, status, reason, notes, model, is_synthetic from analyses"),
        "warnings": rows(
            "select dataset, check_name, rows_failed, examples, message from data_quality where not passed"
        ),
    }


def as_text(result: dict[str, Any]) -> str:
    if result["status"] == "unchanged":
        lines = [f"Nothing changed since refresh {result['refresh_id']} ({result['refreshed_at']}); nothing was built."]
    else:
        carried = f"; {len(result['carried_over'])} of {len(result['datasets'])} datasets had not changed"
        lines = [f"Published refresh {result['refresh_id']} in {result['seconds']:.0f} s"]
        lines[0] += f"{carried}." if result["carried_over"] else "."
    # Beside real data, a synthetic dataset is only a demonstration.
    in_full = [row for row in result["datasets"] if not row["is_synthetic"]] or result["datasets"]
    for dataset in in_full:
        lines += _dataset(dataset, result)
    if brief := [_one_line(dataset, result) for dataset in result["datasets"] if dataset not in in_full]:
        lines += ["", *brief]
    if result["estimates"]:
        lines += ["", "Start from the mart headline_deaths. attributable_deaths has every place, year and analysis."]
    lines += ["", *(f"{name.capitalize():9}{result[name]}" for name in ("database", "parquet", "report"))]
    return "\n".join(lines)


def _parts(dataset: Row, result: dict[str, Any], *keys: str) -> list[list[Row]]:
    return [[row for row in result[key] if row["dataset"] == dataset["dataset"]] for key in keys]


def _name(dataset: Row) -> str:
    return dataset["dataset"] + (" (synthetic data)" if dataset["is_synthetic"] else "")


def _one_line(dataset: Row, result: dict[str, Any]) -> str:
    estimates, totals, warnings = _parts(dataset, result, "estimates", "totals", "warnings")
    if not estimates:
        return f"{_name(dataset)}: no attributable deaths (see analyses)"
    row = next((row for row in totals if _key(row) == _key(estimates[0])), estimates[0])
    answer, *more = (line.strip() for line in _estimate(row, []))
    doubts = [line for line in more if "95% interval" not in line and "across other choices" not in line]
    warned = [f"warnings (see data_quality): {', '.join(row['check_name'] for row in warnings)}"] if warnings else []
    return "; ".join([f"{_name(dataset)}: {answer}", *doubts, *warned])


def _dataset(dataset: Row, result: dict[str, Any]) -> Iterator[str]:
    estimates, totals, never_smokers, analyses, warnings, unread = _parts(
        dataset, result, "estimates", "totals", "never_smokers", "analyses", "warnings", "files_not_read"
    )
    yield f"\n{_name(dataset)}"
    ran = list(dict.fromkeys(row["analysis"] for row in estimates))
    shown, unshown = ran[:_HEADLINES_PRINTED], ran[_HEADLINES_PRINTED:]
    for analysis in shown:
        places = [list(rows) for _, rows in groupby((row for row in estimates if row["analysis"] == analysis), _key)]
        for sexes in places[: _HEADLINES_PRINTED // len(shown)]:
            yield from _headline(next((row for row in totals if _key(row) == _key(sexes[0])), None), sexes)
    if unshown:
        yield f"  also estimated: {', '.join(unshown)}"
    yield from (f"  {row['text']}" for row in _parts(dataset, result, "costs")[0])
    noted = [row for row in analyses if row["notes"]]
    for note in dict.fromkeys(row["notes"] for row in noted):
        yield f"  note on {', '.join(row['analysis'] for row in noted if row['notes'] == note)}: {note}"
    yield from map(_never_smokers, never_smokers)
    if not estimates and not never_smokers:
        # PGW needs the least, so its reason is the one to act on.
        first = min(analyses, key=lambda row: row["method"] != "pgw")
        yield f"  no attributable deaths: for {first['method']}, {first['reason']}"
    elif skipped := [row["analysis"] for row in analyses if row["status"] == "skipped"]:
        yield f"  not supported by these data (see analyses): {', '.join(skipped)}"
    for row in warnings:
        yield f"  warning ({row['check_name']}): {row['message']}"
    if unread:
        names = (" > ".join(filter(None, (row["file"], row["member"]))) for row in unread)
        yield f"  not read as data: {', '.join(names)}"


def _key(row: Row) -> tuple[Any, ...]:
    return tuple(row[name] for name in _KEY.split(", "))


def _headline(total: Row | None, sexes: list[Row]) -> Iterator[str]:
    """The total with each sex's share. A sex that has no total, or covers other ages or places, stands apart."""
    within = []
    if total and total["attributable_fraction"] is not None:
        within = [row for row in sexes if heading(row) == heading(total)]
    if total:
        yield from _estimate(total, within)
    for row in sexes:
        if row not in within and (not total or row["attributable_fraction"] is not None):
            yield from _estimate(row, [])


def _never_smokers(row: Row) -> str:
    who = "" if len(row["sexes"]) > 1 else f", {PEOPLE[row['sexes'][0]]} only"
    deaths = _deaths_a_year({"annual_attributable_deaths": row["annual_deaths"], "attributable_deaths_upper": None})
    start = f"  {row['reference']} rates, {row['geo']} {years_and_ages(row)}{who}"
    return f"{start}: {deaths} lung cancer deaths a year among never smokers" + "; approximate" * row["is_approximate"]


def _estimate(row: Row, sexes: list[Row]) -> Iterator[str]:
    start = f"  {heading(row)}" + (f", {PEOPLE[row['sex']]} only" if "sex" in row else "")
    if row["attributable_fraction"] is None:
        yield f"{start}: {_share(row)}" + (f" ({row['incomplete_reason']})" if row["incomplete_reason"] else "")
        return
    shares = ", ".join(f"{PEOPLE[each['sex']]} {_share(each)}" for each in sexes)
    share = f"{_share(row)} of {'all deaths' if row['is_complete'] else 'the deaths covered'}"
    yield f"{start}: {_deaths_a_year(row)} deaths a year, {share}" + (f" ({shares})" if shares else "")
    ranges = []
    if row["fraction_lower"] is not None:
        alone = " for chance alone" if row["interval_covers"] == error_kinds.KINDS["chance"] else ""
        ranges.append(f"95% interval {_from_to(row['fraction_lower'], row['fraction_upper'])}{alone}")
    if row["lowest_fraction_of_choices"] is not None:
        lowest, highest = row["lowest_fraction_of_choices"], row["highest_fraction_of_choices"]
        ranges.append(f"{_from_to(lowest, highest)} across other choices (see sensitivity)")
    doubts = [
        "" if row["is_complete"] else f"incomplete data: {row['incomplete_reason']}{_left_out(row, sexes)}",
        _bounds(row),
        "unreliable: its counts are too small" if row["is_reliable"] is False and row["is_complete"] else "",
        "approximate" if row["is_approximate"] else "",
        "made from rounded counts" if row["is_rounded"] else "",
    ]
    yield from (f"    {'; '.join(filter(None, parts))}" for parts in (ranges, doubts) if any(parts))


def _from_to(lowest: float, highest: float) -> str:
    digits = 2 if f"{lowest:.1%}" == f"{highest:.1%}" else 1
    return f"{lowest:.{digits}%} to {highest:.{digits}%}"


def _share(row: Row) -> str:
    if row["attributable_fraction"] is None:
        return "withheld" if row["withheld_reason"] else "not estimated"
    return f"{row['attributable_fraction']:.{1 if 0 < row['attributable_fraction'] < 0.01 else 0}%}"


def _deaths_a_year(row: Row) -> str:
    """Three digits, or two where the interval's margin is larger than the third can tell. The report rounds alike."""
    deaths = row["annual_attributable_deaths"]
    if deaths < 1:
        return f"{deaths:.1g}"
    first = math.floor(math.log10(deaths))
    margin = 0
    if row["attributable_deaths_upper"] is not None:
        margin = (row["attributable_deaths_upper"] / row["attributable_deaths"] - 1) * deaths
    step = 10 ** max(first - (1 if margin >= 10 ** (first - 1) else 2), 0)
    return f"{math.floor(deaths / step + 0.5) * step:,}"


def _bounds(row: Row) -> str:
    bounds = row["attributable_deaths_at_least"], row["attributable_deaths_at_most"]
    if row["is_complete"] or None in bounds:
        return ""
    least, most = (bound / (row["year_end"] - row["year_start"] + 1) for bound in bounds)
    return f"complete data would give {math.floor(least):,} to {math.ceil(most):,} deaths a year"


def _left_out(row: Row, sexes: list[Row]) -> str:
    counts = [(each["deaths_not_estimated"], PEOPLE[each["sex"]]) for each in sexes]
    if len(counts) == len(PEOPLE) and all(count for count, _ in counts):
        return ", {:,.0f} deaths left out among {} and {:,.0f} among {}".format(*counts[0], *counts[1])
    return f", {row['deaths_not_estimated']:,.0f} deaths left out" if row["deaths_not_estimated"] else ""
