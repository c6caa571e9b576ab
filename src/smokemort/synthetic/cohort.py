"""A seeded synthetic cohort with known risks: `python -m smokemort.synthetic_cohort DIR`.

Nothing in it is real. Each person's death rate is constant within a five-year age, and is the never smokers' rate
times a risk for smoking and one for education. Smokers have less education, so only an adjusted fit finds the truth.
"""

import argparse
import gzip
from pathlib import Path

import numpy as np
import pandas as pd

from smokemort.readers.parsed import OPEN_AGE
from smokemort.readers.vocabulary.values import SEXES, age_label

PLACE, YEAR, FOLLOW_UP_YEARS = "Synthetic Island", 2000, 20
AGES = np.arange(35, 86, 5)
SMOKING = ("never", "former", "current")
SHARES = (0.5, 0.25, 0.25)
# For all causes, at ages 35-54, 55-64, 65-74 and 75+.
TRUE_RISKS = {"never": (1, 1, 1, 1), "former": (1.5, 1.5, 1.4, 1.2), "current": (3, 2.8, 2.5, 1.8)}
# Far more than in life among never smokers, so that a small cohort has some.
LUNG_SHARES = (0.04, 0.10, 0.20)
_BASIC_EDUCATION_SHARES, _BASIC_EDUCATION_RISK = (0.2, 0.3, 0.6), 1.5
_STRATA = 30
_SETTINGS = """\
# Written by `python -m smokemort.synthetic_cohort`. Nothing here is real.
title: Synthetic cohort
synthetic: true
analyses:
  direct:
    method: direct
    adjust_for: [education]
files:
  synthetic_people.csv.gz:
    geo: Synthetic Island
    year: 2000
"""


def rate(age: int, is_male: np.ndarray, smoking: np.ndarray, has_basic_education: np.ndarray) -> np.ndarray:
    """The true death rate in the five-year group that starts at `age`. It rises no further from 80."""
    risks = np.array([TRUE_RISKS[name] for name in SMOKING])[:, np.searchsorted([55, 65, 75], age, "right")]
    never = 0.003 * np.exp(0.07 * (min(age, 80) - 35) + 0.3 * is_male)
    rates: np.ndarray = never * risks[smoking] * _BASIC_EDUCATION_RISK**has_basic_education
    return rates


def cohort(people: int, seed: int = 2000, *, clustered: bool = True, psus_differ: bool = False) -> pd.DataFrame:
    """Where `psus_differ`, each PSU has shares of smokers of its own, which lie around the true ones."""
    random = np.random.default_rng(seed)
    is_male, age = random.integers(0, 2, people), random.integers(35, 80, people)
    smoking = random.choice(len(SMOKING), people, p=SHARES)
    if psus_differ:
        unit = random.integers(0, 2 * _STRATA, people)
        shares = random.dirichlet(30 * np.array(SHARES), 2 * _STRATA)[unit]
        smoking = (random.random((people, 1)) > shares.cumsum(axis=1)[:, :-1]).sum(axis=1)
    is_basic = random.random(people) < np.array(_BASIC_EDUCATION_SHARES)[smoking]
    death_age = np.full(people, np.inf)
    for start in AGES[::-1]:
        entry = np.maximum(age + 0.5, start)
        drawn = entry + random.exponential(1 / rate(start, is_male, smoking, is_basic))
        death_age = np.where((drawn < start + 5) | (start == AGES[-1]), drawn, death_age)
    years = death_age - age - 0.5
    died = years < FOLLOW_UP_YEARS
    is_lung = random.random(people) < np.array(LUNG_SHARES)[smoking]
    design = {}
    if psus_differ:
        design = {"stratum": unit // 2 + 1, "psu": unit % 2 + 1}
    elif clustered:
        design = {"stratum": random.integers(1, _STRATA + 1, people), "psu": random.integers(1, 3, people)}
    return pd.DataFrame(
        {
            **design,
            "weight": random.integers(2, 5, people),
            "sex": np.array(SEXES)[is_male],
            "smoking": np.array(SMOKING)[smoking],
            "education": np.where(is_basic, "basic", "higher"),
            "age": age,
            "follow_up_years": np.minimum(years, FOLLOW_UP_YEARS).round(2),
            "died": died.astype(int),
            "cause": np.where(died, np.where(is_lung, "lung_cancer", "other_causes"), ""),
        }
    )


def true_risks() -> pd.DataFrame:
    """The risks that the direct method estimates, as a set for the prevalence method."""
    by_age = pd.DataFrame({"age": ["35-54", "55-64", "65-74", "75+"], **TRUE_RISKS}).drop(columns="never")
    return pd.concat(by_age.assign(cause=cause) for cause in ("lung_cancer", "other_causes"))


def true_shares() -> pd.DataFrame:
    return pd.DataFrame({"sex": SEXES, "age": "35+", "former": SHARES[1], "current": SHARES[2]})


def vital_statistics() -> pd.DataFrame:
    """The deaths expected in a population that smokes and dies as the cohort does."""
    smoking, basic, rows = np.arange(len(SMOKING)), np.array(_BASIC_EDUCATION_SHARES), []
    for is_male, sex in enumerate(SEXES):
        for start in AGES.tolist():
            population = 100_000 - 1500 * (start - 35)
            higher, lower = (rate(start, np.array(is_male), smoking, np.array(level)) for level in (0, 1))
            deaths = population * np.array(SHARES) * (higher * (1 - basic) + lower * basic)
            age = age_label(start, OPEN_AGE if start == AGES[-1] else start + 4)
            for cause, count in (("all_causes", deaths.sum()), ("lung_cancer", deaths @ LUNG_SHARES)):
                rows.append((PLACE, YEAR, sex, age, cause, round(count), population))
    return pd.DataFrame(rows, columns=["geo", "year", "sex", "age", "cause", "deaths", "population"])


def write(folder: Path, people: int = 8000, seed: int = 2000, *, clustered: bool = True) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "dataset.yml").write_text(_SETTINGS, encoding="utf-8")
    vital_statistics().to_csv(folder / "deaths.csv", index=False, lineterminator="\n")
    records = cohort(people, seed, clustered=clustered).to_csv(index=False, lineterminator="\n")
    (folder / "synthetic_people.csv.gz").write_bytes(gzip.compress(records.encode(), 6, mtime=0))


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a synthetic cohort with known risks.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--people", type=int, default=8000)
    parser.add_argument("--seed", type=int, default=2000)
    parser.add_argument("--unclustered", dest="clustered", action="store_false", help="name no strata or PSUs")
    write(**vars(parser.parse_args()))
