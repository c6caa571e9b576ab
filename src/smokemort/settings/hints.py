"""What the user can say about a file that the file does not say itself."""

import re
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal

_LARGEST_SCALE = 1_000_000
PLACE_ROLES = ("geo", "country", "state", "province", "county")
DIMENSIONS = ("geo", "year", "sex", "age", "cause", "subgroup", "measure")
RECORD_ROLES = ("date", "age_unit")
_SIGN_MEANING = re.compile(r"\d+(-\d+)?|missing|suppressed")

Texts = str | list[str]


def _hint(description: str) -> Any:
    return field(default=None, metadata={"help": description})


def as_list(texts: Texts | None) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts or [])


class _ByName:
    """Has pydantic bring `sheets` to one form first. It is imported late, so that `read` starts quickly."""

    @classmethod
    def __get_pydantic_core_schema__(cls, kind: Any, schema_of: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_before_validator_function(sheets_by_name, schema_of(kind))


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
    holds: Literal["deaths", "population", "current", "former", "productivity"] | None = _hint("what its numbers are")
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
    # One row is one death, or as many as its `value` says. False: equal rows are one count given twice.
    records: bool | None = None
    date_format: Literal["dmy", "mdy", "ymd", "excel", "sas", "stata", "unix"] | None = None
    # The sheets to read, each with any keys of its own. The settings also take a plain list of names.
    sheets: "Annotated[dict[str, Hints], _ByName] | None" = None

    def given(self) -> dict[str, Any]:
        """The keys that are set, as dataset.yml has them."""
        keys = {key: value for key, value in vars(self).items() if value is not None}
        return keys | ({"sheets": {name: own.given() for name, own in self.sheets.items()}} if self.sheets else {})

    def for_sheet(self, title: str) -> "Hints | None":
        """The file's keys under the sheet's own. None for a sheet that is not to be read."""
        own = [keys for name, keys in (self.sheets or {}).items() if names_sheet(name, title)]
        if self.sheets and not own:
            return None
        keys = self.given()
        for each in own:
            keys = laid_over(keys, each.given())
        return Hints(**keys | {"sheets": None})

    @property
    def describes_table(self) -> bool:
        """Whether it has a key that only the table engine can follow."""
        if self.holds == "productivity":
            return False
        layout = (self.holds, self.header_line, self.across, self.columns, self.separators, self.ends_at)
        rows = (self.keep, self.drop, self.add_up, self.unused, self.absent_rows)
        return any((*layout, *rows, self.labels, self.replace, self.from_title, self.flags))

    @property
    def unfit_for_records(self) -> list[str]:
        """Its keys that have no meaning where each row is a death."""
        unfit = [key for key in ("across", "add_up", "from_title", "separators", "ends_at") if getattr(self, key)]
        return (
            unfit + ["holds"] * (self.holds not in (None, "deaths")) + ["absent_rows"] * (self.absent_rows == "unknown")
        )

    def __post_init__(self) -> None:
        if self.sheets is not None:
            named = sheets_by_name(self.sheets).items()
            sheets = {name: own if isinstance(own, Hints) else Hints(**own) for name, own in named}
            if not sheets or any(own.sheets for own in sheets.values()):
                raise ValueError("has `sheets` that is empty or stands within a sheet. List the sheets' names")
            object.__setattr__(self, "sheets", sheets)
        _check_names("across", as_list(self.across), (*DIMENSIONS, "other"))
        roles = (*PLACE_ROLES, *DIMENSIONS[1:], "value", "flag", "place_code", *RECORD_ROLES)
        _check_names("columns", self.columns, roles)
        _check_names("labels", self.labels, (*DIMENSIONS, "age_unit"))
        _check_names("replace", self.replace, (*DIMENSIONS, "heading", "value", "all"))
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


def sheets_by_name(given: Any) -> Any:
    """`sheets` as a mapping, from a name, a mapping, or a list of either."""
    entries = given if isinstance(given, list) else [given]
    mappings = [each if isinstance(each, dict) else {each: None} for each in entries if not isinstance(each, list)]
    return {name: own or {} for each in mappings for name, own in each.items()}


def names_sheet(name: str, title: str) -> bool:
    name, title = name.strip().casefold(), title.strip().casefold()
    return name == title or fnmatchcase(title, name)


def laid_over(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """Mappings are merged at every depth. The keys of `over` come first, so that its patterns are tried first."""
    merged = {key: value for key, value in over.items() if value is not None}
    for key, value in under.items():
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            merged[key] = laid_over(value, merged[key])
        else:
            merged.setdefault(key, value)
    return merged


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
