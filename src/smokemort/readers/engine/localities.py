"""A table's columns of places, and the one place that they name together."""

import re

from smokemort.readers.engine import selection
from smokemort.readers.engine.header import ACROSS
from smokemort.readers.engine.table import Table
from smokemort.readers.engine.words import usual_role
from smokemort.readers.tables import columns, place_columns
from smokemort.readers.vocabulary import places, values
from smokemort.settings.hints import PLACE_ROLES, as_list

_FORMER_WEST = re.compile(
    r"(?i)\b(?:bis|until)(?: einschl\S*)? (\d{4})\W+(?:fr.{1,2}heres bundesgebiet|former territory)"
)


def find(table: Table) -> None:
    """The column that the keys name comes first. Another joins it if it is of another level, or is its code."""
    given, grid = table.words.hints.columns or {}, table.grid
    for role in (role for role in given if role in PLACE_ROLES):
        found = selection.free_columns(table, as_list(given[role]))
        if found and (not table.places or "county" in given):
            table.places[found[0]] = role if role != "geo" else _heading(found[0])
    free = [name for name in table.other_columns() if not table.words.is_unused(name)]
    usual = [*columns.place_names(free), *(name for name in free if name.split(ACROSS)[1:] == ["geo"])]
    if table.places:
        levels = {None, place_columns.REGION, *map(place_columns.level_of, table.places.values())}
        usual = [name for name in usual if place_columns.level_of(name) not in levels or "fips" in name]
    elif not usual:
        unnamed = (name for name in free if name.startswith("column_"))
        usual = [name for name in unnamed if selection.kind_of_labels(table, name) == "geo"][:1]
    for name in usual:
        if place_columns.level_of(name) == place_columns.LOCALITY and grid.where(name, values.is_total).all():
            # It has only the total of its towns, so it does not say of what place.
            grid.rows = grid.rows.drop(columns=name)
        else:
            table.places[name] = _heading(name)
    if table.places:
        table.roles["geo"] = next(iter(table.places))
        for code in selection.free_columns(table, as_list(given.get("place_code")))[:1]:
            table.places[code] = "code"
            _follow_codes(table, code)


def _heading(column: str) -> str:
    return column if usual_role(column) == "geo" else "geo"


def _follow_codes(table: Table, code: str) -> None:
    """`labels` can tell two places of one name apart, as in `Georgia (35)`."""
    grid, column = table.grid, table.roles["geo"]

    def label(name: str, own: str) -> str:
        # A whole number may have been saved as 35.0.
        coded = f"{name} ({own.removesuffix('.0')})"
        return name if table.words.given("geo", coded) is None else coded

    grid.rows = grid.rows.assign(**{column: grid.labels([column, code], label)})


def join(table: Table) -> None:
    if table.places:
        column, heading = place_columns.join(table.grid, table.places)
        table.roles["geo"], table.places[column] = column, heading


def follow_territory(table: Table) -> None:
    """A note may say that the early years of Germany are those of the former West."""
    if west := _FORMER_WEST.search(" ".join((*table.title, table.footer))):
        label = f"Germany (until {west[1]} former territory of the FRG)"
        table.grid.recode(table.roles["geo"], lambda text: label if _is_germany(text) else text)


def _is_germany(text: str) -> bool:
    return bool(text) and places.country(text) in ("DEU", "Deutschland")
