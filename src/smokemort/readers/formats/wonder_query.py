"""The query behind a CDC WONDER export, as its footer records it."""

import csv
import io
import re
from dataclasses import dataclass, field
from itertools import pairwise

from smokemort.readers.vocabulary.names import clean, snake

# What a grouping or a filter is about, by its name. The first match wins.
_DIMENSIONS = {
    "multiple_cause": r"^mcd_|^multiple_cause",
    "cause": r"^(?!.*infant).*(cause_of_death|icd_?\d*_(codes|chapter|sub_chapter|\d+_groups)|\d_cause_list"
    r"|cancer_sites|leading_causes)",
    "sex": r"^(gender|sex)$",
    "age": r"^(?!infant).*(age_groups?|year_ages|^age)$",
    "year": r"^(year|year_month|yearly_july_1st_estimates)$",
    "month": r"^month$",
    "geo": r"(states?(_and_puerto_rico)?|county|counties|(^|census_|hhs_)(region|division)s?)$",
    "subgroup": r"race|hispanic_origin|ethnicity|urbanization",
}
_OPTIONS = re.compile(
    r"^(dataset|query_parameters|title|group_by|show_.*|calculate_.*|rate_options|standard_population|data_table)$"
)
# A wrapped line can start inside a place's name, such as "Division 5: South Atlantic".
_KEY = re.compile(r"(?![^:]*(?:Division|Region) #?\d+:)([A-Z0-9](?:[^:;()]|\([^:;()]*\)){0,80}):(?: |$)(.*)")
_UNLIMITED = re.compile(r"(?i)\*?all\*?(?! other)( \w+){0,3}( \([^()]*\))?(, \d{4} ?(to|-) ?\d{4})?|the united states")


def dimension(name: str) -> str:
    """One of `_DIMENSIONS`, or "other"."""
    return next((kind for kind, pattern in _DIMENSIONS.items() if re.search(pattern, name)), "other")


@dataclass
class Query:
    parameters: dict[str, str] = field(default_factory=dict)
    # The whole footer, with its citation and caveats.
    text: str = ""

    @property
    def is_known(self) -> bool:
        """Whether the footer is whole: the filters all come before `Group By`."""
        return "group_by" in self.parameters

    @property
    def shows_suppressed(self) -> bool:
        return self.parameters.get("show_suppressed", "").lower() == "true"

    @property
    def shows_zeros(self) -> bool:
        return self.parameters.get("show_zero_values", "").lower() == "true"

    @property
    def dataset(self) -> str:
        return self.parameters.get("dataset", "").lower()

    @property
    def limits(self) -> dict[str, str]:
        """The text of every filter that leaves something out."""
        return {
            name: text
            for name, text in self.parameters.items()
            if not _OPTIONS.match(name) and not _UNLIMITED.fullmatch(text)
        }

    def filters(self, kind: str) -> dict[str, list[str]]:
        """The values that each filter of one dimension was limited to."""
        return {name: _items(text, kind) for name, text in self.limits.items() if dimension(name) == kind}

    def values(self, kind: str) -> list[str]:
        return [item for items in self.filters(kind).values() for item in items]


def outside_brackets(text: str) -> str:
    """The text with all that stands between brackets blanked out, so that positions stay the same."""
    depth, kept = 0, []
    for character in text:
        depth -= character == ")" and depth > 0
        kept.append(" " if depth else character)
        depth += character == "("
    return "".join(kept)


def _items(text: str, kind: str) -> list[str]:
    """Values are parted by semicolons, or in old footers by commas, which also occur inside labels."""
    outline = outside_brackets(text)
    if ";" in outline:
        separator = ";"
    elif kind == "cause" or (kind == "geo" and ")" in outline):
        separator = r"(?<=\)),"
    else:
        # A state's code after a comma belongs to a county or an HHS region.
        separator = r",(?! ?[A-Z]{2}\b)"
    cuts = [-1, *(found.start() for found in re.finditer(separator, outline)), len(text)]
    return [item for start, end in pairwise(cuts) if (item := clean(text[start + 1 : end]))]


def parse(footer: str, delimiter: str) -> Query:
    """Read the block between the first two `---` lines."""
    lines = [clean(" ".join(row)) for row in csv.reader(io.StringIO(footer), delimiter=delimiter)]
    parts: dict[str, list[str]] = {}
    key, depth = None, 0
    for line in filter(None, lines[1:]):
        if line.startswith("---"):
            break
        # A long value wraps, and may break inside the brackets around a label.
        if depth <= 0 and (found := _KEY.fullmatch(line)) and not found[1].isdigit():
            key, line, depth = snake(found[1]), found[2], 0
            if key in parts:
                parts[key].append(";")
        elif key == "query_parameters":
            # That heading has no value, so this is a filter in a form that we do not know.
            key = "a_line_of_its_footer"
        if key:
            parts.setdefault(key, []).append(line)
            depth += 0 if _OPTIONS.match(key) else line.count("(") - line.count(")")
    return Query({name: clean(" ".join(texts)) for name, texts in parts.items()}, " ".join(lines))
