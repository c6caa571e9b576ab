"""Places that may hold the same people, where neither their names nor their counts settle it."""

from collections.abc import Iterator

import numpy as np

from smokemort.loading.geography.comparing import NEAR
from smokemort.loading.geography.counts import Counts
from smokemort.loading.geography.nesting import Nesting
from smokemort.readers.vocabulary.place_parts import SOMETIMES_WITHIN

_NAMED = 3
# By chance, so many different sums are all even once in 16 million.
_TELLING_SUMS = 24


def some(names: list[str]) -> str:
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else "")


def find(counts: Counts, nesting: Nesting, once: list[str], *, official: set[str], settled: set[str]) -> Iterator[str]:
    """`once` are the places with deaths, less all but one division of any place. `official` ones do not overlap."""
    outermost = sorted(nesting.outermost(once), key=lambda place: -counts.size[counts.number[place]])
    unplaced = [place for place in outermost if place not in official and place not in settled]
    # Of two lone places, one is nearly always large enough to hold the other.
    is_one_of_many = len(outermost) > 2 or [bool(nesting.parts[place]) for place in outermost] == [True, False]
    if unplaced and (others := [place for place in outermost if place in official]):
        yield f"{some(unplaced)} beside {some(others)}"
    elif is_one_of_many and outermost[0] in unplaced and _could_hold(counts, outermost[0], outermost[1:]):
        yield f"{outermost[0]}, which is large enough to hold {some(outermost[1:])}"
    elif unplaced and _is_repeated(counts, outermost):
        yield f"{some(outermost)}, whose sums look as if everyone were counted more than once"
    for whole in once:
        parts = nesting.outermost(sorted(nesting.below(whole).intersection(once)))
        if len(parts) > 1 and counts.share(counts.numbers(parts), counts.number[whole]) > 1 + NEAR:
            yield f"{some(parts)}, which together exceed {whole}"
    for part, whole in SOMETIMES_WITHIN.items():
        if part in once and whole in once and part not in settled:
            yield f"{part} beside {whole}"


def _could_hold(counts: Counts, whole: str, parts: list[str]) -> bool:
    at, together = counts.number[whole], counts.known[counts.numbers(parts)].sum(axis=0)
    fits = together <= (1 + NEAR) * counts.known[at] + 3 * np.sqrt(together)
    return bool(fits[counts.is_known[at]].all())


def _is_repeated(counts: Counts, places: list[str]) -> bool:
    """If each person is in two places, every cell's sum is even."""
    numbers = counts.numbers(places)
    for cells in counts.kinds:
        rows = counts.known[numbers][:, cells & counts.is_known[numbers].all(axis=0)].astype(np.int64)
        # Copies or multiples of one place have even sums too.
        steps = np.maximum(np.gcd.reduce(rows, axis=1, initial=0), 1)
        is_varied = len(np.unique(rows // steps[:, None], axis=0)) > len(rows) / 2
        sums = np.unique(rows.sum(axis=0))
        if is_varied and len(sums) >= _TELLING_SUMS and np.gcd.reduce(sums) > np.gcd.reduce(steps):
            return True
    return False
