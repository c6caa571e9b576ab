"""The causes of a CDC WONDER export, from its rows and from the filters in its footer."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce

import numpy as np

from smokemort.readers.formats.wonder_query import Query, outside_brackets
from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import causes, icd
from smokemort.readers.vocabulary.names import snake

_FINEST_FIRST = (
    "cause_of_death",
    "113_cause_list",
    "leading_causes",
    "cancer_sites",
    "sub_chapter",
    "chapter",
)
_RESIDUAL = "GR113-111"
# These rows of the 113-cause list repeat deaths of a row that has no other parts.
_REPEATS = ("GR113-136", "GR113-137")
# The subcodes of lung and bronchus that are in use.
_LUNG_PARTS = {"icd10": "C340-C343,C348-C349", "icd9": "1622-1625,1628-1629", "icd8": "1621"}
_LUNG = {"icd10": "C34", "icd9": "162", "icd8": "162"}


@dataclass
class Causes:
    ids: np.ndarray
    found: list[causes.Cause]
    covers_all_causes: bool


def read(grid: Grid, query: Query, groupings: list[str], system: str, last_year: int) -> Causes:
    if not groupings:
        return Causes(np.zeros(len(grid.rows), int), [_only_cause(grid, query, system, last_year)], False)
    column = next((name for kind in _FINEST_FIRST for name in groupings if kind in name), None)
    if column is None:
        raise grid.source.error(f"it is grouped by {groupings[0]}. Export it again by Cause of death.")
    code = f"{column}_code"
    if "cancer_sites" in column:
        grid.drop(grid.where(column, lambda text: snake(text) != "lung_and_bronchus"), "other cancer site")
        return Causes(np.zeros(len(grid.rows), int), [("name", "lung_cancer")], False)
    selection = _selection(grid, query, system)
    if selection and causes.is_everything(icd.as_codes(selection), system, last_year):
        selection = []
    grid.drop(grid.where(code, _REPEATS.__contains__), "cause also counted in another row")
    ids, spans = grid.parse([code, column], lambda text, label: _row_codes(text, label, system))
    residual = icd.icd10_remainder([span for each in spans for span in each]) if [] in spans else []
    spans = [each or residual for each in spans]
    if selection:
        # A chapter's row holds only the selected part of the chapter.
        spans = [icd.common(each, selection) or each for each in spans]
    found = [(system, icd.as_codes(each)) for each in spans]
    is_whole = query.is_known or grid.source.hints.cause == "all_causes"
    covers_all = is_whole and not selection and "leading_causes" not in column
    return Causes(cells.drop_subtotals(grid, ids, found), found, covers_all)


def _row_codes(code: str, label: str, system: str) -> icd.Intervals:
    if code == _RESIDUAL:
        return []
    if code.startswith("GR113"):
        return _listed_codes(label, system)
    # WONDER always writes the dot, so only a spreadsheet can have made a code shorter than three digits.
    return icd.intervals(icd.codes(code.zfill(3), system))


def _listed_codes(text: str, system: str) -> icd.Intervals:
    """The codes in `label (C33-C34)`."""
    found = re.fullmatch(r"(.*)\(([^()]*)\)", text)
    # Codes in an earlier bracket mean that two values have run together.
    if not found or re.search(r"\(\*?[A-Z]?\d\d", found[1]):
        raise ValueError("names no ICD codes")
    return icd.intervals(icd.codes(found[2], system))


def _filter_codes(name: str, text: str, system: str) -> icd.Intervals:
    if snake(text) == "lung_and_bronchus":
        return icd.intervals(_LUNG[system])
    # In a list of groups, a number before the label is the group's own and no ICD code.
    if not re.search("groups|list|leading", name) and (
        found := re.fullmatch(r"([^()]+)(\( *\))?", outside_brackets(text))
    ):
        with suppress(ValueError):
            return icd.intervals(icd.codes(found[1], system))
    return _listed_codes(text, system)


def _selection(grid: Grid, query: Query, system: str) -> icd.Intervals:
    """The codes that pass every cause filter; none if there is no filter."""
    selections = []
    for name, items in query.filters("cause").items():
        spans: icd.Intervals = []
        for item in items:
            try:
                spans += _filter_codes(name, item, system)
            except ValueError:
                raise grid.source.error(
                    f"the cause filter {item[:60]!r} names no ICD codes that can be read in full. "
                    "Export again, selecting by ICD code."
                ) from None
        selections.append(icd.merge(spans))
    selection = reduce(icd.common, selections) if selections else []
    if selections and not selection:
        raise grid.source.error("its cause filters have no code in common. Export again, selecting by ICD code.")
    parts = icd.intervals(_LUNG_PARTS[system]) if selection else []
    if not (chosen := icd.common(selection, parts)):
        return selection
    if chosen != parts:
        raise grid.source.error(
            f"its cause filter ({icd.as_codes(selection)}) holds only part of lung cancer. "
            "Export again with all of C33-C34 (162 before 1999)."
        )
    # The unused subcodes between them have no deaths.
    return icd.merge([*selection, (parts[0][0], parts[-1][1])])


def _named_site(grid: Grid, query: Query, system: str) -> causes.Cause | None:
    """Cancer Statistics give no codes, so the user says which cause one site other than the lung is."""
    sites = query.values("cause")
    if len(sites) != 1 or "lung" in sites[0].lower() or "cancer_sites" not in next(iter(query.filters("cause"))):
        return None
    advice = f"the cause filter {sites[0][:60]!r} names no ICD codes. Export again, selecting by ICD code"
    cause = grid.source.hint("cause", lambda text: causes.cause(text, system), advice)
    if cause[1] in ("all_causes", "lung_cancer"):
        raise grid.source.error(f"it is limited to {sites[0][:60]!r}, so the cause given for it cannot be {cause[1]}.")
    return cause


def _only_cause(grid: Grid, query: Query, system: str, last_year: int) -> causes.Cause:
    if site := _named_site(grid, query, system):
        return site
    if selection := _selection(grid, query, system):
        codes = icd.as_codes(selection)
        return ("name", "all_causes") if causes.is_everything(codes, system, last_year) else (system, codes)
    if query.is_known and "cancer" not in query.dataset:
        return "name", "all_causes"
    advice = "it does not say which causes it counts. Export it again and keep the footer"
    cause = grid.source.hint("cause", lambda text: causes.cause(text, system), advice)
    if "cancer" in query.dataset and cause[1] == "all_causes":
        raise grid.source.error("it counts only cancers, so the cause given for it cannot be all_causes.")
    return cause
