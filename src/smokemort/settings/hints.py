"""What the user can say about a file that the file does not say itself."""

import re
from dataclasses import dataclass, field
from typing import Any, Literal

_LARGEST_SCALE = 1_000_000
PLACE_ROLES = ("geo", "country", "state", "province")
DIMENSIONS = ("geo", "year", "sex", "age", "cause", "subgroup", "measure")
_SIGN_MEANING = re.compile(r"\d+(-\d+)?|missing|suppressed")

Texts = str | list[str]


def _hint(description: str) -> Any:
    return field(default=None, metadata={"help": description})


def as_list(texts: Texts | None) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts or [])


@dataclass(frozen=True)
class Hints:
    """One entry under `files` in dataset.yml, or a shipped profile. Where the file states a value, the file wins."""

    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012

    geo: str | None = _hint("the place, such as USA")
    year: str | None = _hint("the year or period, such as 2004 or 2000-2004")
    sex: str | None = _hint("female or male")
    age: str | None = _hint("the age group, such as 50-54")
    subgroup: str | None = _hint("the subgroup, such as white")
    cause: str | None = _hint("the cause, such as lung_cancer, all_causes or C33-C34")
    code_system: str | None = _hint("icd7, icd8, icd9, icd10 or name")
    encoding: str | None = _hint("the text encoding, such as cp1250")
    decimal: Literal["point", "comma"] | None = _hint("the decimal mark: point or comma")
    prevalence_unit: Literal["share", "percent"] | None = _hint("share or percent")
    only: Literal["deaths", "population"] | None = _hint("take only deaths, or only population")
    population_is: Literal["person_years", "mean"] | None = _hint("a period's population: person_years or mean")
    scale: float | None = _hint("what to multiply the counts by, such as 1000 for thousands")
    population_on: Literal["mid_year", "year_end", "year_start"] | None = _hint("the day on which people are counted")
    holds: Literal["deaths", "population", "current", "former"] | None = _hint("what a table's numbers are")
    margins: Literal["combine", "sex_only"] | None = _hint("how to use a survey that has sex and age apart")
    hcd_causes: Literal["103", "104"] | None = _hint("the numbering of an HCD file that holds only some causes")
    # The rest describe a table. They have no help, because they are not flags of `smokemort read`.
    header_line: int | None = None
    across: Texts | None = None
    columns: dict[str, Texts] | None = None
    keep: dict[str, Texts] | None = None
    drop: dict[str, Texts] | None = None
    add_up: dict[str, Texts] | None = None
    unused: Texts | None = None
    labels: dict[str, dict[str, str]] | None = None
    replace: dict[str, dict[str, str]] | None = None
    from_title: dict[str, str] | None = None
    signs: dict[str, str] | None = None
    flags: Texts | None = None
    separators: str | None = None
    ends_at: Texts | None = None
    absent_rows: Literal["zero", "unknown"] | None = None
    fills_gaps: bool | None = None

    @property
    def describes_table(self) -> bool:
        """Whether it has a key that only the table engine can follow."""
        layout = (self.holds, self.header_line, self.across, self.columns, self.separators, self.ends_at)
        rows = (self.keep, self.drop, self.add_up, self.unused, self.absent_rows)
        return any((*layout, *rows, self.labels, self.replace, self.from_title, self.flags))

    def __post_init__(self) -> None:
        _check_names("across", as_list(self.across), (*DIMENSIONS, "other"))
        _check_names("columns", self.columns, (*PLACE_ROLES, *DIMENSIONS[1:], "value", "flag"))
        _check_names("labels", self.labels, DIMENSIONS)
        _check_names("replace", self.replace, (*DIMENSIONS, "heading", "all"))
        _check_names("from_title", self.from_title, DIMENSIONS[:-1])
        _check_patterns(self.replace or {}, self.from_title or {})
        for sign, meaning in (self.signs or {}).items():
            ends = [int(end) for end in re.findall(r"\d+", meaning)]
            if not _SIGN_MEANING.fullmatch(meaning) or ends != sorted(ends):
                raise ValueError(
                    f"gives the sign {sign!r} as {meaning!r}. Write 0, missing, suppressed or a range like 1-4"
                )
        if self.header_line is not None and self.header_line < 1:
            raise ValueError("has a `header_line` below 1. The first line is 1")
        if self.scale is not None and not 0 < self.scale <= _LARGEST_SCALE:
            raise ValueError(f"has a `scale` of {self.scale:g}. Give a number above 0, up to {_LARGEST_SCALE}")


def _check_names(key: str, given: Any, known: tuple[str, ...]) -> None:
    if unknown := [name for name in given or () if name not in known]:
        raise ValueError(f"has `{unknown[0]}` under `{key}`. The names there are {', '.join(known)}")


def _check_patterns(replace: dict[str, dict[str, str]], from_title: dict[str, str]) -> None:
    pairs = [pair for each in replace.values() for pair in each.items()]
    for pattern, text in (*pairs, *((pattern, r"\1") for pattern in from_title.values())):
        try:
            re.sub(pattern, text, "")
        except (re.error, IndexError) as problem:
            raise ValueError(
                f"has the pattern {pattern!r}, which cannot be used ({problem}). "
                "Write a regular expression; under `from_title` it needs one group in brackets"
            ) from None
