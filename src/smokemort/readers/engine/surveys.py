"""Tables of the share who smoke: which numbers are shares, whose they are, and which are their errors."""

import re

import numpy as np
import pandas as pd

from smokemort.errors import InputError
from smokemort.readers.engine import headings, layout, selection
from smokemort.readers.engine.header import ACROSS
from smokemort.readers.engine.table import VALUE, Table
from smokemort.readers.engine.words import SKIP, Words, usual_role
from smokemort.readers.source import Blank, Keys, Source
from smokemort.readers.tables.grid import categorical
from smokemort.readers.vocabulary import smoking, values
from smokemort.readers.vocabulary.names import clean, fold
from smokemort.settings.hints import as_list

# The columns that this step adds: the group of each number, and whether it is a share or which of its errors.
_GROUP, STATISTIC = "smokers", "statistic of the share"
_SMOKERS = re.compile(rf"\b({smoking.SMOKERS})\b")
_NO_SURVEY = re.compile(
    r"\b(deaths?|mortality|risks?(?! factor)|odds|cancers?|attributable|thousands?|millions?|per 100 ?,? ?000)\b"
    r"|(?<!communicable )\bdiseases?\b(?! control)|(^|\n)population(\n|$)"
)
# A title is taken at its word only if nothing but smoking is its subject, unlike "COPD in smokers" or "smokers who".
_LEADS_UP = re.compile(
    r"\b(the|a|trends?|in|that|are|men|women|males?|females?|and|people|persons|population|respondents|self-reported"
    r"|age-specific|crude|estimated|aged|over|years|del?|la|las|los)\b|[\d+-]"
)
_GOES_ON = re.compile(
    r"( (tobacco|cigarettes|prevalence|rates?))?"
    r"($| ?[^\w ]| \d| (by|in|among|aged?|for|percent\w*|por|en|em|según|segundo|actual\w*|atua\w+)\b)"
)
_ANOTHER_SHARE = re.compile(r"(prevalence|percentage|proportion|share) (of|with|who)\b")
_BRACKETED = re.compile(r"(\S+(?: %)?) ?[(\[](.+)[)\]]")


def is_survey(source: Source) -> bool:
    """Whether the text above a table's numbers, or its name, speaks of the share who smoke and of nothing else."""
    words, rows = Words(source.hints), next(iter(layout.opening_rows(source)), ("", []))[1]
    is_data = [sum(headings.is_number(cell) and not headings.read(words, cell) for cell in row.cells) for row in rows]
    above = rows[: next((at for at, count in enumerate(is_data) if count), len(rows))]
    name = (source.members[-1] if source.members else source.file_name).rsplit("/", 1)[-1]
    text = "\n".join(headings.spaced(cell) for cell in (name, *(cell for row in above for cell in row.cells)))
    terms = smoking.split(text)[0]
    has_shares = bool({"share", "limits"} & set(terms)) or {"current", "former"} <= set(terms)
    return has_shares and bool(_SMOKERS.search(text)) and not _NO_SURVEY.search(text)


def names_its_shares(source: Source, found: layout.Layout) -> bool:
    """Whether a long table has a column headed `Percent` or the like, as no person records have."""
    said = layout.survey_columns(Words(source.hints), found.header[0])
    return any(smoking.statistics(terms)[:1] == ["share"] for terms in said.values())


def name_measures(table: Table, holds: str | None) -> None:
    """Leave the shares and their errors. `holds` is the group that the user or the publisher's profile gives."""
    grid, columns = table.grid, _measure_columns(table)
    labels = grid.labels(columns, lambda *texts: " ".join(_terms(table, text) for text in texts))
    said = [label.split() for label in labels.categories]
    groups = [smoking.group(terms) or _other_measure(terms) for terms in said]
    statistics = [smoking.statistics(terms) or ["share"] for terms in said]
    if holds and all(each == ["count"] for each in statistics):
        statistics = [["share"]] * len(said)
    unnamed = [not group and each != ["count"] for group, each in zip(groups, statistics, strict=True)]
    usual = holds or _group_in_title(table) if any(unnamed) else "other"
    grid.rows = grid.rows.assign(
        **{
            _GROUP: categorical(labels.codes, [group or usual for group in groups]),
            STATISTIC: categorical(labels.codes, [" ".join(each) for each in statistics]),
        }
    )
    _split_cells(table)
    is_used = ~grid.where(_GROUP, "other".__eq__) & ~grid.where(STATISTIC, "count".__eq__)
    if not (is_used & grid.where(STATISTIC, "share".__eq__) & ~grid.where(_GROUP, "never".__eq__)).any():
        raise grid.source.error(
            "it looks like a table of groups, but none of its numbers is the share who smoke, or who used to."
        )
    grid.drop(~is_used, "not a share of smokers")
    if set(grid.distinct(_GROUP)) & {"current", "daily", "occasional"} == {"daily"}:
        raise _only_daily(table, columns)
    if {"daily", "occasional"} & set(grid.distinct(_GROUP)) and "current" in grid.distinct(_GROUP):
        grid.drop(grid.where(_GROUP, ("daily", "occasional").__contains__), "part of the current smokers")
    grid.rows = grid.rows.drop(columns=columns)
    table.roles |= {"measure": _GROUP, STATISTIC: STATISTIC}


def _measure_columns(table: Table) -> list[str]:
    """The headings over the numbers, and any column of labels such as `Current smoker` or `Lower limit`."""

    def is_understood(column: str) -> bool:
        labels = [text for text in table.grid.distinct(column) if text and not values.is_total(text)]
        known = [text for text in labels if (parts := smoking.split(text))[0] and not parts[1]]
        return 2 * len(known) > len(labels)

    named = selection.free_columns(table, as_list((table.words.hints.columns or {}).get("measure")))[:1]
    free = [name for name in table.other_columns() if not table.words.is_unused(name) and name not in named]
    kept = selection.columns_named(table, list(table.words.hints.keep or {}))
    found = [
        name
        for name in free
        if (role := usual_role(name.split(ACROSS)[-1])) == "measure"
        or (role is None and name not in kept and is_understood(name))
    ]
    return [*named, *found] or [table.grid.constant(f"{ACROSS}measure", "")]


def _terms(table: Table, label: str) -> str:
    meaning = label if smoking.are_terms(label) else table.words.meaning("measure", label)
    if smoking.are_terms(meaning) or meaning in ("deaths", "population"):
        return meaning
    terms, rest = smoking.split(meaning)
    if meaning == SKIP or values.is_total(meaning) or "other" in terms:
        return "other"
    if rest:
        raise table.grid.source.needs(
            f"{label!r} is not understood as a share of smokers. Say what it is",
            *({"labels": {"measure": {label: Blank("current, former or skip", trial)}}} for trial in (SKIP, "current")),
        )
    return " ".join(terms)


def _other_measure(terms: list[str]) -> str | None:
    return next((term for term in terms if term in ("deaths", "population")), None)


def _group_in_title(table: Table) -> str:
    title = headings.spaced(". ".join(table.title))
    for text in (title, *map(headings.spaced, table.own_names)):
        if found := _SMOKERS.search(text):
            group = smoking.group(smoking.split(text)[0]) or "current"
            before, after = re.split(r"[.:] ", text[: found.start()])[-1], text[found.end() :]
            is_subject = not _LEADS_UP.sub("", smoking.split(before)[1]).strip() and not _ANOTHER_SHARE.search(after)
            if group in ("current", "former", "daily") and is_subject and _GOES_ON.match(after):
                where = "title" if text is title else "name"
                table.grid.parsed.notes.append(
                    f"its numbers were taken as the share of {group} smokers, from its {where}"
                )
                return group
            break
    raise table.grid.source.needs(
        "its headings do not say whose share its numbers are. Say what it holds",
        {"holds": Blank("current or former, if they are that share of all people", "current")},
    )


def _only_daily(table: Table, columns: list[str]) -> InputError:
    blank = Blank("current, if daily smokers may stand for all who smoke", "current")
    labels = (text for column in columns for text in table.grid.distinct(column))
    daily = dict.fromkeys((text for text in labels if "daily" in _terms(table, text)), blank)
    keys: Keys = {"labels": {"measure": daily}} if daily else {"holds": blank}
    return table.grid.source.needs(
        "it has only daily smokers. Leaving out those who smoke less often makes the deaths too low. Use a table "
        "of current smokers, or say that these will do",
        keys,
    )


def _split_cells(table: Table) -> None:
    """A row for each number of a cell such as `31.2 (26.0-36.4)`, or `125 (31.2)` under `n (%)`."""

    def both(heading: str, text: str) -> list[tuple[str, str]]:
        named = heading.split()
        if not (found := _BRACKETED.fullmatch(clean(text))) or not re.search(r"\d", found[2]):
            return [("share" if "share" in named else named[0], text)]
        if smoking.LIMITS.fullmatch(fold(found[2])):
            named = ["count" if named == ["count"] else "share", "limits"]
        elif found[2].endswith("%") and not found[1].endswith("%") and len(named) == 1:
            named = ["count", "share"]
        return list(zip(named, found.groups(), strict=True)) if len(named) == 2 else [(named[0], text)]

    grid = table.grid
    ids, cells = grid.parse([STATISTIC, VALUE], both)
    frames = []
    for at in range(max(map(len, cells))):
        has_one = np.array([len(cell) > at for cell in cells])[ids]
        pairs = np.array([cell[min(at, len(cell) - 1)] for cell in cells], object)[ids][has_one]
        frames.append(grid.rows[has_one].assign(**{STATISTIC: pairs[:, 0], VALUE: pairs[:, 1]}))
    grid.rows = pd.concat(frames).astype({STATISTIC: "category", VALUE: "category"})


def give_ages(table: Table) -> None:
    """A table by sex alone serves only if the user, or the publisher's profile, lets a share stand for every age."""
    grid, hints = table.grid, table.words.hints
    column = table.roles.get("age")
    if not (grid.where(column, values.is_total).all() if column else hints.age is None):
        return
    if hints.margins != "sex_only":
        raise grid.source.needs(
            "it gives smoking for all ages together. Use a table by age, or let each sex's share stand for every age, "
            "which makes the results approximate",
            {"margins": Blank("sex_only, if there is no table by age", "sex_only")},
        )
    table.roles["age"] = grid.constant(column or "given_age", "15+")
