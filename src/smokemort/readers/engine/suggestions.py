"""What a table's unknown headings and labels probably mean. A guess is only ever offered as advice."""

import re
from collections.abc import Callable, Iterable
from itertools import pairwise

import pandas as pd

from smokemort.readers.engine import headings, layout
from smokemort.readers.engine.table import Table
from smokemort.readers.engine.words import SKIP, Words, parses
from smokemort.readers.source import BLANKS, Blank, Keys, Source
from smokemort.readers.vocabulary import causes, multiples, places, quantities, smoking, values

_HEADING_WORDS = {
    "year": r"year|jahr|año|ano|anio|année|anno|jaar|år|rok|vuosi",
    "sex": r"sex[oe]?|gender|género|geschlecht|geslacht|sesso|kön|kjønn|køn|sukupuoli|płeć",
    "age": r"age|ages|\w*edad|âge|alters?\w*|leeftijd|età|idade|et[aá]ri[ao]|[åa]lder|ikä|wiek",
    "cause": r"causes?|causas?|\w*ursachen?|\w*oorzaak|\w*orsak|\w*årsa[kg]|cie ?10",
}
_OF_ANOTHER_EVENT = re.compile(r"birth|born|diagnos|onset|nacimiento|naissance|geburt|mother|father|publi|releas")
_LIKE_AGES = re.compile(r"\D{0,12}\d[05] ?([- ]|[^\W\d]{1,4}) ?\d[0459](\D*$)")
_COUNT_WORDS = re.compile(
    r"(obs )?val(ue|or)?|counts?|n|freq\w*|cuenta|conteo|cantidad|quantidade|frecuencia|anzahl|antal"
)
_CODE_WORDS = re.compile(
    r"\b(ids?|c[oó]d(es?|igo)?|cve|clave|zon[ae]|regi[oó]n|região|entidad|uf|comuna|munic[ií]pio)\b"
)
_MOST_LISTED = 12
HOLDS = "deaths, population, or current for the share who smoke"


def are_numbers(labels: pd.Series) -> bool:
    """Whether a column holds another measure, and not labels."""
    distinct = labels.unique()
    return len(distinct) > _MOST_LISTED / 2 and all(headings.is_number(text) or not text for text in distinct)


def _role(words: Words, heading: str, labels: Iterable[str]) -> str | None:
    texts = [words.bare(text) for text in dict.fromkeys(labels) if text and not values.is_total(text)]
    said = [
        role for role, pattern in _HEADING_WORDS.items() if re.search(rf"\b({pattern})\b", headings.spaced(heading))
    ]

    def most(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(text)) for text in texts) > len(texts)

    has_words = not all(map(headings.is_number, texts))
    if most(lambda text: parses(values.years, text)):
        starts = [values.years(text)[0] for text in texts if parses(values.years, text)]
        if "year" in said or (min(starts) >= 1900 and max(starts) - min(starts) <= 10 * (len(starts) - 1) < 1000):
            return "year"
    if (has_words or "sex" in said) and most(lambda text: parses(values.sex, text)):
        return "sex" if any(parses(values.one_sex, text) for text in texts) else None
    if has_words and most(lambda text: headings.dimension_of(text) == "age" or _LIKE_AGES.match(text)):
        return "age"
    if has_words and (most(lambda text: parses(causes.cause, text)) or any(map(causes.titled, texts))):
        return "cause"
    if most(lambda text: len(text) > 2 and places.is_known(text)):
        return "geo"
    is_measure = not has_words and (quantities.kind(heading) or quantities.NO_COUNT.search(headings.spaced(heading)))
    return next((role for role in said if role != "year" and not is_measure), None)


def role_of(table: Table, column: str) -> str | None:
    return _role(table.words, table.headings.get(column, column), table.grid.distinct(column))


def ask_for_columns(table: Table) -> None:
    """Refuse a table that lacks a dimension which a column under another heading seems to hold."""
    hints, measure = table.words.hints, table.roles.get("measure")
    is_population = table.grid.distinct(measure) == ["population"] if measure else hints.holds == "population"
    lacking = [role for role in BLANKS if role not in table.roles and not getattr(hints, role)]
    lacking = [
        role for role in lacking if role not in (hints.from_title or {}) and (role != "cause" or not is_population)
    ]
    free = [name for name in table.other_columns() if not table.words.is_unused(name)] if lacking else []
    roles = {table.heading(name): role_of(table, name) for name in free}
    found = {role: names for role in lacking if (names := [name for name in roles if roles[name] == role])}
    sure = {role: names[0] for role, names in found.items() if len(names) == 1}
    if sure := {role: name for role, name in sure.items() if not _OF_ANOTHER_EVENT.search(name.lower())}:
        said = ", ".join(f"{name!r} seems to be `{role}`" for role, name in sure.items())
        raise table.grid.source.needs(f"not all of its headings are known: {said}", {"columns": sure})
    for role, names in found.items():
        raise table.grid.source.needs(
            f"it has no column named `{role}`, but {' or '.join(map(repr, names))} may hold it",
            *({"columns": {role: name}} for name in names),
            ask={"columns": {role: Blank(f"{' or '.join(names)}, if it is the {role} of the counts")}},
        )


def ask_for_numbers(source: Source) -> None:
    """Refuse a long table whose column of counts has no heading that we know. Any other file is let pass."""
    words = Words(source.hints)
    for _, rows in layout.opening_rows(source):
        at = next((at for at, row in enumerate(rows) if any(map(headings.is_number, row.cells[1:]))), 0)
        header = next(
            (
                row
                for row in reversed(rows[:at])
                if sum(map(bool, row.cells)) > 2 and not quantities.is_row_of_units(row.cells)
            ),
            None,
        )
        if not header:
            continue
        # The last of the opening rows may be cut short.
        body = [row for row in rows[at:] if len(row.cells) == len(header.cells) and any(row.cells[1:])]
        held = {name: [row.at(at) for row in body] for at, name in enumerate(header.cells) if name}
        roles = {name: words.role(words.column_name(name)) or _role(words, name, held[name]) for name in held}
        counts = [
            name
            for name, cells in held.items()
            if not roles[name]
            and any(map(headings.is_number, cells))
            and all(not cell or layout.is_value(words, cell) for cell in cells)
            and not words.is_unused(words.column_name(name))
            and not words.names_a_column(name)
            and not multiples.is_unit_column(words.column_name(name))
        ]
        if sum(bool(_LIKE_AGES.match(name)) for name in counts) > 1:
            unknown = [name for name in counts if headings.read(words, name) is None]
            labels = meanings("age", unknown, [])
            raise source.needs(
                "its headings look like ages, but are not understood", {"labels": {"age": labels}}, line=header.line
            )
        if counts and "age" in roles.values() and len(set(roles.values()) & set(BLANKS)) > 1:
            title = " ".join(cell for row in rows[: rows.index(header)] for cell in row.cells)
            _ask_among(source, {name: held[name] for name in counts}, [title, source.name.rsplit("/", 1)[-1]])


def _ask_among(source: Source, counts: dict[str, list[str]], titles: list[str]) -> None:
    kinds = {name: quantities.kind(name) for name in counts}
    named = {name: kind for name, kind in kinds.items() if kind in ("deaths", "population")}
    given = (source.hints.columns or {}).get("value")
    problem = f"it has no column {given!r}" if given else "no heading says which column holds its deaths or people"
    if len(named) == len(set(named.values())) == 2 and not given:
        raise source.needs(problem, {"labels": {"measure": named}})
    unknown = [name for name, kind in kinds.items() if not kind]
    uncoded = [name for name in unknown if not _CODE_WORDS.search(headings.spaced(name))]

    def doubt(name: str) -> tuple[bool, bool, int]:
        """Codes come in runs and stand at the left. The advice that follows is made for the first that is offered."""
        return not _COUNT_WORDS.fullmatch(headings.spaced(name)), _in_runs(counts[name]), -unknown.index(name)

    offered = [*named, *sorted(uncoded if uncoded or named else unknown, key=doubt)]
    if not offered:
        raise source.error(f"its numbers are {kinds[next(iter(counts))]}, and not counts of deaths or people.")

    unsaid = Blank(HOLDS, likely_holdings(titles)[0])

    def keys(name: str) -> Keys:
        is_whole = not any(re.search(r"[.,](?!0$|\d{3}\b)", cell) for cell in counts[name])
        said = next(filter(None, map(quantities.kind, titles)), None) if is_whole else None
        holds = source.hints.holds or kinds[name] or (said if said in ("deaths", "population") else unsaid)
        return {"holds": holds, "columns": {"value": name}}

    if len(offered) == 1:
        raise source.needs(problem, keys(offered[0]))
    ask = {"holds": source.hints.holds or unsaid, "columns": {"value": Blank(" or ".join(offered))}}
    raise source.needs(problem, *map(keys, offered), ask=ask)


def likely_holdings(titles: list[str]) -> tuple[str, ...]:
    """What to try for `holds`, in order."""
    is_of_smokers = re.search(smoking.SMOKERS, headings.spaced(" ".join(titles)))
    return ("current", "deaths", "population") if is_of_smokers else ("deaths", "population", "current")


def _in_runs(cells: list[str]) -> bool:
    return 2 * sum(before == cell != "0" for before, cell in pairwise(cells)) >= len(cells) - 1


def meanings(role: str, unknown: list[str], known: list[str]) -> dict[str, str]:
    """Lines for `labels`, with blanks whose stand-ins let the table be read on."""
    if role == "cause":
        return _causes(unknown, known)
    if role == "sex":
        free = [sex for sex in values.SEXES if sex not in map(values.sex, known)]
        trials = [*free, *[SKIP] * len(unknown)]
        return {text: Blank("female, male or both", trial) for text, trial in zip(unknown, trials, strict=False)}
    first, text = (1900, "such as 2019, or skip") if role == "year" else (31, "such as 50-54, total, unknown or skip")
    has_known = not all(map(values.is_total, known))
    return {label: Blank(text, SKIP if has_known else str(first + at)) for at, label in enumerate(unknown)}


def _causes(unknown: list[str], known: list[str]) -> dict[str, str]:
    guesses = {text: causes.titled(text, is_guess=True) for text in unknown}
    found = {text: name for text, name in guesses.items() if name and list(guesses.values()).count(name) == 1}
    rest = [text for text in unknown if text not in found]
    if "lung_cancer" in found.values():
        return found | dict.fromkeys(rest if known or len(rest) <= _MOST_LISTED else ["*"], "name")
    return found | dict.fromkeys(rest, Blank("its ICD-10 codes, all_causes, or name to keep its name", "name"))
