"""A description of a kind of table, in the keys that a user writes under `files`."""

from dataclasses import asdict, dataclass, field
from typing import Any

from smokemort.settings.hints import Hints, as_list


@dataclass(frozen=True)
class Profile:
    name: str
    keys: Hints = field(default_factory=Hints)
    notes: tuple[str, ...] = ()

    def beneath(self, given: Hints) -> Hints:
        """The profile's keys with the user's laid over them."""
        keys = laid_over(asdict(self.keys), asdict(given))
        if self.keys.unused is not None:
            keys["unused"] = [*as_list(self.keys.unused), *as_list(given.unused)]
        return Hints(**keys)


def laid_over(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """Mappings are merged at every depth. The keys of `over` come first, so that its patterns are tried first."""
    merged = {key: value for key, value in over.items() if value is not None}
    for key, value in under.items():
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            merged[key] = laid_over(value, merged[key])
        else:
            merged.setdefault(key, value)
    return merged
