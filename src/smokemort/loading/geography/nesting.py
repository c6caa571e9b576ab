"""Which places lie within which."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Link:
    geo: str
    parent: str
    # The user's geography file, the Census Bureau's lists, a name or a publisher's file, or the counts.
    source: Literal["file", "us", "declared", "counts"]
    us_level: str | None = None


class Nesting:
    def __init__(self, links: Iterable[tuple[str, str]] = ()) -> None:
        self.parents: dict[str, set[str]] = defaultdict(set)
        self.parts: dict[str, set[str]] = defaultdict(set)
        for part, whole in links:
            self.add(part, whole)

    def add(self, part: str, whole: str) -> None:
        self.parents[part].add(whole)
        self.parts[whole].add(part)

    def above(self, place: str) -> set[str]:
        return _reached(self.parents, place)

    def below(self, place: str) -> set[str]:
        return _reached(self.parts, place)

    def outermost(self, places: Iterable[str]) -> list[str]:
        """Those that lie within none of the others, in their order."""
        among = dict.fromkeys(places)
        return [place for place in among if among.keys().isdisjoint(self.above(place))]

    def is_direct(self, part: str, whole: str) -> bool:
        """Whether no other place lies between the two."""
        return not any(whole in self.above(parent) for parent in self.parents[part] - {whole})


def _reached(links: Mapping[str, set[str]], start: str) -> set[str]:
    """A geography file may hold a circle, which the build reports."""
    found: set[str] = set()
    edge = {start}
    while edge := {other for place in edge for other in links.get(place, ())} - found:
        found |= edge
    return found
