"""Numbers in any locale. The decimal mark is settled for a whole column, or the column is refused."""

import math
import re
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from smokemort.readers.source import Blank, NeedsError, how_to_hint
from smokemort.readers.tables.grid import Grid, LabelError, categorical
from smokemort.readers.vocabulary.names import fold

_MISSING = {
    "",
    ".",
    "..",
    "...",
    "-",
    ":",
    "[x]",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "null",
    "none",
    "missing",
    "not applicable",
    "not available",
}
_SUPPRESSED = re.compile(r"suppressed|withheld|\*+|< ?\d+|1-9")
_MARKS = {"point": ".", "comma": ","}
_FORMS = {
    mark: re.compile(
        rf"[+-]?((\d+|[1-9]\d{{0,2}}([{other} '\u2019]\d{{3}})+|[1-9]\d?({other}\d\d)+{other}\d{{3}})"
        rf"({re.escape(mark)}\d*)?|{re.escape(mark)}\d+)(e[+-]?\d+)?"
    )
    for mark, other in ((".", ","), (",", r"\."))
}


_WHOLE_NUMBERS_THAT_SETTLE = 3
_MOST_SIGNS = 6


class UnsettledMarkError(NeedsError):
    """A column's numbers are like 1,204 or 3.136, and the column alone does not say what the mark is."""


def is_sign(text: str) -> bool:
    """Whether a text stands for a missing or suppressed count in any file."""
    return fold(text) in _MISSING or bool(_SUPPRESSED.fullmatch(fold(text)))


def signs(grid: Grid) -> dict[str, str]:
    return {fold(sign): meaning for sign, meaning in (grid.source.hints.signs or {}).items()}


def note_dashes(grid: Grid, column: str) -> None:
    if "-" not in signs(grid) and any(len(text) == 1 and fold(text) == "-" for text in grid.distinct(column)):
        grid.parsed.notes.append(f'a dash under {column} was taken as missing; if it is zero, set `signs: {{"-": 0}}`')


def counts(grid: Grid, column: str, mark: str | None = None) -> tuple[np.ndarray, pd.Categorical]:
    """Counts, NaN unless observed, and the status of each: observed, suppressed or missing."""
    parse = partial(_count, mark or _decimal_mark(grid, column))
    given = signs(grid)
    try:
        ids, values = grid.parse(column, partial(_signed_count, given, parse) if given else parse)
    except LabelError as problem:
        words = (text for text in grid.distinct(column) if not re.search(r"\d", text))
        unknown = [text for text in words if not is_sign(text) and fold(text) not in given]
        if not 0 < len(unknown) <= _MOST_SIGNS:
            raise
        meanings = dict.fromkeys(unknown, Blank("0, missing, suppressed or a range such as 1-4", "missing"))
        raise NeedsError(str(problem), [{"signs": meanings}]) from None
    numbers = np.array([number for number, _ in values], float)
    return numbers[ids], categorical(ids, [status for _, status in values])


def suppressed_range(grid: Grid, column: str, least: int, most: int) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest value of each suppressed count, NaN elsewhere.

    `least` and `most` are for a sign that gives no range of its own.
    """

    given = signs(grid)

    def bounds(text: str) -> tuple[float, float]:
        if given and (meaning := given.get(fold(text))):
            low, is_range, high = meaning.partition("-")
            return (int(low), int(high)) if is_range else (0 if meaning == "suppressed" else math.nan, math.nan)
        if not _SUPPRESSED.fullmatch(text := fold(text)):
            return math.nan, math.nan
        if text.startswith("<"):
            return 0, max(int(text[1:]) - 1, 0)
        return (1, 9) if text == "1-9" else (least, most)

    ids, values = grid.parse(column, bounds)
    lows, highs = np.array(values, float).reshape(-1, 2)[ids].T
    return lows, highs


def decimals(grid: Grid, column: str) -> np.ndarray:
    """Rates, shares and risks, which never reach the thousands with a comma, so either mark is decimal."""
    given = {sign: meaning if meaning.isdigit() else "" for sign, meaning in signs(grid).items()}
    ids, values = grid.parse(column, lambda text: _decimal(given.get(fold(text), str(text))))
    return np.array(values, float)[ids]


def _decimal(text: str) -> float:
    text = fold(text).removesuffix("%").strip()
    return math.nan if text in _MISSING else _number("." if "." in text else ",", text)


def _signed_count(given: dict[str, str], parse: Callable[[str], tuple[float, str]], text: str) -> tuple[float, str]:
    meaning = given.get(fold(text))
    if meaning is None or meaning.isdigit():
        return parse(meaning or text)
    return math.nan, "missing" if meaning == "missing" else "suppressed"


def _count(mark: str, text: str) -> tuple[float, str]:
    digits = text.replace(".", "", 1) if mark == "." else text
    if digits.isascii() and digits.isdigit() and len(text) < 13:
        return float(text), "observed"
    text = fold(text)
    if text in _MISSING:
        return math.nan, "missing"
    if _SUPPRESSED.fullmatch(text):
        return math.nan, "suppressed"
    return _number(mark, text), "observed"


def _number(mark: str, text: str) -> float:
    if not _FORMS[mark].fullmatch(text):
        advice = "" if re.search(r"\d", text) else f". If it is a sign for zero or no value, {how_to_hint('signs')}"
        raise ValueError(f"is not a number{advice}")
    number = float(re.sub(rf"[^\de+\-{mark}]", "", text).replace(mark, "."))
    if abs(number) >= 1e12:
        raise ValueError("is too large to be right")
    return number


def _decimal_mark(grid: Grid, column: str) -> str:
    if grid.source.hints.decimal:
        return _MARKS[grid.source.hints.decimal]
    if grid.source.is_typed:
        return "."
    texts = grid.distinct(column)
    fits = {
        text: [mark for mark, form in _FORMS.items() if form.fullmatch(fold(text))]
        for text in texts
        if "." in text or "," in text
    }
    proven = {marks[0]: text for text, marks in fits.items() if len(marks) == 1}
    either = [text for text, marks in fits.items() if len(marks) == 2]
    if len(proven) == 2:
        grid.refuse(
            grid.where(column, proven[","].__eq__),
            f"{column} mixes decimal marks: {proven['.']!r} and {proven[',']!r}. Use one of them.",
        )
    if proven or not either:
        return next(iter(proven), ".")
    # Every marked value is like 1,234 or 1.234, which is a thousand or a little over one.
    seen = {mark for mark in _FORMS for text in either if mark in text}
    if grid.delimiter == "," and (seen == {","} or (seen == {"."} and any(map(_is_ungrouped, texts)))):
        return "."
    if len(seen) == 1 and _are_whole(texts):
        grid.parsed.notes.append(f"{column} {either[0]!r} has a thousands separator, as its other numbers are whole")
        return "," if seen == {"."} else "."
    refusal = grid.source.needs(
        f"{column} {either[0]!r} could have a thousands separator or a decimal mark. "
        "Remove the separators, or name the decimal mark",
        *({"decimal": mark} for mark in _MARKS),
        line=grid.line_of(grid.where(column, either[0].__eq__)),
    )
    raise UnsettledMarkError(str(refusal), refusal.choices, {"decimal": Blank("point or comma")})


def _are_whole(texts: list[str]) -> bool:
    """Whether the unmarked numbers run up into the hundreds and stop just where a separator would start."""
    whole = {int(text) for text in texts if text.isascii() and text.isdigit() and len(text) < 13} - {0}
    return len(whole) >= _WHOLE_NUMBERS_THAT_SETTLE and 100 <= max(whole) < 1000


def _is_ungrouped(text: str) -> bool:
    return text.isdigit() and len(text) > 3
