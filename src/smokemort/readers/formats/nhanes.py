"""NHANES as downloaded: the DEMO and SMQ transport files, and NCHS's linked mortality files.

Each file is read alone, and the model `survey_people` joins them on SEQN. No message quotes a person's values.
"""

import io
import json
import re
import warnings

import numpy as np
import pandas as pd

from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.vocabulary import answers

TRANSPORT = b"HEADER RECORD*******LIBRARY HEADER RECORD"
# SEQN, eligstat, mortstat, ucod_leading, two contributing causes, NHIS's fields, and months since the interview.
LINKED_LINE = re.compile(r"(\d[\d ]{5}) {8}([123])([01. ])([\d. ]{3})[01. ]{2}[ .]{21}([-\d. ]{3})[-\d. ]{0,3}\s*")
_LINKED_NAME = re.compile(r"(?i)(nhanes_iii|nhanes|nhis)\w*_mort_(\d{4})_public")
_DEMO = ("SDDSRVYR", "RIAGENDR", "RIDAGEYR", "WTINT2YR", "SDMVSTRA", "SDMVPSU")
_COVARIATES = {"education": "DMDEDUC2", "race_ethnicity": "RIDRETH1"}
_LAST_CYCLE = 10


def read(source: Source) -> Parsed | None:
    if source.head.startswith(TRANSPORT):
        return _transport(source)
    named = _LINKED_NAME.search(source.name.rsplit("/", 1)[-1])
    if named and (named[1].lower(), named[2]) != ("nhanes", "2019"):
        raise source.error(
            "only the 2019 linked mortality files of NHANES from 1999 on are read as downloaded. Join this one "
            "to its survey, and save one row a person as docs/surveys.md describes."
        )
    first_line = source.head[:100].decode("latin-1").split("\n")[0]
    return _linked(source) if named or LINKED_LINE.fullmatch(first_line) else None


def _transport(source: Source) -> Parsed:
    content = source.read_all()
    if len(content) % 80:
        raise source.error("it is cut short. Download it again.")
    with warnings.catch_warnings(action="ignore"):
        # pandas reads a zero as 5e-79.
        rows = pd.read_sas(io.BytesIO(content), format="xport").select_dtypes("number").round(9)
    rows.index += 1
    if "SEQN" in rows and {"SMQ020", "SMQ040"} <= set(rows):
        return _smoking(source, rows)
    if "SEQN" in rows and "SDDSRVYR" in rows:
        return _demographics(source, rows)
    raise source.error(
        "it is a SAS transport file, but neither DEMO nor SMQ of NHANES. List it under `ignore` in dataset.yml, "
        "or save its people as a CSV file with the columns that docs/surveys.md describes."
    )


def _refuse(source: Source, is_bad: pd.Series, found: str, unit: str = "record") -> None:
    if is_bad.any():
        raise source.error(f"{unit} {is_bad.idxmax()} {found}. Use the file as it was downloaded.")


def _persons(source: Source, numbers: pd.Series, unit: str = "record") -> pd.DataFrame:
    _refuse(source, numbers.isna(), "has no SEQN", unit)
    _refuse(source, numbers.duplicated(), "repeats the SEQN of an earlier person", unit)
    return pd.DataFrame({"line": numbers.index, "person": numbers})


def _demographics(source: Source, rows: pd.DataFrame) -> Parsed:
    if not rows["SDDSRVYR"].between(1, _LAST_CYCLE).all():
        raise source.error(
            "it is not one of the two-year cycles of 1999-2018. Later files overlap them or have no linked deaths. "
            "List it and its SMQ file under `ignore` in dataset.yml."
        )
    for name in (*_DEMO, *(["WTINT4YR"] if rows["SDDSRVYR"].max() <= 2 else [])):
        _refuse(source, rows.reindex(columns=[name])[name].isna(), f"has no {name}")
    # 7 is a refusal, and 9 is "don't know".
    categories = rows.reindex(columns=list(_COVARIATES.values())).to_numpy()
    frame = _persons(source, rows["SEQN"]).assign(
        geo="USA",
        subgroup="all",
        year_start=1997 + 2 * rows["SDDSRVYR"],
        year_end=1998 + 2 * rows["SDDSRVYR"],
        sex=rows["RIAGENDR"].map({1: "male", 2: "female"}),
        age=rows["RIDAGEYR"],
        oldest_age_group=80,
        weight=rows["WTINT2YR"],
        four_year_weight=rows["WTINT4YR"] if rows["SDDSRVYR"].max() <= 2 else np.nan,
        stratum=rows["SDMVSTRA"].astype(int).astype(str),
        psu=rows["SDMVPSU"].astype(int).astype(str),
        covariates=[
            json.dumps({name: f"{code:g}" if code < 7 else None for name, code in zip(_COVARIATES, row, strict=True)})
            for row in categories.tolist()
        ],
        **dict.fromkeys(("smoking", "cause")),
        **dict.fromkeys(("follow_up_years", "died"), np.nan),
    )
    parsed = Parsed("NHANES demographics", len(rows))
    parsed.dropped[f"under {answers.YOUNGEST_AGE}"] = int((frame["age"] < answers.YOUNGEST_AGE).sum())
    parsed.add("people", frame)
    return parsed


def _smoking(source: Source, rows: pd.DataFrame) -> Parsed:
    of_smokers = rows["SMQ040"].map({1: "current", 2: "current", 3: "former"}).astype(object)
    smoking = of_smokers.where(rows["SMQ020"] == 1).mask(rows["SMQ020"] == 2, "never")
    parsed = Parsed("NHANES smoking", len(rows))
    parsed.dropped["too young to be asked"] = int(rows["SMQ020"].isna().sum())
    parsed.dropped["smoking unknown"] = int((smoking.isna() & rows["SMQ020"].notna()).sum())
    parsed.add("smoking_answers", _persons(source, rows["SEQN"]).assign(smoking=smoking))
    return parsed


def _linked(source: Source) -> Parsed:
    lines = pd.Series(source.read_all().decode("latin-1").rstrip().split("\n"))
    lines.index += 1
    fields = lines.str.extract(f"^{LINKED_LINE.pattern}$")
    _refuse(source, fields[0].isna(), "does not have the layout of a linked mortality file", "line")
    person, eligibility, died, cause, months = (pd.to_numeric(fields[n].str.strip(), errors="coerce") for n in fields)
    is_eligible = eligibility == 1
    _refuse(source, is_eligible & (died.isna() | months.isna()), "is eligible but lacks its follow-up", "line")
    _refuse(source, months < 0, "has a negative follow-up", "line")
    _refuse(source, (cause < 1) | (cause > len(answers.LINKED_CAUSES)), "has an unknown code for its cause", "line")
    # From 2015 the files name only the first two causes, so only those can be pooled over cycles.
    names = cause.map(dict(enumerate(answers.LINKED_CAUSES[:2], 1))).astype(object).mask(cause > 2, "other_causes")
    parsed = Parsed("NCHS linked mortality", len(lines))
    parsed.dropped["not eligible for linkage"] = int((~is_eligible).sum())
    frame = _persons(source, person, "line")
    parsed.add(
        "linked_deaths",
        frame.assign(follow_up_years=months.where(is_eligible) / 12, died=died.where(is_eligible), cause=names),
    )
    return parsed
