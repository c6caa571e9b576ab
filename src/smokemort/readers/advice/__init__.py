"""End a refusal with the lines of dataset.yml that settle it, after reading the file with them."""

import re
from collections.abc import Iterable
from dataclasses import replace

from smokemort.errors import InputError
from smokemort.readers.advice import encodings, trials, wording
from smokemort.readers.advice.trials import Plan, Read
from smokemort.readers.source import Blank, Keys, NeedsError, Source
from smokemort.readers.tables import decoding

_NUMBERED_SHEET = re.compile(r"(?i)(sheet|table|tabelle|hoja|feuil|cuadro)?\W*\d+")
_FEWEST_SHEETS_OF_PLACES = 3


def for_file(source: Source, problem: InputError, tables: list[Source], read: Read) -> str:
    """`tables` are the file's sheets or members, and `read` reads the file or one of them."""
    if isinstance(problem, decoding.EncodingError):
        return encodings.question(source, problem)
    if sum(table.is_sheet for table in tables) > 1:
        return _for_workbook(source, problem, tables, read)
    if not isinstance(problem, NeedsError):
        return str(problem)
    plan = trials.solve(source, problem, read)
    if plan.obstacle:
        return wording.causes(plan.reasons)
    comments = trials.alternatives(source, plan, read) or [wording.gives(plan.parts, plan.shown)]
    return wording.message(source, plan.reasons, trials.entry(source, plan.shown), comments)


def _for_workbook(source: Source, problem: InputError, sheets: list[Source], read: Read) -> str:
    """Each sheet is settled alone. One that only repeats the kind of data of a sound sheet is left out."""
    plans = {sheet.sheet: trials.examine(sheet, read) for sheet in sheets if not sheet.is_left_out}
    sound = {role for plan in plans.values() if not plan.reasons for role in plan.roles}
    chosen = {
        name: plan
        for name, plan in plans.items()
        if plan.roles and (plan.roles - sound or not wording.has_blanks(plan.shown))
    }
    left_out = {name: plan for name, plan in plans.items() if plan.reasons and name not in chosen}
    _name_places_after_sheets(chosen)
    given = source.hints.given()

    def entry(own: dict[str, Keys]) -> Keys:
        if not left_out and "sheets" not in given and len({repr(keys) for keys in own.values()}) == 1:
            return trials.entry(source, next(iter(own.values())))
        whole = {sheet.sheet: trials.entry(sheet, own[sheet.sheet]) for sheet in sheets if sheet.sheet in own}
        return given | {"sheets": {name: _differing(keys, given) for name, keys in whole.items()}}

    faults = [reason for plan in chosen.values() for reason in plan.reasons]
    faults += [reason for plan in left_out.values() for reason in plan.reasons[: 1 if chosen else None]]
    faults = faults or [str(problem)]
    if not chosen:
        return wording.causes(faults)
    try:
        parts = read(trials.with_keys(source, entry({name: plan.tried for name, plan in chosen.items()})))
    except InputError as fault:
        return wording.causes([*faults, str(fault)])
    shown = entry({name: plan.shown for name, plan in chosen.items()})
    comments = [wording.gives(parts, shown), *_sheet_comments(sheets, chosen, left_out, read)]
    return wording.message(source, faults, shown, comments)


def _differing(own: Keys, given: Keys) -> Keys:
    return {key: value for key, value in own.items() if given.get(key) != value}


def _name_places_after_sheets(plans: dict[str, Plan]) -> None:
    """Many named sheets that lack nothing but a place are a sheet for each place."""
    lacking = {
        name: plan
        for name, plan in plans.items()
        if isinstance(plan.shown.get("geo"), Blank)
        and not wording.has_blanks(plan.shown | {"geo": name})
        and not _NUMBERED_SHEET.fullmatch(name)
    }
    cells = {plan.cells for plan in lacking.values()}
    if len(lacking) >= _FEWEST_SHEETS_OF_PLACES and len(cells) == 1:
        for name, plan in lacking.items():
            plans[name] = replace(plan, steps=[*plan.steps, trials.Step({"geo": name}, NeedsError("", []))])


def _sheet_comments(
    sheets: list[Source], chosen: dict[str, Plan], left_out: dict[str, Plan], read: Read
) -> Iterable[str]:
    for sheet in sheets:
        if plan := chosen.get(sheet.sheet):
            yield from (f"{sheet.sheet}: {line}" for line in trials.alternatives(sheet, plan, read))
        elif plan := left_out.get(sheet.sheet):
            how = "" if plan.obstacle else f" To read it too, add {wording.inline({sheet.sheet: plan.shown})}"
            yield f"They leave out the sheet {sheet.sheet}.{how}"
