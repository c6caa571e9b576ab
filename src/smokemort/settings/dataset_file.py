"""dataset.yml: what it may say, and plain messages where it says something else."""

import difflib
import re
from collections.abc import Callable, Iterator
from dataclasses import fields
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import yaml
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationError,
    model_validator,
)

from smokemort.errors import InputError
from smokemort.readers import limits
from smokemort.readers.parsed import PlaceNames
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding
from smokemort.readers.vocabulary import causes, icd, places, values
from smokemort.readers.vocabulary.names import set_name, snake
from smokemort.settings.hints import Hints
from smokemort.settings.methods import METHODS

FILE_NAMES = ("dataset.yml", "dataset.yaml")
DOSE_SET = "dai_2022"
# A label of a sheet of a file. An alias can make a mapping hold itself.
_DEEPEST_KEY = 6


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _span(parse: Any) -> BeforeValidator:
    return BeforeValidator(lambda value: parse(value if isinstance(value, str) else ""))


def _code_or_cause(text: str) -> str:
    """ICD-10 codes as the files' are stored, such as U071, or the name of a cause."""
    if not re.match(r"[A-Za-z]?\d", text.strip()):
        return causes.cause_name(text)
    if text.strip()[0].isdigit():
        raise ValueError("is not an ICD-10 code. For earlier revisions, name a cause of a cause list")
    return icd.codes(text, "icd10")


def _country(text: str) -> str:
    if not places.is_country(code := places.country(text)):
        raise ValueError("is not a country that smokemort knows. Write its ISO 3166 code, such as COL")
    return code


SetName = Annotated[str, AfterValidator(set_name)]
PlaceList = Annotated[list[Annotated[str, AfterValidator(places.any_place)]], BeforeValidator(_as_list)]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Analysis(_Strict):
    method: Literal[*METHODS]  # type: ignore[valid-type]
    years: Annotated[tuple[int, int], _span(values.years)] | None = None
    ages: Annotated[tuple[int, int], _span(values.known_age)]
    subgroup: Annotated[list[Annotated[str, AfterValidator(values.subgroup)]], BeforeValidator(_as_list)] = []
    exclude: PlaceList = []
    period_years: int = Field(default=1, ge=1, le=100)
    coefficients: SetName | None = None
    model: Literal["fenelon_preston", "preston_glei_wilmoth", "rostron", "lariscy"] | None = None
    causes: SetName | None = None
    never_smokers: SetName | None = None
    relative_risks: SetName | None = None
    lag_years: int | None = Field(default=None, ge=0, le=80)
    former_smokers: bool | None = None
    cigarettes_per_day: float | None = Field(default=None, gt=0, le=100)
    reference: SetName | None = None
    adjust_old_ages: bool | None = None
    excess_risk_share: float | None = Field(default=None, gt=0, le=1)
    standard_population: SetName | None = None
    lung_rates: Literal["observed", "smoothed"] = "observed"
    adjust_for: Annotated[list[Annotated[str, AfterValidator(snake)]], BeforeValidator(_as_list)] = []
    not_attributed: Annotated[list[Annotated[str, AfterValidator(_code_or_cause)]], BeforeValidator(_as_list)] = []
    sensitivity: bool = True
    # Left unsaid, it depends on the number of places.
    forecast: bool | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_defaults(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        given = {key: value for key, value in given.items() if value is not None}
        method = str(given.get("method"))
        if method not in METHODS:
            return {"ages": "0+"} | given
        of_some_method = {key for each in METHODS.values() for key in each.settings}
        if foreign := sorted(set(given) & of_some_method - set(METHODS[method].settings)):
            raise ValueError(f"has `{foreign[0]}`, which the method {method} does not use")
        if {"model", "coefficients"} <= set(given):
            raise ValueError("has both `coefficients` (a published set) and `model` (a fit). Keep one")
        if method == "direct" and given.get("causes", "basic") != "basic":
            raise ValueError("can only have `causes: basic`, which fits lung cancer and all other causes apart")
        published = {"coefficients": "fenelon_preston_2012"} if method == "pgw" and "model" not in given else {}
        return METHODS[method].defaults | published | _for_dose(given) | given


def _for_dose(analysis: dict[str, Any]) -> dict[str, Any]:
    """The defaults that come with a set of dose-response curves."""
    if set_name(str(analysis.get("relative_risks"))) != DOSE_SET:
        if "cigarettes_per_day" in analysis:
            raise ValueError(f"has `cigarettes_per_day`, which needs `relative_risks: {DOSE_SET}`")
        return {}
    if analysis["method"] != "prevalence":
        raise ValueError(f"has `relative_risks: {DOSE_SET}`, which only the method prevalence can use")
    # The world's mean in GBD 2019: 7.41 trillion a year among 1.14 billion smokers (Reitsma et al. 2021).
    return {"ages": "35+", "cigarettes_per_day": 17.8}


# What runs where dataset.yml names no analyses, as far as the data support it.
DEFAULT_ANALYSES: dict[str, dict[str, str]] = {
    **{method: {"method": method} for method in METHODS},
    "dose_response": {"method": "prevalence", "relative_risks": DOSE_SET},
}


class Gap(_Strict):
    places: PlaceList = Field(min_length=1)
    against: PlaceList = []

    @model_validator(mode="after")
    def _groups_are_apart(self) -> Self:
        if shared := sorted(set(self.places) & set(self.against)):
            raise ValueError(f"has {shared[0]} on both sides")
        return self


class Scenario(_Strict):
    quit: float | None = Field(default=None, ge=0, le=1)
    current: float | None = Field(default=None, ge=0, le=1)

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if (self.quit is None) == (self.current is None):
            raise ValueError("needs either `quit` (the share of smokers who do) or `current` (a prevalence to reach)")
        return self


class Settings(_Strict):
    title: str | None = None
    synthetic: bool = False
    country: Annotated[str, AfterValidator(_country)] | None = None
    withhold_below: int | None = Field(default=None, ge=1, le=1_000_000)
    period_years: int = Field(default=1, ge=1, le=100)
    standard_population: SetName = "us_2000"
    analyses: dict[str, Analysis] = {}
    lead_analysis: str | None = None
    gaps: dict[str, Gap] = {}
    productivity: SetName | None = None
    scenarios: dict[str, Scenario] = {}
    files: dict[str, Hints] = {}
    ignore: Annotated[list[str], BeforeValidator(_as_list)] = []
    _place_names: PlaceNames = PrivateAttr(default_factory=PlaceNames)

    @model_validator(mode="wrap")
    @classmethod
    def _keep_typed_places(cls, given: Any, validate: Callable[[Any], Self]) -> Self:
        """Delaware and DE both become DE, but only the first shows that the dataset is American."""
        found = validate(given)
        for section, key in (("analyses", "exclude"), ("gaps", "places"), ("gaps", "against")):
            for entry in given.get(section, {}).values():
                for text in _as_list(entry.get(key) or []):
                    places.Places([], key).record(found._place_names, text)
        return found

    @model_validator(mode="after")
    def _leads_with_an_analysis(self) -> Self:
        if self.lead_analysis not in (None, *(names := self.analyses or DEFAULT_ANALYSES)):
            raise ValueError(f"has `lead_analysis: {self.lead_analysis}`. Choose from {', '.join(names)}")
        return self

    @model_validator(mode="after")
    def _analyses_pool_whole_periods(self) -> Self:
        for name, analysis in self.analyses.items():
            if analysis.period_years > 1 and analysis.period_years % self.period_years:
                raise ValueError(
                    f"has `period_years: {self.period_years}`, so the analysis {name} cannot have periods of "
                    f"{analysis.period_years} years. Give it a multiple of {self.period_years}, or none"
                )
        return self

    @property
    def place_names(self) -> PlaceNames:
        return self._place_names

    def hints_for(self, name: str) -> Hints:
        """The hints of every pattern that matches a file's path within the dataset; later ones win."""
        given = (hints.given() for pattern, hints in self.files.items() if matches(name, pattern))
        # A column of values by age could be anything, so it is production only where the settings name its file.
        named = {"holds": "productivity"} if set_name(name) == self.productivity else {}
        return Hints(**{key: value for keys in (named, *given) for key, value in keys.items()})

    def ignores(self, name: str) -> bool:
        return any(matches(name, pattern) or name.startswith(pattern.rstrip("/") + "/") for pattern in self.ignore)


def matches(name: str, pattern: str) -> bool:
    return name == pattern or fnmatchcase(name, pattern)


class _Loader(yaml.SafeLoader):
    """Reads every value as text, so that Norway (NO) and FIPS 06 survive, and refuses a repeated key."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [(tag, pattern) for tag, pattern in resolvers if tag.endswith(("null", "merge"))]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(problem=f"`{key.value}` is given twice", problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def find(folder: Path) -> Path | None:
    return next((folder / name for name in FILE_NAMES if (folder / name).is_file()), None)


def load(path: Path, name: str) -> Settings:
    source = Source(name, lambda: path.open("rb"), Hints())
    if path.stat().st_size > limits.SETTINGS_BYTES:
        raise source.error(f"it is larger than the limit of {limits.SETTINGS_BYTES // 1024} KiB.")
    document = _parse(source, decoding.full_text(source, []))
    if isinstance(document, dict):
        document = {key: value for key, value in document.items() if value is not None}
        if blanks := list(_blanks(document.get("files"), "files")):
            raise InputError("\n".join(f"{name}: {blank}. Fill it in." for blank in blanks))
    try:
        return Settings.model_validate(document or {})
    except ValidationError as problems:
        raise InputError("\n".join(f"{name}: {_explain(problem)}." for problem in problems.errors())) from None


def _blanks(value: Any, where: str) -> Iterator[str]:
    """What is left to fill in of the lines that a refusal offered."""
    if isinstance(value, dict) and where.count(" > ") < _DEEPEST_KEY:
        for key, each in value.items():
            yield from _blanks(each, f"{where} > {key}")
    elif isinstance(value, str) and re.fullmatch(r"<.* .*>", value):
        yield f"{where} still has the blank {value}"


def _parse(source: Source, text: str) -> Any:
    try:
        if sum(isinstance(token, yaml.AliasToken) for token in yaml.scan(text)) > limits.SETTINGS_ALIASES:
            raise source.error(f"it uses more than the limit of {limits.SETTINGS_ALIASES} YAML aliases.")
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as problem:
        line = problem.problem_mark.line + 1 if problem.problem_mark else None
        raise source.error(f"this is not valid YAML: {problem.problem}.", line) from None
    except (yaml.YAMLError, RecursionError):
        raise source.error("this is not valid YAML.") from None


def _explain(problem: Any) -> str:
    path = [str(part) for part in problem["loc"] if not re.search(r"[\[(]|^str$", str(part))]
    where = ".".join(path) or "the file"
    if problem["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
        sections = {
            "analyses": Analysis.model_fields,
            "gaps": Gap.model_fields,
            "scenarios": Scenario.model_fields,
            "files": [f.name for f in fields(Hints)],
        }
        known = list(sections[path[0]] if len(path) > 1 else Settings.model_fields)
        close = difflib.get_close_matches(path[-1], known, n=1)
        advice = f"Did you mean `{close[0]}`? " if close else ""
        return f"{where} is an unknown key. {advice}The keys here are {', '.join(known)}"
    if problem["type"] == "missing":
        return f"{where} is missing"
    if problem["type"] in ("model_type", "dict_type", "dataclass_type"):
        return f"{where} must be indented lines of `key: value`"
    found = f" ({problem['input'][:60]!r})" if isinstance(problem["input"], str) else ""
    return f"{where}{found} {re.sub('^(Value error,|Input|List) ', '', problem['msg'])}"
