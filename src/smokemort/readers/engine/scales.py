"""What a table's counts are to be multiplied by. Plain thousands are followed, and any other unit is asked about."""

import re

from smokemort.errors import InputError
from smokemort.readers.engine import headings
from smokemort.readers.engine.selection import shown
from smokemort.readers.engine.table import Table
from smokemort.readers.source import Blank
from smokemort.readers.vocabulary import multiples, quantities

_THOUSAND = 1000
_COUNTS = ("deaths", "population")


def stated(table: Table) -> dict[str, float]:
    """For deaths and for people, where the table gives them a unit."""
    held = [measure for measure in _COUNTS if measure in table.grid.distinct(table.roles["measure"])]
    if scale := table.words.hints.scale:
        return dict.fromkeys(held, scale)
    return (_in_columns(table, held) or _in_title(table, held)) if held else {}


def _in_columns(table: Table, held: list[str]) -> dict[str, float]:
    grid = table.grid
    found: dict[str, float] = {}
    for column in table.unit_columns:
        for measure in held:
            labels = grid.rows[column][grid.where(table.roles["measure"], measure.__eq__)].unique()
            factors = {text: _factor(column, text) for text in labels}
            if len(set(factors.values())) > 1:
                raise grid.source.needs(
                    f"its numbers are in several units ({shown(list(factors))}). Choose one",
                    *({"keep": {table.heading(column): unit}} for unit in factors),
                    ask={"keep": {table.heading(column): Blank("one of them")}},
                )
            text, factor = next(iter(factors.items()))
            if factor not in (1, _THOUSAND) and not multiples.is_power_column(column):
                raise _ask(table, f"its column {table.heading(column)} says {text!r}", factor)
            found |= {measure: float(factor)} if factor != 1 else {}
    return found


def _factor(column: str, label: str) -> int:
    if multiples.is_power_column(column) and (power := re.match(r"\s*(\d)(\.0)?\s*(:|$)", label)):
        return int(10 ** int(power[1]))
    if column in ("unit", "units", "scale", "multiplier") and re.fullmatch(r"\s*1000+\s*", label):
        return int(label)
    return max(multiples.stated(label).values(), default=1)


def _in_title(table: Table, held: list[str]) -> dict[str, float]:
    texts = (", ".join(table.title), *table.value_headings, *map(headings.spaced, table.own_names))
    found = {phrase: factor for text in texts for phrase, factor in multiples.stated(text).items()}
    for phrase, factor in found.items():
        if not multiples.is_plainly_thousands(phrase, factor):
            is_in_heading = any(phrase in multiples.stated(text) for text in table.value_headings)
            raise _ask(table, f"{'a heading' if is_in_heading else 'its title'} says {phrase!r}", factor)
    own = {quantities.kind(text) for text in table.value_headings if multiples.stated(text)}
    if own and own <= set(held) and len(held) > 1:
        return {measure: _THOUSAND for measure in held if measure in own}
    if found and len(held) > 1:
        raise table.grid.source.needs(
            "its title speaks of thousands, and it has both deaths and people. Give the population's multiplier",
            {"scale": Blank("1000 or 1", 1)},
        )
    if not found and table.words.hints.unused is None:
        for phrase, factor in multiples.stated(table.footer).items():
            raise _ask(table, f"a note under it says {phrase}", factor)
    return dict.fromkeys(held, _THOUSAND) if found else {}


def _ask(table: Table, said: str, factor: int) -> InputError:
    blank = Blank(f"{factor} if that is the unit of its counts, or else 1", 1)
    return table.grid.source.needs(f"{said}. Give the multiplier", {"scale": blank})
