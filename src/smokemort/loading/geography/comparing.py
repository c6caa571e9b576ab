"""Whether two sets of places have the same counts, and whether chance could have done that."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from smokemort.loading.geography.counts import Counts

# A few cells may disagree, such as those of a year that was revised in one file.
_MOST_CELLS = 0.9
# A whole may hold deaths of unknown residence, or take its population from another source than its parts.
NEAR = 0.05
_FEWEST_DEATHS = 100


@dataclass
class _Agreement:
    """Of the deaths, or of the people."""

    adds_up: bool
    is_near: bool
    parts_exceed: bool
    bits: float


@dataclass
class Match:
    # The deaths or the people add up, and the others nearly do.
    adds_up: bool
    # Chance gives so close a match once in 2 ** bits tries.
    bits: float
    # The counts are large, the people add up, and the parts have no more deaths than the whole.
    is_plain: bool


def compare(counts: Counts, whole: Sequence[int], parts: Sequence[int]) -> Match:
    """`whole` is one place, or the places of another division."""
    is_given = counts.is_known[whole].all(axis=0)
    deaths, people = (_agreement(counts, whole, parts, is_given & is_kind) for is_kind in counts.kinds)
    both = [each for each in (deaths, people) if each]
    adds_up = any(each.adds_up for each in both) and all(each.is_near for each in both)
    is_large = counts.known[whole][:, counts.is_deaths].sum() >= _FEWEST_DEATHS
    is_plain = adds_up and is_large and not (deaths and deaths.parts_exceed) and (not people or people.adds_up)
    return Match(adds_up, sum(each.bits for each in both if each.adds_up), bool(is_plain))


def _agreement(counts: Counts, whole: Sequence[int], parts: Sequence[int], cells: np.ndarray) -> _Agreement | None:
    own, is_known = counts.known[parts][:, cells], counts.is_known[parts][:, cells]
    total = counts.known[whole][:, cells].sum(axis=0)
    rest = total - own.sum(axis=0)
    # Rounding errors add up like chance, and modelled counts miss by a trifle.
    allowed = 1.5 * np.sqrt((counts.rounding[[*whole, *parts]][:, cells] ** 2).sum(axis=0)) + 1e-4 * total
    hidden = (3 * counts.guessed[parts][:, cells] + 10 * ~is_known).sum(axis=0)
    is_close = np.abs(rest) <= allowed
    # A cell whose rest may be the counts that the parts lack tells nothing.
    tells = (total + own.sum(axis=0) > 0) & (is_close | (rest < 0) | (rest > allowed + hidden))
    if not tells.any():
        return None
    is_full = is_known.all(axis=0)
    missed = abs(rest[is_full].sum()) / max(total[is_full].sum(), 1)
    is_near = (rest >= -allowed - NEAR * total) & (rest <= allowed + hidden + NEAR * total)
    used = tells & is_close & (total > 0)
    return _Agreement(
        adds_up=bool(is_close[tells].mean() >= _MOST_CELLS and missed <= NEAR / 5),
        is_near=bool(is_near[tells].mean() >= _MOST_CELLS and missed <= NEAR),
        parts_exceed=bool((rest >= -allowed)[tells].mean() < _MOST_CELLS),
        bits=_bits(total[used], own[:, used]),
    )


def _bits(total: np.ndarray, parts: np.ndarray) -> float:
    """How unlikely it is that unrelated places add up so well.

    Each part strays from the whole's pattern by age, sex and cause. Between unrelated places the strays add up like
    chance, and within a whole they cancel. If a share s of their variance is left in m cells, chance does that with a
    probability under (s * exp(1 - s)) ** (m / 2), which is Chernoff's bound for a chi-squared variable.
    """
    free_cells = len(np.unique(total)) - 1
    if free_cells < 1:
        return 0
    strays = parts - np.outer(parts.sum(axis=1), total / total.sum())
    # A count is known only to the nearest whole number, which has a variance of 1/12.
    left = (((total - parts.sum(axis=0)) ** 2 + 1 / 12) / total).sum()
    share = min(left / (((strays**2).sum(axis=0) + 1 / 12) / total).sum(), 1)
    return float(-free_cells / 2 * np.log2(share * np.exp(1 - share)))
