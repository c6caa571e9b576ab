"""The marts of a release as people read them: with the names of places and causes, and what each column means."""

import difflib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from smokemort.errors import InputError
from smokemort.publish import database, release
from smokemort.publish.database import Column
from smokemort.warehouse.sql import Connection, literal
from smokemort.wording import shown

_COSTS = ("potential_years_lost", "second_hand_deaths", "deaths_avoided")
HANDED_ON = (
    *("headline_deaths", "total_attributable_deaths", "total_attributable_deaths_by_cause"),
    *_COSTS,
    *("analyses", "data_quality"),
)
_BATCH = 10_000


@dataclass
class _Addition:
    """A column that a mart gains from another, beside the column that it explains."""

    column: Column
    after: str
    mart: str
    value: str
    keys: str


_ADDITIONS = (
    _Addition(Column("place_name", "VARCHAR", "The name of the place."), "geo", "places", "name", "dataset, geo"),
    _Addition(Column("cause_name", "VARCHAR", "The cause in words."), "cause", "causes", "label", "dataset, cause"),
    _Addition(
        Column("is_synthetic", "BOOLEAN", "Whether the data are made up."),
        "dataset",
        "datasets",
        "is_synthetic",
        "dataset",
    ),
)


@dataclass
class Table:
    name: str
    description: str
    columns: list[Column]
    length: int
    connection: Connection
    query: str

    def rows(self) -> Iterator[tuple[Any, ...]]:
        with self.connection.cursor() as cursor:
            cursor.execute(self.query)
            while batch := cursor.fetchmany(_BATCH):
                yield from batch


@contextmanager
def opened(out: Path) -> Iterator[Connection]:
    if not (out / release.DATABASE).is_file():
        raise InputError(f"{out} holds no {release.DATABASE}. Run `smokemort refresh`, or name its folder with --out.")
    with tempfile.TemporaryDirectory() as work, database.open_release(out / release.DATABASE, Path(work)) as connection:
        yield connection


def chosen(connection: Connection, names: list[str], datasets: list[str]) -> list[Table]:
    """The named marts, or else those that people hand on. An earlier release may lack some of the latter."""
    marts = {mart.name: mart for mart in database.marts(connection)}
    known = dict(connection.execute("select dataset, is_synthetic from datasets order by dataset").fetchall())
    _refuse_unknown("mart", names, list(marts))
    _refuse_unknown("dataset", datasets, list(known))
    has_synthetic = any(known[name] for name in datasets or known)
    additions = [each for each in _ADDITIONS if each.mart in marts and (has_synthetic or each.mart != "datasets")]
    wanted = dict.fromkeys(names or (name for name in HANDED_ON if name in marts))
    # A mart that is asked for by name comes whole.
    drops_repeats = not names and "places" in marts
    found = [_table(connection, marts[name], additions, datasets, drops_repeats=drops_repeats) for name in wanted]
    # Most data support only some of the costs.
    return [table for table in found if names or table.length or table.name not in _COSTS]


def _refuse_unknown(kind: str, names: list[str], known: list[str]) -> None:
    for name in names:
        if name not in known:
            advice = "".join(f"Did you mean {close}? " for close in difflib.get_close_matches(name, known, n=1))
            raise InputError(f"the release has no {kind} {name!r}. {advice}It has {', '.join(known)}.")


def _table(
    connection: Connection, mart: database.Mart, additions: list[_Addition], datasets: list[str], *, drops_repeats: bool
) -> Table:
    columns, joins = list(mart.columns), ""
    for each in additions:
        names = [column.name for column in columns]
        if {each.after, "dataset"} <= set(names) and each.column.name not in names and each.mart != mart.name:
            columns.insert(names.index(each.after) + 1, each.column)
            values = f"select {each.keys}, min({each.value}) as {each.column.name} from {each.mart} group by all"
            joins += f" left join ({values}) using ({each.keys})"
    is_narrowed = datasets and any(column.name == "dataset" for column in columns)
    where = f"where dataset in ({', '.join(map(literal, datasets))})" if is_narrowed else ""
    if drops_repeats and {"analysis", "geo"} <= {column.name for column in columns} and mart.name != "headline_deaths":
        where = f"anti join ({shown.REPEATING_PLACES}) using (dataset, analysis, geo) {where}"
    ((length,),) = connection.execute(f'select count(*) from "{mart.name}" {where}').fetchall()
    selected = ", ".join(_selected(column.name, mart) for column in columns)
    query = f'select {selected} from "{mart.name}" as mart {joins} {where} order by mart.rowid'
    return Table(mart.name, mart.description.strip(), columns, length, connection, query)


def _selected(column: str, mart: database.Mart) -> str:
    """A sum that lacks some of its places must not go by the name of the whole."""
    own = {each.name for each in mart.columns}
    if column != "place_name" or column in own or "members_total" not in own:
        return f'"{column}"'
    return f"place_name || {shown.COVERAGE} as place_name"


def glossary(tables: list[Table]) -> list[tuple[str, str, str]]:
    """Each column with its meaning, and the tables in which it has that meaning."""
    found: dict[tuple[str, str], list[str]] = {}
    for table in tables:
        for column in table.columns:
            meaning = " ".join(column.description.split()).replace("Null", "Blank").replace("null", "blank")
            found.setdefault((column.name, meaning), []).append(table.name)
    return [(name, meaning, ", ".join(within)) for (name, meaning), within in sorted(found.items())]
