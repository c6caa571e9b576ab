"""`smokemort read DIR`: what each dataset of a folder holds, and where its parts fail to meet."""

import textwrap
from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, TextIO

from smokemort.errors import InputError
from smokemort.loading import holdings, manifest, mismatches
from smokemort.loading.mismatches import runs, some
from smokemort.readers.vocabulary import values

_TITLES = {"deaths": "Deaths", "population": "Population", "prevalence": "Surveys"}
_GAPS = "Where they do not meet"
_WIDTH = 120


def print_overview(folder: Path, out: TextIO, check: Callable[[Path], None] | None = None) -> None:
    """Describes the files that can be read, refuses the others, and runs `check` before it calls anything sound."""
    loaded, has_gaps = manifest.gather(manifest.survey(folder)), False
    for number, (dataset, rows) in enumerate(groupby(loaded.rows, itemgetter("dataset"))):
        print(f"\n{dataset}" if number else dataset, file=out)
        for depth, text in _lines(list(rows)):
            has_gaps |= text == _GAPS
            first, later = "  " * depth, "  " * (depth + 1)
            print(
                textwrap.fill(text, _WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False),
                file=out,
            )
    out.flush()
    if loaded.errors:
        raise InputError("the summary leaves out what could not be read.\n" + "\n".join(loaded.errors))
    verdict = [] if has_gaps else ["No gaps were found between the files."]
    if check:
        check(folder)
        verdict.append("The data pass a refresh's checks. Only a refresh checks the results.")
    else:
        verdict.append("A refresh checks much more, and may refuse them.")
    print(f"\n{' '.join(verdict)}", file=out)


def _lines(rows: list[dict[str, Any]]) -> Iterator[tuple[int, str]]:
    yield 1, "Files"
    for row in rows:
        if row["format"] != "settings":
            name = " > ".join(filter(None, (row["file"], row["member"])))
            kind = f"{row['format']} ({', '.join(row['roles'])})" if row["roles"] else row["format"]
            yield 2, f"{name}: {'; '.join([kind, *row['notes']])}"
    held = holdings.of(rows)
    for role, cells in held.cells.items():
        if cells:
            yield 1, _TITLES[role]
            yield from ((2, line) for line in _described(cells))
            if role == "deaths":
                yield 2, f"causes: {_causes(held.causes)}"
    if found := list(mismatches.find(held)):
        yield 1, _GAPS
        yield from ((2, line) for line in found)


def _described(cells: dict[holdings.Key, holdings.Cells]) -> Iterator[str]:
    places = sorted({key[0] for key in cells})
    periods = sorted({key[2:4] for key in cells})
    single = runs(each for each in periods if each[0] == each[1])
    pooled = [f"{values.span_label(*each)} pooled" for each in periods if each[0] != each[1]]
    yield f"places ({len(places):,}): {some(places)}"
    yield f"years: {some(filter(None, (single, *pooled)))}"
    yield f"sexes: {', '.join(sorted({key[4] for key in cells}))}"
    yield f"ages: {_ages(set().union(*(each.ages for each in cells.values())))}"
    yield f"subgroups: {some(sorted({key[1] for key in cells}))}"


def _ages(groups: set[tuple[int, int]]) -> str:
    single = [each for each in groups if each[0] == each[1]]
    if len(single) > 5:
        return ", ".join(
            [f"single years {runs(single)}", *(values.age_label(*each) for each in sorted(groups - {*single}))]
        )
    return ", ".join(values.age_label(*each) for each in sorted(groups))


def _causes(causes: set[tuple[str, str]]) -> str:
    parts = []
    for system, own in groupby(sorted(causes, key=lambda cause: (cause[0] != "name", cause)), itemgetter(0)):
        texts = [text for _, text in own]
        coded = f"{system} {some(texts, 4, '; ')}"
        parts.append(some(texts) if system == "name" else coded)
    return "; ".join(parts)
