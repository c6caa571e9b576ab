"""What every reader returns: tables of fixed shape, and an account of the rows left out."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Literal

import pandas as pd
import pyarrow as pa

# Both ends of an age group are inclusive. Sentinels keep comparisons and joins free of nulls.
OPEN_AGE = 999
UNKNOWN_AGE = -1
# The format of a file or sheet that is there for people to read.
DOCUMENT = "document"
# The format of a file with `records: true`.
DEATH_RECORDS = "death records"

TEXT = pa.dictionary(pa.int32(), pa.string())
_INTEGER, _NUMBER, _FLAG = pa.int32(), pa.float64(), pa.bool_()
_AGES = {"age_start": _INTEGER, "age_end": _INTEGER}
_CELL = {"geo": TEXT, "subgroup": TEXT, "year_start": _INTEGER, "year_end": _INTEGER, "sex": TEXT, **_AGES}
_SET = {"set_name": TEXT, "sex": TEXT, **_AGES}
_PERSON = {"line": _INTEGER, "person": pa.int64()}
_FOLLOW_UP = {"follow_up_years": _NUMBER, "died": _FLAG, "cause": TEXT}
# The roles whose rows are people. They are never shown or published.
PERSON_ROLES = ("people", "smoking_answers", "linked_deaths")
RISK_COLUMNS = [f"{who}_{what}" for who in ("current", "former") for what in ("risk", "lower", "upper")]

SCHEMAS = {
    "deaths": pa.schema(
        _CELL
        | {
            "code_system": TEXT,
            "cause": TEXT,
            "deaths": _NUMBER,
            # observed, suppressed or missing; only an observed count has a number.
            "status": TEXT,
            # What a suppressed count can be; `deaths_at_most` is null where nothing limits it.
            "deaths_at_least": _NUMBER,
            "deaths_at_most": _NUMBER,
            # The file is a complete tabulation: a row it lacks had no deaths.
            "absent_is_zero": _FLAG,
            # The coded rows are all deaths, not a selection of causes.
            "covers_all_causes": _FLAG,
            # No deaths occurred beyond the youngest and oldest ages in the file.
            "covers_all_ages": _FLAG,
            # The causes are ranges of codes, so they cannot be pooled with another file's codes.
            "is_grouped": _FLAG,
        }
    ),
    "population": pa.schema(_CELL | {"population": _NUMBER}),
    "prevalence": pa.schema(
        _CELL
        | dict.fromkeys(("current_share", "former_share", "never_share"), _NUMBER)
        # The shares were put together from a survey's margins, and not measured in this cell.
        | {"is_approximate": _FLAG}
        # As shares; null where the file gives neither a standard error nor limits.
        | dict.fromkeys(("current_std_error", "former_std_error"), _NUMBER)
        # Of non-smokers, the share who are exposed to others' smoke.
        | {"second_hand_share": _NUMBER}
    ),
    "impact_ratios": pa.schema(_CELL | {"set_name": TEXT, "impact_ratio": _NUMBER}),
    "geography": pa.schema(dict.fromkeys(("geo", "parent", "geo_level"), TEXT)),
    "coefficients": pa.schema(_SET | {"cause": TEXT, "coefficient": _NUMBER, "relative_error": _NUMBER}),
    "never_smoker_rates": pa.schema(_SET | {"never_smoker_rate_per_100k": _NUMBER}),
    "reference_rates": pa.schema(_SET | dict.fromkeys(("smoker_rate_per_100k", "never_smoker_rate_per_100k"), _NUMBER)),
    "relative_risks": pa.schema(_SET | {"cause": TEXT} | dict.fromkeys(RISK_COLUMNS, _NUMBER)),
    "cause_lists": pa.schema(
        dict.fromkeys(("set_name", "cause", "label", "evidence", "sex", "code_system", "codes", "cause_group"), TEXT)
    ),
    "standard_populations": pa.schema({"set_name": TEXT, **_AGES, "weight": _NUMBER}),
    # These two have values at exact ages, and a straight line runs between them.
    "life_tables": pa.schema({"set_name": TEXT, "age": _NUMBER, "life_expectancy": _NUMBER}),
    "productivity": pa.schema(
        {"set_name": TEXT, "sex": TEXT, "age": _NUMBER, "value": _NUMBER, "currency": TEXT, "price_year": _INTEGER}
    ),
    "second_hand_risks": pa.schema({"cause": TEXT} | dict.fromkeys(("risk", "risk_lower", "risk_upper"), _NUMBER)),
    "quitting_curves": pa.schema(
        {"cause": TEXT} | dict.fromkeys(("years_since_quitting", "excess_risk_remaining"), _NUMBER)
    ),
    "people": pa.schema(
        _PERSON
        | dict.fromkeys(("geo", "subgroup", "sex", "smoking", "stratum", "psu", "covariates"), TEXT)
        | dict.fromkeys(("year_start", "year_end", "age", "oldest_age_group"), _INTEGER)
        | {"weight": _NUMBER, "four_year_weight": _NUMBER, "follow_up_weight": _NUMBER, **_FOLLOW_UP}
    ),
    "smoking_answers": pa.schema(_PERSON | {"smoking": TEXT}),
    "linked_deaths": pa.schema(_PERSON | _FOLLOW_UP),
}


@dataclass
class Basis:
    """What a file says about how its counts were made. None where it does not say."""

    # The range of a count whose row the file leaves out because it is small.
    hidden_at_least: int | None = None
    hidden_at_most: int | None = None
    place_basis: Literal["residence", "occurrence"] | None = None
    race_basis: Literal["bridged", "single"] | None = None
    provisional_from: int | None = None
    # It has populations for periods of several years, and nothing says that they are person-years.
    assumes_person_years: bool = False
    # Where rows of some causes could not be read: what to do about it, and any flaw that shows in them even so.
    unread_causes: str | None = None
    unread_flaw: str | None = None
    # The rest is for death records. The ages at which an extract was cut:
    first_age: int | None = None
    last_age: int | None = None
    # Each record counts in its subgroup and in `all`.
    adds_up_subgroups: bool = False
    # Year, month, day and number of records. It stays in the cache, and is not loaded.
    records_by_day: list[list[int]] = field(default_factory=list)


@dataclass
class PlaceNames:
    """The places of a file, as evidence for what the open names of its dataset mean."""

    settled: set[str] = field(default_factory=set)
    # Names such as DE or Georgia, each with its column and first line.
    open: dict[str, tuple[str, int | None]] = field(default_factory=dict)
    # What a geography file puts above an open name.
    parents: set[str] = field(default_factory=set)
    # The names that the file says are counties, each with as much of its FIPS code as is known: 5 digits, 2 or none.
    counties: dict[str, str] = field(default_factory=dict)
    # The code that the file gives beside the name of any other place.
    codes: dict[str, str] = field(default_factory=dict)
    # Its towns and districts, each with its name without its parent's.
    localities: dict[str, str] = field(default_factory=dict)
    # The names or numbers that were read as US states, such as Florida for FL, in case the dataset is not American.
    written: dict[str, str] = field(default_factory=dict)
    # The setting `country`, in the places of dataset.yml.
    country: str | None = None
    # Labels as the file writes them, each with the label of the whole that the file puts it in. Not all are places.
    wholes: dict[str, str] = field(default_factory=dict)


@dataclass
class Parsed:
    """One file, archive member or sheet, as a reader understood it."""

    format: str
    rows_read: int = 0
    dropped: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    tables: dict[str, pa.Table] = field(default_factory=dict)
    # Where it sits inside its file, such as a zip member or a sheet; empty for a file on its own.
    member: str = ""
    basis: Basis = field(default_factory=Basis)
    # The format or the column's name says that a period's population is the sum of its years.
    states_person_years: bool = False
    # Where the file says that its people were counted at the turn of the year: year_end or year_start.
    population_on: str | None = None
    # What a publisher's profile says that a period's population is.
    population_is: str | None = None
    # Its population serves only the places and years for which no other file has one.
    fills_gaps: bool = False
    # Filled by the readers of names that users type. A publisher's places are all settled.
    places: PlaceNames = field(default_factory=PlaceNames)

    def place_names(self) -> PlaceNames:
        """Every place in the tables, settled or open."""
        held = {
            name
            for table in self.tables.values()
            for column in {"geo", "parent"} & set(table.column_names)
            for name in table[column].unique().to_pylist()
            if name
        }
        return replace(self.places, settled=self.places.settled | (held - set(self.places.open)))

    def add(self, role: str, frame: pd.DataFrame) -> None:
        """Store a frame as the table of a role, in that role's column order and types."""
        if not frame.empty:
            schema = SCHEMAS[role]
            self.tables[role] = pa.table([_typed(frame[c.name], c.type) for c in schema], schema=schema)


def _typed(values: pd.Series, kind: pa.DataType) -> pa.Array:
    if kind != TEXT:
        return pa.array(values.to_numpy(), from_pandas=True).cast(kind)
    labels = values.astype("category").cat
    codes = labels.codes.to_numpy().astype("int32")
    return pa.DictionaryArray.from_arrays(
        pa.array(codes, mask=codes < 0), pa.array(list(labels.categories), pa.string())
    )
