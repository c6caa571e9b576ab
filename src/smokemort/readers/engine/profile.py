"""A description of a kind of table, in the keys that a user writes under `files`."""

from dataclasses import dataclass, field

from smokemort.settings.hints import Hints, as_list, laid_over


@dataclass(frozen=True)
class Profile:
    name: str
    keys: Hints = field(default_factory=Hints)
    notes: tuple[str, ...] = ()
    is_publishers: bool = False
    # The column with the date of publication, from whose year on the numbers are projections.
    published: str | None = None

    def beneath(self, given: Hints) -> Hints:
        """The profile's keys with the user's laid over them."""
        own = self.keys.given()
        if given.year and self.keys.from_title:
            # A year in a file's name is weaker evidence than the user's word.
            own["from_title"] = {role: pattern for role, pattern in self.keys.from_title.items() if role != "year"}
        keys = laid_over(own, given.given())
        if self.keys.unused is not None:
            keys["unused"] = [*as_list(self.keys.unused), *as_list(given.unused)]
        return Hints(**keys)
