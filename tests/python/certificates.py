"""Synthetic death certificates, and their counts as worked out apart from the reader."""

from collections import Counter

import numpy as np
import pandas as pd

COUNTIES = {"10001": "Kent County", "10003": "New Castle County", "10005": "Sussex County"}
CODES = {"C349": 8, "I219": 25, "I251": 20, "J449": 8, "C509": 5, "E119": 8, "G309": 10, "V892": 6, "I64": 10}
COLUMNS = {"date": "DOD", "age": "AGE", "age_unit": "AGETYPE", "sex": "SEX", "cause": "ACME_UC"}
ENTRY = {"records": True, "geo": "DE", "columns": COLUMNS, "labels": {"age_unit": {"1": "years"}}}


def certificates(seed, size, years=(2018, 2019)):
    random = np.random.default_rng(seed)
    days = pd.date_range(f"{years[0]}-01-01", f"{years[-1]}-12-31")
    is_infant = random.random(size) < 0.02
    ages = np.clip(106 - random.gamma(4, 7.5, size), 1, None).astype(int)
    counties = random.choice(list(COUNTIES), size, p=[0.3, 0.5, 0.2])
    return pd.DataFrame(
        {
            "FILENO": 700_000 + np.arange(size),
            "DOD": days[random.integers(len(days), size=size)],
            "AGE": np.where(is_infant, random.integers(1, 60, size), ages),
            "AGETYPE": np.where(is_infant, 6, 1),
            "SEX": random.choice(["F", "M"], size),
            "COUNTYC": counties,
            "COUNTY_RES": [COUNTIES[code] for code in counties],
            "ACME_UC": random.choice(list(CODES), size, p=np.array(list(CODES.values())) / 100),
            "RACE": random.choice(["white", "black"], size, p=[0.7, 0.3]),
        }
    )


def age_starts(frame):
    return np.minimum(frame["AGE"].where(frame["AGETYPE"] == 1, 0) // 5 * 5, 100)


def counted(frame):
    sexes = frame["SEX"].map({"F": "female", "M": "male"})
    return Counter(zip(frame["DOD"].dt.year, sexes, age_starts(frame), frame["ACME_UC"], strict=True))


def as_read(parts):
    """The reader's counts of everyone, by the same keys."""
    deaths = pd.concat(part.tables["deaths"].to_pandas() for part in parts if part.tables).query("subgroup == 'all'")
    return deaths.groupby(["year_start", "sex", "age_start", "cause"], observed=True)["deaths"].sum().to_dict()
