"""Find the places whose counts are the sum of other places', whatever their names."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import chain, combinations, pairwise

import numpy as np

from smokemort.loading.geography.candidates import Candidate, Candidates
from smokemort.loading.geography.comparing import NEAR, compare
from smokemort.loading.geography.counts import Counts
from smokemort.loading.geography.nesting import Nesting

# Beyond the sets that were tried, chance may give a match once in a million.
_SURE_BITS = 20
# Only so many of the largest places are tried as wholes.
_MOST_WHOLES = 2000
# A place that the user's geography file has settled is seldom a whole, so fewer of them get the slow regressions.
_SHARE_OF_SETTLED = 0.2
# Among so few places, every set can be tried.
_FEW_PLACES = 14
_MOST_LEVELS = 4
# Two places are not alike by chance in so many different counts.
_TELLING_COUNTS = 8


@dataclass
class Sum:
    """One or more `divisions`, each a set of places that holds all the people of `whole` once."""

    # None where the divisions equal each other, and no place has their sum.
    whole: str | None
    divisions: list[list[str]]


@dataclass
class Found:
    sums: list[Sum] = field(default_factory=list)
    # Places that look as if they overlap, though nothing proves it.
    doubts: list[list[str]] = field(default_factory=list)


def find(counts: Counts, nesting: Nesting, settled: set[str]) -> Found:
    """`nesting` is what is known already. Places that are `settled` are taken for wholes only on proof."""
    twins = _twins(counts)
    # A region of one province repeats it. But where nothing else adds up, two equal places may be a copied example.
    repeats = [Sum(outer, [[inner]]) for same in twins for outer, inner in pairwise(same)]
    search = _Search(counts, nesting, repeats)
    search.prove(settled)
    if repeats and len(search.found.sums) == len(repeats):
        search = _Search(counts, nesting, [])
        search.prove(settled)
        search.found.doubts += [same for same in twins if len(same) == 2]
    search.add_plain_sums(settled)
    return search.found


def _twins(counts: Counts) -> list[list[str]]:
    alike = defaultdict(list)
    for place, row in zip(counts.places, counts.known, strict=True):
        alike[row.tobytes()].append(place)
    is_telling = {row: len(np.unique(np.frombuffer(row))) >= _TELLING_COUNTS for row in alike}
    return [same for row, same in alike.items() if len(same) > 1 and is_telling[row]]


class _Search:
    def __init__(self, counts: Counts, nesting: Nesting, repeats: list[Sum]) -> None:
        self.counts, self.nesting, self.found = counts, deepcopy(nesting), Found()
        self.candidates = Candidates(counts)
        self.number, self.numbers = counts.number, counts.numbers
        for each in repeats:
            if each.whole not in self.nesting.below(each.divisions[0][0]):
                self.record(each)
        # Of two equal places, the inner comes first.
        self.by_size = sorted(counts.places, key=lambda p: (counts.size[self.number[p]], len(self.nesting.below(p))))

    def record(self, found: Sum) -> None:
        self.found.sums.append(found)
        for part in chain(*found.divisions) if found.whole else ():
            self.nesting.add(part, str(found.whole))

    def names(self, numbers: Iterable[int]) -> list[str]:
        return [self.counts.places[at] for at in sorted(numbers)]

    def prove(self, settled: set[str]) -> None:
        """From the smallest place up, so that a nation is found as the sum of a few regions."""
        is_outer, is_inner = np.zeros((2, len(self.by_size)), bool)
        for rank, whole in zip(range(len(self.by_size), 0, -1), self.by_size, strict=True):
            if rank <= _MOST_WHOLES:
                regresses = rank <= self.candidates.regressions * (_SHARE_OF_SETTLED if whole in settled else 1)
                divisions = list(self._divisions(whole, is_outer.copy(), regresses=regresses))
                # It may cut across the wholes that were found before it.
                if not divisions and regresses and (is_inner != is_outer).any():
                    divisions = list(self._divisions(whole, is_inner.copy(), regresses=True))
                if divisions:
                    self.record(Sum(whole, divisions))
            within = self.numbers(self.nesting.below(whole))
            is_outer[within] = False
            is_outer[self.number[whole]], is_inner[self.number[whole]] = True, not within
        siblings = defaultdict(list)
        for place in self.nesting.outermost(self.by_size):
            siblings[frozenset(self.nesting.parents[place])].append(place)
        for places in siblings.values():
            if len(places) >= 4 and (halves := self._halves(np.array(self.numbers(places)))):
                self.record(Sum(None, halves))

    def _divisions(self, whole: str, is_free: np.ndarray, *, regresses: bool) -> Iterator[list[str]]:
        own = [self.number[whole]]
        is_free[self.numbers(self.nesting.above(whole))] = False
        target = self.candidates.total(own)
        while self.counts.size[is_free].sum() >= (1 - NEAR) * self.counts.size[own[0]] and is_free.sum() > 1:
            tried = chain(
                [(np.flatnonzero(is_free), 0.0)] if self.counts.size[is_free].sum() < 2 * self.counts.size[own] else [],
                self.candidates.runs(target, is_free),
                self.candidates.regressed(target, is_free) if regresses else [],
            )
            if not (parts := self._best((own, candidate) for candidate in tried)):
                return
            is_free[parts[1]] = False
            yield self.names(parts[1])

    def _halves(self, places: np.ndarray) -> list[list[str]]:
        """Two divisions of a place that has no rows. Each has half of what both have together."""
        half = self.candidates.total(places) / 2
        is_free = np.isin(np.arange(len(self.by_size)), places)
        tried = [(np.setdiff1d(places, run[0]).tolist(), run) for run in self.candidates.runs(half, is_free)]
        # With one place left out, its division weighs 0, the other 1, and places of neither a half.
        for left_out in places[::-1][:3]:
            others = places[places != left_out]
            for weights in self.candidates.weights(half, others):
                tried.append(([left_out, *others[weights < 0.25]], (others[weights > 0.75], 1.6 * len(places))))
        return [self.names(each) for each in self._best(tried)]

    def _best(self, tried: Iterable[tuple[list[int], Candidate]]) -> list[list[int]]:
        """The two sides of the closest match that chance cannot explain, or nothing."""
        best, most = [], 0.0
        for whole, (parts, choice) in tried:
            if whole and len(parts) > 1:
                match = compare(self.counts, whole, parts.tolist())
                if match.adds_up and match.bits >= choice + _SURE_BITS and match.bits > most:
                    best, most = [whole, parts.tolist()], match.bits
        return best

    def add_plain_sums(self, settled: set[str]) -> None:
        """Sums with too few cells, or too even a pattern, to rule chance out. They hold if they have no rival."""
        divided = {place for each in self.found.sums if not each.whole for place in chain(*each.divisions)}
        places = [place for place in self.nesting.outermost(self.by_size) if place not in divided]
        if len(places) < 3:
            return
        sums = self._every_sum(places, settled) if len(places) <= _FEW_PLACES else None
        for each in sums or []:
            self.record(each)
        if sums is None and places[-1] not in settled:
            self._add_total(places[-1], places[:-1])

    def _every_sum(self, places: list[str], settled: set[str]) -> list[Sum] | None:
        """None where the sums contradict each other, as those of places of 1, 2, 3 and 4 thousand do."""
        nesting, found = Nesting(), []
        size = dict(zip(places, self.counts.size[self.numbers(places)].tolist(), strict=True))
        for rank, whole in enumerate(places):
            sets = chain(*(combinations(places[:rank], count) for count in range(2, rank + 1) if whole not in settled))
            near = (
                parts for parts in sets if abs(sum(map(size.__getitem__, parts)) - size[whole]) <= size[whole] / 200
            )
            fits = [set(parts) for parts in near if self._is_plain(whole, parts)]
            divisions = [parts for parts in fits if not any(map(nesting.above, parts))]
            for part in (pieces := list(chain(*divisions))):
                nesting.add(part, whole)
            if len(pieces) > len(set(pieces)) or not nesting.below(whole).issuperset(chain(*fits)):
                self.found.doubts.append([whole, *sorted(fits[0])])
                return None
            found += [Sum(whole, [sorted(parts) for parts in divisions])] if divisions else []
        return found

    def _is_plain(self, whole: str, parts: Iterable[str], times: int = 1) -> bool:
        return compare(self.counts, [self.number[whole]] * times, self.numbers(parts)).is_plain

    def _add_total(self, whole: str, others: list[str]) -> None:
        """A nation is a half or a third of all other places, if those are two or three levels that nothing sorts."""
        sizes = self.counts.size[self.numbers([whole, *others])]
        times = round(sizes[1:].sum() / max(sizes[0], 1e-300))
        # Places of one size are any number of times each other.
        could_be = 1 <= times <= min(len(others) // 2, _MOST_LEVELS) and sizes[1:].max() < sizes[0]
        if could_be and self._is_plain(whole, others, times):
            self.record(Sum(whole, [others]))
