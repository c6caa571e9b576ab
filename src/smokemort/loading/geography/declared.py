"""The wholes that a name, a code or a publisher's file declares, where they have deaths of their own."""

from collections.abc import Iterator

from smokemort.loading.geography.comparing import NEAR
from smokemort.loading.geography.counts import Counts
from smokemort.loading.geography.nesting import Nesting
from smokemort.readers.vocabulary import place_parts, places

_WORLD = ("global", "world")


def pairs(names: set[str], said: Nesting, country: str | None) -> Iterator[tuple[str, str]]:
    """Each part with each of its wholes. `names` are the places with deaths, and `said` is what files say of them."""
    named = place_parts.wholes_of(names)
    worlds = {name for name in names if name.casefold() in _WORLD}
    for name in sorted(names - worlds):
        wholes = {*named.get(name, ()), *said.above(name), *worlds}
        if country and name not in named and name not in places.country_geos():
            wholes.add(country)
        yield from ((name, whole) for whole in sorted(wholes & names - {name}))


def fits(part: str, whole: str, counts: Counts, years: dict[str, set[int]]) -> bool:
    """Two places overlap only in years that both have, and a part is no larger than its whole."""
    is_larger = counts.share([counts.number[part]], counts.number[whole]) > 1 + NEAR
    return not is_larger and not years.get(part, set()).isdisjoint(years.get(whole, ()))
