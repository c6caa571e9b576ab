"""Choose a table's rows, find the column of each dimension, and put its labels into our words."""

import re
from functools import partial

import numpy as np

from smokemort.readers.engine import headings, suggestions
from smokemort.readers.engine.header import ACROSS
from smokemort.readers.engine.table import VALUE, Sum, Table
from smokemort.readers.engine.words import SKIP, is_named, matches, parses, usual_role
from smokemort.readers.source import Blank
from smokemort.readers.tables.grid import Grid, categorical
from smokemort.readers.vocabulary import multiples, periods, places, quantities, sexes, subgroups, values
from smokemort.readers.vocabulary.names import fold, snake
from smokemort.settings.hints import DIMENSIONS, Hints, as_list

# Before a label's meaning: its rows are added to the others of that meaning.
_ADDED = "+"


def shown(labels: list[str]) -> str:
    return ", ".join(map(repr, labels[:4])) + (" and others" if len(labels) > 4 else "")


def columns_named(table: Table, patterns: list[str]) -> list[str]:
    """In the order of the patterns."""
    names = [str(name) for name in table.grid.rows if name != VALUE]
    found = (name for each in patterns for name in names if is_named(name.split(ACROSS)[-1], [each]))
    return list(dict.fromkeys(found))


def free_columns(table: Table, patterns: list[str]) -> list[str]:
    """Those that hold nothing yet."""
    found = [name for name in columns_named(table, patterns) if name in table.other_columns()]
    return sorted(found, key=partial(_is_caption, table))


def refuse_absent_columns(table: Table, given: Hints) -> None:
    """A shipped profile names columns that only some downloads have, but the user's must all be there."""
    wanted = [[name] for each in (given.keep, given.drop, given.add_up) for name in each or {}]
    wanted += [as_list(names) for role, names in (given.columns or {}).items() if role not in ("value", "flag")]
    for names in wanted:
        if not columns_named(table, names):
            held = ", ".join(str(name).split(ACROSS)[-1] for name in table.grid.rows if name != VALUE)
            raise table.grid.source.error(
                f"dataset.yml names the column {names[0]!r}, which it lacks (its columns are {held}). Correct the name."
            )


def choose_rows(table: Table) -> None:
    grid, hints = table.grid, table.words.hints
    for rules, keeps in ((hints.keep, True), (hints.drop, False)):
        for name, wanted in (rules or {}).items():
            for column in columns_named(table, [name])[:1]:
                is_listed = grid.where(column, partial(_is_listed, table, as_list(wanted)))
                if not (is_listed == keeps).any():
                    raise grid.source.error(
                        f"under {column} it has only {shown(grid.distinct(column))}, but the rows that are read are "
                        f"{'' if keeps else 'all but '}those with {shown(as_list(wanted))}. Download those rows, "
                        f"or correct `{'keep' if keeps else 'drop'}` for this file in dataset.yml."
                    )
                table.lost_causes |= table.words.role(column.split(ACROSS)[-1]) == "cause"
                grid.drop(is_listed != keeps, f"another {column}")


def drop_projections(table: Table, published: str) -> None:
    """Nothing is yet known of the year in which a number was published, or of a later one."""

    def kind(year: str, date: str) -> str:
        found = re.search(r"\d{4}", date)
        return "projection" if found and values.years(year)[0] >= int(found[0]) else ""

    grid = table.grid
    for column in columns_named(table, [published]):
        grid.drop(np.asarray(grid.labels([table.roles["year"], column], kind) == "projection"), "projection")
        grid.rows = grid.rows.drop(columns=column)
    if grid.rows.empty:
        raise grid.source.error("all its numbers are projections. Download earlier years.")


def _is_listed(table: Table, patterns: list[str], text: str) -> bool:
    # A whole number may have been saved as 578.0.
    text = text if text in patterns else re.sub(r"^(\d+)\.0$", r"\1", text)
    return matches(text, patterns) or matches(table.words.bare(text), patterns)


def name_columns(table: Table) -> None:
    """Places are left to `localities`."""
    hints = table.words.hints
    for name, parts in (hints.add_up or {}).items():
        _add_up(table, name, as_list(parts))
    for role, names in (hints.columns or {}).items():
        if role in DIMENSIONS[1:] and (found := free_columns(table, as_list(names))):
            table.roles[role] = found[0]
    _choose_way_of_counting(table)
    for role in (*DIMENSIONS[1:], "code_system"):
        found = [name for name in table.other_columns() if _usual_role(table, name) == role]
        if found and role not in table.roles:
            table.roles[role] = _one_of(table, role, found)
    for name in table.other_columns():
        if name.startswith("column_") and (kind := kind_of_labels(table, name)) and kind != "geo":
            table.roles.setdefault(kind, name)
        elif periods.parts_of_year(name) and not table.words.is_unused(name) and not is_named(name, hints.keep or {}):
            _add_up_year(table, name)


def _choose_way_of_counting(table: Table) -> None:
    grid = table.grid
    if "group" in table.other_columns() and all(map(subgroups.is_way_of_counting, grid.distinct("group"))):
        if (is_yearly := grid.where("group", lambda text: snake(text) == "by_year")).any():
            grid.drop(~is_yearly, "counted by year too")
            months = [name for name in table.other_columns() if periods.parts_of_year(name)]
            grid.rows = grid.rows.drop(columns=months)
        grid.rows = grid.rows.drop(columns="group")
        grid.parsed.notes.append("the column group says how rows were counted, so it is no subgroup")


def _add_up_year(table: Table, column: str) -> None:
    """Months and quarters are added up without being asked, because nothing else can be meant."""
    grid = table.grid
    if keep_totals(grid, column) or grid.distinct(column) == [""]:
        table.added_up[column] = Sum(None, 1)
    elif all(map(periods.is_part_of_year, grid.distinct(column))):
        table.added_up[column] = Sum(None, periods.parts_of_year(column))
        grid.parsed.notes.append(f"its rows under {column} were brought to whole years")


def _is_caption(table: Table, name: str) -> bool:
    """A heading over all the numbers, such as Persons, gives way to labels."""
    return ACROSS in name and len(table.grid.distinct(name)) == 1


def _usual_role(table: Table, name: str) -> str | None:
    return None if table.words.is_unused(name) else usual_role(name.split(ACROSS)[-1])


def _one_of(table: Table, role: str, found: list[str]) -> str:
    grid = table.grid
    if role == "measure":
        return _joined_measures(table, found)
    found = [name for name in found if not _is_caption(table, name)] or found[:1]
    if len(found) > 1 and role == "cause":
        return max(found, key=lambda name: ("icd" in name or "code" in name, kind_of_labels(table, name) == role))
    pairs = grid.rows[found].drop_duplicates() if len(found) > 1 else None
    if pairs is not None and not all(pairs[name].is_unique for name in found):
        raise grid.source.needs(
            f"{' and '.join(found)} could each be `{role}`. Name the right one",
            *({"columns": {role: table.heading(name)}} for name in found),
            ask={"columns": {role: Blank(" or ".join(map(table.heading, found)))}},
        )
    return found[0]


def _joined_measures(table: Table, found: list[str]) -> str:
    """Rates are left out wherever a heading names them, and the most telling column names the rest."""
    grid = table.grid
    for name in found[1:]:
        is_rate = grid.where(name, lambda text: text == SKIP or quantities.NO_COUNT.search(fold(text)))
        if is_rate.all():
            return name
        grid.drop(is_rate, "not a count")
    return max(found, key=lambda name: bool(set(grid.distinct(name)) - {"", SKIP, headings.COUNT}))


def kind_of_labels(table: Table, column: str) -> str | None:
    """The dimension of a column with no heading, where nearly all its labels are of one."""
    labels = [text for text in table.grid.distinct(column) if text and not values.is_total(text)]
    kinds = [_kind(table, text) for text in labels]
    if all(text.isdigit() and len(text) < 4 for text in labels):
        # These could as well be codes, or the numbers of the rows.
        return None
    return next((kind for kind in set(kinds) if kind and kinds.count(kind) > len(kinds) / 2), None)


def _kind(table: Table, text: str) -> str | None:
    given = (name for name in DIMENSIONS if table.words.given(name, text) is not None)
    bare = table.words.bare(text)
    return next(given, None) or headings.dimension_of(bare) or ("geo" if places.is_known(bare) else None)


def _add_up(table: Table, name: str, parts: list[str]) -> None:
    """The column is found by its name or, where it has none, by its labels."""
    grid = table.grid
    unnamed = [each for each in table.other_columns() if each.startswith(("line_", "column_")) and parts != ["*"]]
    found = columns_named(table, [name]) or [
        each for each in unnamed if any(matches(text, parts) for text in grid.distinct(each))
    ]
    for column in found[:1]:
        labels, in_year = grid.distinct(column), periods.parts_of_year(column)
        if len(labels) == 1 and is_named(column, table.words.hints.keep or {}):
            continue
        table.added_up[column] = Sum(name, in_year or (None if parts == ["*"] else len(parts)), parts != ["*"])
        if keep_totals(grid, column):
            table.added_up[column] = Sum(name, 1)
        elif parts != ["*"] and {fold(text) for text in labels} != set(map(fold, parts)):
            raise grid.source.error(
                f"for {name} it has {', '.join(labels)}, but the parts that make up the whole are "
                f"{', '.join(parts)}. Download them all, or correct `add_up` for this file in dataset.yml."
            )


def keep_totals(grid: Grid, column: str) -> bool:
    """Drop the parts of a breakdown that has a total. Returns whether it has one."""
    is_total = grid.where(column, lambda text: values.is_total(text) or snake(text).startswith("total_"))
    # Total cases beside Deaths is no total of them.
    if not is_total.any() or len(set(map(quantities.kind, grid.distinct(column))) - {None}) > 1:
        return False
    grid.drop(~is_total, f"part of the total under {column}")
    return True


def translate(table: Table) -> None:
    grid = table.grid
    for role, column in table.roles.items():
        before = grid.distinct(column)
        if role == "measure":
            continue
        if role == "sex" and not table.is_publishers:
            _refuse_doubtful_sexes(table, column)
        if role == "age":
            table.age_labels = {text: table.words.meaning(role, text) for text in before}
        grid.recode(column, partial(table.words.meaning, role))
        is_skipped = grid.where(column, SKIP.__eq__)
        if is_skipped.all():
            raise grid.source.needs(
                f"none of its labels for {role} can be used: it has {shown(before)}. Download others, or say what "
                "they mean under `labels`"
            )
        table.lost_causes |= role == "cause" and bool(is_skipped.any())
        grid.drop(is_skipped, f"{role} that is left out")
        if role == "age" and (is_added := grid.where(column, lambda text: text.startswith(_ADDED))).any():
            grid.rows = grid.rows.assign(added_age=categorical(is_added.astype(int), ["", _ADDED]))
            table.added_up["added_age"] = Sum(None, 1)
            grid.recode(column, lambda text: text.removeprefix(_ADDED))


def _refuse_doubtful_sexes(table: Table, column: str) -> None:
    grid, words = table.grid, table.words
    labels = grid.distinct(column)
    given = {text: meaning for text in labels if (meaning := words.given("sex", text)) is not None}
    meanings = {text: words.meaning("sex", text) for text in labels}
    codes = sexes.two_readings([text if text in given else meanings[text] for text in labels], given, column)
    if codes:
        known = [meanings[text] for text in labels if text not in codes and parses(values.sex, meanings[text])]
        unknown = [
            text for text in labels if text and meanings[text] != SKIP and not parses(values.sex, meanings[text])
        ]
        raise grid.source.needs(
            f"its sexes are {shown(labels)}, so {codes[0]!r} could be women or men. Say what the codes mean",
            {"labels": {"sex": suggestions.meanings("sex", [*unknown, *codes], known)}},
            line=grid.line_of(grid.where(column, lambda text: meanings.get(text) == codes[0])),
        )


def settle_other_columns(table: Table, *, is_strict: bool) -> None:
    """A publisher's further dimension narrows the counts even where it has one label, so it needs its total."""
    grid, hints = table.grid, table.words.hints
    settled = [*(hints.keep or {}), *(hints.drop or {}), *as_list((hints.columns or {}).get("flag"))]
    measures = grid.distinct(table.roles["measure"])
    for column in table.other_columns():
        if table.words.is_unused(column) or is_named(column, settled) or column.endswith(f"{ACROSS}measure"):
            continue
        is_unit = column in table.unit_columns and any(map(multiples.stated, grid.distinct(column)))
        if is_unit or multiples.is_power_column(column):
            continue
        if periods.parts_of_year(column):
            table.breakdowns.append(column)
        elif not is_strict:
            if ACROSS not in column:
                grid.parsed.notes.append(f"the column {column} is not used")
        elif not column.startswith(ACROSS) and not keep_totals(grid, column):
            labels, name = grid.distinct(column), table.heading(column)
            if len(labels) > 1:
                table.breakdowns.append(column)
            elif quantities.kind(labels[0]) not in measures and not quantities.is_unit(labels[0]):
                raise grid.source.needs(
                    f"its counts are only those with {shown(labels)} under {name}, which may not be all deaths or "
                    "all people. Download the total, or say that these are wanted",
                    {"keep": {name: labels[0]}},
                    ask={"keep": {name: Blank(f"{labels[0]}, if those are all")}},
                )
