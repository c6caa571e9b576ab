"""Years and production lost, second-hand deaths and deaths avoided, as sentences for each dataset's leading place."""

from collections.abc import Callable, Iterator
from itertools import groupby

from smokemort.publish.words import LACKS_MANY_PLACES, PEOPLE, Row, heading, roughly
from smokemort.warehouse import sql

_YEARS_AFTER = 10
# The rows of one analysis, place and period in each dataset. Among analyses, that with more diseases comes first.
_LEADING = """
with counted as (
    select *, {diseases} as diseases from {mart} where {where}
    window same_result as (partition by dataset, analysis, geo, subgroup, year_start, year_end)
)

select counted.* from counted
inner join datasets using (dataset)
qualify dense_rank() over (
    partition by dataset
    order by subgroup != 'all', geo != lead_geo, diseases desc, analysis != lead_analysis, analysis,
        {lacks_many_places}, members_present desc, counted.year_end desc, geo, subgroup,
        counted.year_start
) = 1
order by dataset, {order}
"""


def sentences(connection: sql.Connection) -> list[Row]:
    """Rows of dataset, mart and text. An earlier release lacks the marts, and has none."""
    marts = {name for (name,) in connection.execute("select table_name from duckdb_tables()").fetchall()}
    topics: list[tuple[str, Callable[[list[Row]], str | None], dict[str, str]]] = [
        ("potential_years_lost", _years_lost, {}),
        ("second_hand_deaths", _second_hand, {"diseases": "count(distinct cause) over same_result"}),
        ("deaths_avoided", _avoided, {"where": f"years_after = {_YEARS_AFTER}", "order": "scenario, sex"}),
    ]
    found = []
    for mart, tell, parts in (topic for topic in topics if topic[0] in marts):
        query = _LEADING.format(
            lacks_many_places=LACKS_MANY_PLACES, mart=mart, **{"diseases": "0", "where": "true", "order": "sex"} | parts
        )
        for (dataset, _), rows in groupby(sql.rows(connection, query).to_pylist(), _scenario):
            for part in _summable(list(rows)):
                if text := tell(part):
                    found.append({"dataset": dataset, "mart": mart, "text": f"{text} ({_scope(part)})."})
    return sorted(found, key=lambda row: row["dataset"])


def _scenario(row: Row) -> tuple[str, str | None]:
    return row["dataset"], row.get("scenario")


def _summable(rows: list[Row]) -> Iterator[list[Row]]:
    """Both sexes together if they cover the same ages and places and neither is withheld, or else each alone."""
    if len({heading(row) for row in rows}) == 1 and not any(row["withheld_reason"] for row in rows):
        yield rows
    else:
        yield from filter(None, ([row for row in rows if row["sex"] == sex] for sex in PEOPLE))


def _scope(rows: list[Row]) -> str:
    sexes = {row["sex"] for row in rows}
    doubts = {
        f"{PEOPLE[min(sexes)]} only": len(sexes) == 1,
        "incomplete data": not all(row["is_complete"] for row in rows),
        "partly unreliable": any(row["is_complete"] and row["is_reliable"] is False for row in rows),
        "approximate": any(row["is_approximate"] for row in rows),
        "made from rounded counts": any(row["is_rounded"] for row in rows),
    }
    return "; ".join([heading(rows[0]), *(doubt for doubt, holds in doubts.items() if holds)])


def _sum(rows: list[Row], column: str) -> float | None:
    values = [row[column] for row in rows]
    return None if None in values else float(sum(values))


def _years_lost(rows: list[Row]) -> str | None:
    deaths, own, standard, money = (
        _sum(rows, name) for name in ("attributable_deaths", "years_lost", "standard_years_lost", "productivity_lost")
    )
    if not deaths or (years := standard if own is None else own) is None:
        return None
    text = f"Those whom smoking killed lost about {roughly(years)} years of life, or {years / deaths:.0f} each"
    text += ", by the standard life table" if own is None else ""
    if money is None:
        return text
    currency, year = rows[0]["currency"] or "in an unstated currency", rows[0]["price_year"] or "an unstated year"
    return f"{text}. What they would have produced is worth about {roughly(money)} {currency}, at the prices of {year}"


def _second_hand(rows: list[Row]) -> str | None:
    if (deaths := _sum(rows, "annual_attributable_deaths")) is None:
        return None
    causes = ", ".join(sorted({row["cause"].replace("_", " ").replace("copd", "COPD") for row in rows}))
    return (
        f"Second-hand smoke caused about {roughly(deaths)} further deaths a year, by our reading of the method. "
        f"That counts only {causes}"
    )


def _avoided(rows: list[Row]) -> str | None:
    main, other = _sum(rows, "annual_deaths_avoided"), _sum(rows, "annual_deaths_avoided_by_other_curves")
    if main is None or other is None:
        return None
    share, target = rows[0]["share_quitting"], rows[0]["target_prevalence"]
    event = (
        f"smoking fell to {100 * target:.3g}% at each age" if share is None else f"{100 * share:.3g}% of smokers quit"
    )
    return (
        f"If {event}, about {roughly(main)} fewer people would die each year after {_YEARS_AFTER} years, "
        f"or {roughly(other)} by the other curves of how risk falls"
    )
