"""ICD codes and ranges as text, and as intervals of four-character positions."""

import re
from collections.abc import Iterable
from itertools import pairwise

from smokemort.readers.vocabulary.names import fold

SYSTEMS = ("icd7", "icd8", "icd9", "icd10")
Intervals = list[tuple[int, int]]

_ICD10 = re.compile(r"\*?([A-Z]\d\d)\.?(\d{0,2})[X\-+*†]?")
_NUMERIC = re.compile(r"E?(?:(\d{3})(\d{0,2})|(\d{1,3})\.(\d{0,2}))[X\-]?")


def system_of_year(year: int) -> str:
    """The revision that US death records of a year are coded in."""
    return SYSTEMS[sum(year >= first for first in (1968, 1979, 1999))]


def code(text: str, system: str) -> str:
    """One code, in upper case and without its dot."""
    if system == "icd10":
        if found := _ICD10.fullmatch(text.upper()):
            return found[1] + found[2]
    elif found := _NUMERIC.fullmatch(text.upper()):
        # A dot shows where the category ends, so a lost leading zero can be put back.
        return found[1] + found[2] if found[1] else found[3].zfill(3) + found[4]
    elif text.isdigit() and len(text) < 3:
        raise ValueError("has lost its leading zeros, and other codes may have too. Save the codes as text")
    raise ValueError(f"is not an {system.upper().replace('ICD', 'ICD-')} code")


def codes(text: str, system: str) -> str:
    """A code, a range or a list of them, as `C00-C14,C32`."""
    parts = []
    for part in re.split("[,;]", fold(text).replace(" ", "")):
        # C33-34 leaves out the letter of its end.
        part = re.sub(r"^([a-z])(\d\d)-(\d\d)$", r"\1\2-\1\3", part) if system == "icd10" else part
        ends = [code(end, system) for end in part.removesuffix("-").split("-", 1)]
        if _position(ends[0], "0") > _position(ends[-1], "9"):
            raise ValueError("has a range that ends before it starts")
        parts.append("-".join(dict.fromkeys(ends)))
    return ",".join(parts)


def is_group(cause: str) -> bool:
    return "-" in cause or "," in cause


def _position(text: str, filler: str) -> int:
    text = text.ljust(4, filler)[:4]
    return int(text[0], 36) * 1000 + int(text[1:])


def _text(position: int) -> str:
    return "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[position // 1000] + f"{position % 1000:03}"


def intervals(cause: str) -> Intervals:
    """The positions that the output of `codes` covers. A range's end covers its subcodes."""
    ranges = (part.split("-") for part in cause.split(","))
    return merge((_position(ends[0], "0"), _position(ends[-1], "9")) for ends in ranges)


def merge(spans: Iterable[tuple[int, int]]) -> Intervals:
    merged: Intervals = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def common(first: Intervals, second: Intervals) -> Intervals:
    return merge((max(a, c), min(b, d)) for a, b in first for c, d in second if max(a, c) <= min(b, d))


def without(whole: Intervals, taken: Intervals) -> Intervals:
    edges = [(0, -1), *merge(taken), (_position("Z99", "9") + 1, 0)]
    return common(whole, [(low + 1, high - 1) for (_, low), (high, _) in pairwise(edges) if high - low > 1])


def icd10_remainder(taken: Intervals) -> Intervals:
    edges = [(0, _position("A00", "0") - 1), *merge(taken), (_position("Z99", "9") + 1, 0)]
    return [(low + 1, high - 1) for (_, low), (high, _) in pairwise(edges) if high - low > 1]


def as_codes(spans: Intervals) -> str:
    """The inverse of `intervals`."""
    parts = []
    for start, end in spans:
        width = 3 if start % 10 == 0 and end % 10 == 9 else 4
        parts.append("-".join(dict.fromkeys((_text(start)[:width], _text(end)[:width]))))
    return ",".join(parts)
