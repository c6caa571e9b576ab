"""Turn a survey's own variables and codes into the plain columns of person records, by `codebooks.yml`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import answers
from smokemort.readers.vocabulary.names import clean, snake

# Each variable with its codes. See the head of codebooks.yml.
Questions = dict[str, Any]
_SAME = "same"
_WHOLE_NUMBER = re.compile(r"\d+([.,]0*)?|\d(\.\d+)?[eE]\+?\d\d?")


@dataclass(frozen=True)
class Codebook:
    name: str
    recognise: list[str]
    needs: list[str]
    fields: dict[str, Questions]
    geo: str | None = None

    @cached_property
    def marks(self) -> list[set[str]]:
        return [set(map(bare, each.split())) for each in self.recognise]

    def variables(self) -> set[str]:
        return {bare(name) for questions in self.fields.values() for name in _variables(questions)}


@cache
def shipped() -> list[Codebook]:
    import yaml

    text = Path(__file__).with_suffix(".yml").read_text(encoding="utf-8")
    return [Codebook(**entry) for entry in yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))]


def bare(name: str) -> str:
    """`_STATE` comes as X_STATE from R, as @_STATE from SPSS, and as STATE or state from elsewhere."""
    return snake(name).removeprefix("x_")


def recognised(names: list[str]) -> Codebook | None:
    held = {name.removeprefix("x_") for name in names}
    return next((book for book in shipped() if any(marks <= held for marks in book.marks)), None)


def decode(grid: Grid, book: Codebook) -> None:
    """Put the codebook's fields in place of the grid's variables. A field that the file cannot give is left out."""
    held = set(map(bare, grid.rows))
    fields = {}
    for field, questions in book.fields.items():
        # Without the question that follows, all smokers would be unknown.
        usable = {name: codes for name, codes in questions.items() if set(map(bare, _variables({name: codes}))) <= held}
        if usable:
            fields[field] = pd.Categorical(_answers(grid, usable))
        elif field in book.needs:
            wanted = " or ".join(" with ".join(_variables({name: codes})) for name, codes in questions.items())
            raise grid.source.error(f"it looks like {book.name}, but lacks {wanted}. Save it again with that variable.")
    own = {"subgroup": grid.rows["subgroup"]} if "subgroup" in grid else {}
    grid.rows = pd.DataFrame(fields | own, grid.rows.index)


def _variables(questions: Questions) -> Iterator[str]:
    for name, codes in questions.items():
        yield name
        for answer in () if codes == _SAME else codes.values():
            if isinstance(answer, dict):
                yield from _variables(answer)


def _answers(grid: Grid, questions: Questions) -> np.ndarray:
    found = np.full(len(grid.rows), "", object)
    for name, codes in questions.items():
        # Years that are stacked in one file have both _SEX and SEX.
        for column in sorted((each for each in grid.rows if bare(each) == bare(name)), reverse=True):
            found = np.where(found == "", _decoded(grid, column, name, codes), found)
    return found


def _decoded(grid: Grid, column: str, name: str, codes: Any) -> np.ndarray:
    texts = grid.rows[column].cat.remove_unused_categories().cat
    rows = texts.codes.to_numpy()
    meanings = list(map(partial(_meaning, codes), texts.categories.tolist()))
    is_unlisted = np.array([meaning is None for meaning in meanings])
    grid.refuse(
        is_unlisted[rows], f"{name} has a code that is not in the survey's codebook. Use its codes as published."
    )
    found: np.ndarray = np.array([meaning if isinstance(meaning, str) else "" for meaning in meanings], object)[rows]
    for at, meaning in enumerate(meanings):
        if isinstance(meaning, dict):
            found = np.where(rows == at, _answers(grid, meaning), found)
    return found


def _meaning(codes: Any, text: str) -> str | Questions | None:
    """None for a code that is not listed. Words are left for the plain format to read."""
    # pandas writes a SAS file's text as b'2022'.
    text = re.sub(r"^b'(.*)'$", r"\1", clean(text)).strip()
    if text.lower() in answers.BLANKS:
        return ""
    if not _WHOLE_NUMBER.fullmatch(text) or (number := Decimal(text.replace(",", "."))) != int(number):
        return text
    if codes == _SAME:
        # 1.000 may be a thousand, which the column's other numbers decide.
        return text if text.endswith((".000", ",000")) else str(int(number))
    for listed, answer in codes.items():
        first, _, last = str(listed).partition("-")
        if int(first) <= number <= int(last or first):
            return answer if isinstance(answer, dict) else str(int(number) if answer == _SAME else answer)
    return None
