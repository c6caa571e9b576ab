"""What a table's column names and labels mean, by the vocabulary and by the profile."""

import re
from collections.abc import Callable, Iterable
from fnmatch import fnmatchcase
from functools import cached_property

from smokemort.readers.tables import columns
from smokemort.readers.vocabulary.names import clean, fold, snake
from smokemort.settings.hints import DIMENSIONS, PLACE_ROLES, Hints, as_list

SKIP = "skip"
# Folding would turn a raised digit into part of the number before it.
_FOOTNOTE = re.compile(
    r"(?i)(?<=\S) ?([¹²³⁰⁴-⁹†‡*]+|[\[(](note ?\d{1,2}|\d{1,2}(, ?\d{1,2})*"
    r"|[a-z]|provisional|preliminary|revised)[\])])$"
)
_MORE_NAMES = {
    **dict.fromkeys(("time", "date", "jahr", "año", "anio", "ano", "periodo", "período", "année"), "year"),
    **dict.fromkeys(("geschlecht", "sexo", "sexe"), "sex"),
    **dict.fromkeys(("alter", "altersgruppen", "altersjahre", "edad", "âge", "age_at_death"), "age"),
    **dict.fromkeys(("idade", "faixa_etária", "faixa_etaria", "grupo_etário", "grupo_de_edad", "grupo_edad"), "age"),
    **dict.fromkeys(("todesursachen", "causa"), "cause"),
    **dict.fromkeys(("measure", "indicator", "variable", "statistic"), "measure"),
}


def matches(text: str, patterns: Iterable[str]) -> bool:
    """Whether a label is one of the patterns, in which * is any text and ? any one character."""
    return any(fnmatchcase(fold(text), fold(pattern).replace("[", "[[]")) for pattern in patterns)


def is_named(column: str, patterns: Iterable[str]) -> bool:
    """The same for a column's name. A number stands for the column in that position."""
    forms = (f"column_{each}" if each.isdigit() else re.sub(r"[^\w*]+", "_", fold(each)) for each in patterns)
    return any(fnmatchcase(column, form.strip("_")) for form in forms)


def parses(parser: Callable[[str], object], text: str) -> bool:
    try:
        parser(text)
    except ValueError:
        return False
    return True


def usual_role(column: str) -> str | None:
    plain = columns.plain_name(column)
    if plain in (*DIMENSIONS, "code_system"):
        return plain
    return "cause" if re.search(r"icd_?\d", column) else _MORE_NAMES.get(column)


class Words:
    def __init__(self, hints: Hints) -> None:
        self.hints = hints

    @property
    def is_survey(self) -> bool:
        """Whether its numbers are shares of smokers, so that % marks what is wanted and n what is not."""
        return self.hints.holds in ("current", "former")

    @cached_property
    def _labels(self) -> dict[str, dict[str, str]]:
        given = self.hints.labels or {}
        return {name: {fold(label): meaning for label, meaning in each.items()} for name, each in given.items()}

    def bare(self, text: str, dimension: str = "all") -> str:
        """A label without its footnote marks, and with the profile's replacements made."""
        text = clean(text)
        while len(text) < 300 and (found := _FOOTNOTE.search(text)):
            text = text[: found.start()]
        for name in dict.fromkeys(("all", dimension)):
            for pattern, new in (self.hints.replace or {}).get(name, {}).items():
                text = re.sub(pattern, new, text)
        return clean(text)

    def given(self, dimension: str, text: str) -> str | None:
        """What `labels` says of exactly this label."""
        labels = self._labels.get(dimension, {})
        forms = (text, self.bare(text), self.bare(text, dimension)) if labels else ()
        return next((labels[fold(form)] for form in forms if fold(form) in labels), None)

    def meaning(self, dimension: str, text: str) -> str:
        meaning = self.given(dimension, text)
        if meaning is None:
            labels = self._labels.get(dimension, {})
            meaning = next((labels[each] for each in labels if matches(self.bare(text), [each])), None)
        if meaning == "name" and dimension == "cause":
            return f"name:{self.bare(text)}"
        return self.bare(text, dimension) if meaning is None else meaning

    def column_name(self, text: str) -> str:
        return snake(self.bare(text))

    def role(self, column: str) -> str | None:
        """The dimension that a column of this name holds."""
        for role, patterns in (self.hints.columns or {}).items():
            if is_named(column, as_list(patterns)):
                return "geo" if role in PLACE_ROLES else role
        return usual_role(column)

    def names_a_column(self, text: str) -> bool:
        name = self.column_name(text)
        chosen = [*(self.hints.keep or {}), *(self.hints.drop or {}), *(self.hints.add_up or {})]
        return bool(name) and (bool(self.role(name)) or is_named(name, chosen))

    def is_place(self, text: str) -> bool:
        """Whether a heading has a mark that the profile takes off places, as Nomis's `uacounty19:` is."""
        return any(new == "" and re.match(old, text) for old, new in (self.hints.replace or {}).get("geo", {}).items())

    def is_unused(self, column: str) -> bool:
        return is_named(column, as_list(self.hints.unused))
