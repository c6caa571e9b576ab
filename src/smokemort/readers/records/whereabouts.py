"""The place of each record, named as a table's places are."""

import re

from smokemort.readers.engine.words import Words
from smokemort.readers.records.roles import PLACE, Roles
from smokemort.readers.records.store import Labels, Store
from smokemort.readers.tables import place_columns
from smokemort.readers.tables.columns import Columns
from smokemort.readers.vocabulary import values
from smokemort.readers.vocabulary.unknowns import is_unknown

OF_OCCURRENCE = re.compile(r"occ?urr?|ocor|(^|_)occ?(_|$)|death|(^|_)def|countyd$")
_OF_RESIDENCE = re.compile(r"res|home")


def read(store: Store, roles: Roles, words: Words) -> tuple[Labels, list[str]]:
    positions = {role.removeprefix(PLACE): each for role, each in roles.items() if role.startswith(PLACE)}
    hints = store.source.hints
    labels = store.labels([at for each in positions.values() for at in each] or [hints.geo or ""])
    # Several columns for one role, such as a state's number and a town's within it, make one name.
    cells = iter(zip(*labels.texts, strict=True))
    columns = {
        heading: [" ".join(parts).strip() for parts in zip(*(next(cells) for _ in each), strict=True)]
        for heading, each in (positions or {"geo": [0]}).items()
    }
    for heading in set(columns) - {"code"}:
        texts = [words.meaning("geo", text) for text in columns[heading]]
        totals = [at for at, text in enumerate(texts) if values.is_total(text)]
        if totals and len(set(texts)) > 1:
            raise labels.error(totals[0], "is a total, and the other rows are added up. Leave it out under `drop`.")
        columns[heading] = ["" if is_unknown(text) else text for text in texts]
    for heading in {"county", "code"} & set(columns) if "county" in columns else ():
        # In a table 08000 is all of a state. In a record it is somewhere in it, as 08999 is.
        columns[heading] = [re.sub(r"^0+$|(?<=\d)000(\.0)?$", "999", text) for text in columns[heading]]
    if "code" not in columns and _are_fips_within_state(columns.get("county", [])):
        columns["county_fips"] = [text or "999" for text in columns.pop("county")]
    _fill_blanks(columns)
    grid = labels.as_grid(columns, store.parsed, store.opening.delimiter)
    place = place_columns.join(grid, {heading: heading for heading in columns})
    names = [store.opening.names[at] for each in positions.values() for at in each]
    if any(OF_OCCURRENCE.search(name) and not _OF_RESIDENCE.search(name) for name in names):
        store.parsed.basis.place_basis = "occurrence"
    return labels, list(Columns(grid, place).place_labels(place[0]))


def _are_fips_within_state(texts: list[str]) -> bool:
    """Nearly all FIPS codes of counties are odd, which tells them from a state's own numbering."""
    codes = {text.removesuffix(".0") for text in texts} - {"", "999"}
    odd = [code for code in codes if re.fullmatch(r"\d{0,2}[13579]", code)]
    return len(odd) > max(0.8 * len(codes), 2)


def _fill_blanks(columns: dict[str, list[str]]) -> None:
    """A name and its code stand in for each other. A place that is still blank is unknown, and is no total."""
    named = [heading for heading in columns if heading != "code"]
    finest = max(named, key=lambda heading: (place_columns.level_of(heading) or 0, len(set(columns[heading]))))
    if "code" in columns:
        spellings: dict[str, str] = {}
        columns["code"] = [code and spellings.setdefault(code.lstrip("0"), code) for code in columns["code"]]
        pairs = {pair for pair in zip(columns[finest], columns["code"], strict=True) if all(pair)}
        columns[finest] = _filled(columns[finest], columns["code"], {(code, name) for name, code in pairs})
        columns["code"] = _filled(columns["code"], columns[finest], pairs)
    columns[finest] = [text or "Unknown" for text in columns[finest]]


def _filled(own: list[str], other: list[str], pairs: set[tuple[str, str]]) -> list[str]:
    """`pairs` are of the other column's label and this one's."""
    meant: dict[str, set[str]] = {}
    for key, label in pairs:
        meant.setdefault(key, set()).add(label)
    only = {key: labels.pop() for key, labels in meant.items() if len(labels) == 1}
    return [text or only.get(key, "") for text, key in zip(own, other, strict=True)]
