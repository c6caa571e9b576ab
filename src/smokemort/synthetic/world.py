"""A seeded synthetic world whose truth is known, for checking what the flags promise.

Two regions of small and large towns, in which lung cancer really differs, and a group of towns across both. Other
deaths follow PGW's model. A clustered survey, with follow-up, has known shares of smokers and known risks.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from smokemort.readers.vocabulary.values import SEXES
from smokemort.synthetic import cohort

LAND = "Synthetic Land"
# People of each sex at the youngest ages, and lung cancer against the usual level.
TOWNS = {
    "Upland": {"Synthetic A": (1_500, 1.5), "Synthetic B": (6_000, 1.3), "Synthetic C": (150_000, 1.4)},
    "Lowland": {"Synthetic D": (2_500, 0.7), "Synthetic E": (20_000, 0.8), "Synthetic F": (500_000, 0.65)},
}
YEARS, AGES = (2019, 2020, 2021), range(35, 90, 5)
# Every tenth world starts this early, so that it has forecasts and checks of them.
LONG_YEARS = range(2007, YEARS[-1] + 1)
# Such a world's population is projected over these.
FUTURE_YEARS = range(YEARS[-1] + 1, YEARS[-1] + 21)
# The share of the people that each subgroup holds. `all` has a rest besides.
SUBGROUP = ("white", 0.7)
LUNG_CODES = {"C34.1": 0.3, "C34.9": 0.7}
OTHER_CODES = {"C18.9": 0.17, "I21.9": 0.25, "I64": 0.12, "J44.9": 0.09, "K74.6": 0.04, "R99": 0.26, "X59.9": 0.07}
COVID = "U07.1"
# At ages 50-54 to 80-84, and over.
COEFFICIENTS = (0.25, 0.18, 0.12, 0.08, 0.06, 0.04, 0.03, 0.13 / 3)
CELL = ["geo", "subgroup", "year", "sex", "age_start", "age_end"]


@dataclass
class World:
    """The tables of a dataset. An open age group ends at 999, and `deaths` may hold text such as `Suppressed`."""

    deaths: pd.DataFrame
    population: pd.DataFrame
    people: pd.DataFrame | None
    settings: dict[str, Any]
    parents: Sequence[tuple[str, str]] = (
        *((town, region) for region, towns in TOWNS.items() for town in towns),
        *((region, LAND) for region in TOWNS),
        ("Synthetic B", "Coast"),
        ("Synthetic C", "Coast"),
    )
    projection: pd.DataFrame | None = None

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True)
        (folder / "dataset.yml").write_text(yaml.safe_dump(self.settings))
        for name, table in (_given_tables(self.people is None) | {"deaths": self.deaths}).items():
            _with_age_labels(table).to_csv(folder / f"{name}.csv", index=False, float_format="%.6f")
        _with_age_labels(self.population).to_csv(folder / "population.csv", index=False)
        places = pd.DataFrame(self.parents, columns=["geo", "parent"]) if self.parents else None
        for name, given in (("places", places), ("projection", self.projection), ("people", self.people)):
            if given is not None:
                _with_age_labels(given).to_csv(folder / f"{name}.csv", index=False)


def draw(seed: int) -> tuple[World, World]:
    """The world as it happened, and as it was expected to: with the means of its counts, and its true risks."""
    random = np.random.default_rng(seed)
    population, means = _expected(random, LONG_YEARS if seed % 10 == 8 else YEARS)
    drawn = means.assign(deaths=random.poisson(means["deaths"]))
    people = cohort.cohort(6000, seed, psus_differ=True).drop(columns="cause").assign(geo=LAND, year=YEARS[1])
    people["subgroup"] = np.where(random.random(len(people)) < SUBGROUP[1], SUBGROUP[0], "")
    settings = _settings(random)
    happened = World(_with_everyone(drawn, "deaths"), _with_everyone(population, "population"), people, settings)
    if seed % 10 == 8:
        latest = happened.population[happened.population["year"] == YEARS[-1]]
        happened.projection = pd.concat([latest.assign(year=year) for year in FUTURE_YEARS], ignore_index=True)
    true_settings = settings | {"analyses": {name: _as_truth(each) for name, each in settings["analyses"].items()}}
    return happened, replace(happened, deaths=_with_everyone(means, "deaths"), people=None, settings=true_settings)


def _expected(random: np.random.Generator, years: Sequence[int]) -> tuple[pd.DataFrame, pd.DataFrame]:
    towns = {town: values for region in TOWNS.values() for town, values in region.items()}
    cells = pd.DataFrame(product(towns, [SUBGROUP[0], "rest"], years, SEXES, AGES), columns=CELL[:5])
    age = cells["age_start"].to_numpy()
    cells["age_end"] = np.where(age == AGES[-1], 999, age + 4)
    size, level = np.array([towns[town] for town in cells["geo"]]).T
    is_white, is_male = cells["subgroup"] == SUBGROUP[0], cells["sex"] == "male"
    people = np.round(size * np.where(is_white, SUBGROUP[1], 1 - SUBGROUP[1]) * np.exp(-(((age - 35) / 42) ** 3)))
    # Each town's lung cancer moves from year to year, which is what a refit learns from.
    drift = random.lognormal(0, 0.03, (len(towns), len(years)))[pd.factorize(cells["geo"])[0], cells["year"] - years[0]]
    level = level * drift * np.where(is_male, 1, 0.6) * np.where(is_white, 1.15, 0.65)
    lung_rate = 0.004 * level * np.exp(-0.0022 * (age - 77) ** 2)
    slopes = np.array(COEFFICIENTS)[np.clip((age - 50) // 5, 0, None)]
    other_rate = np.exp(-8.2 + 0.07 * age + 0.25 * is_male + slopes * 1000 * lung_rate)
    rates = {code: share * lung_rate for code, share in LUNG_CODES.items()}
    rates |= {code: share * other_rate for code, share in OTHER_CODES.items()}
    rates[COVID] = 0.1 * other_rate * (cells["year"] >= 2020)
    means = pd.concat(cells.assign(cause=code, deaths=people * rate) for code, rate in rates.items())
    return cells.assign(population=people.astype(int)), means.reset_index(drop=True)


def _with_everyone(table: pd.DataFrame, count: str) -> pd.DataFrame:
    everyone = table.assign(subgroup="all").groupby([key for key in table if key != count], as_index=False).sum()
    return pd.concat([everyone, table[table["subgroup"] != "rest"]], ignore_index=True)


def _settings(random: np.random.Generator) -> dict[str, Any]:
    """Every setting of an analysis, some of them by lot."""

    def one_of(*choices: Any) -> Any:
        return choices[random.integers(len(choices))]

    everyone = {"subgroup": "all", "sensitivity": False}
    analyses: dict[str, dict[str, Any]] = {
        "pgw": {"method": "pgw", "coefficients": "true_coefficients", "never_smokers": one_of("cps2", "nhis")},
        "smoothed": {"method": "pgw", "coefficients": "true_coefficients", "lung_rates": "smoothed", **everyone}
        | {"period_years": one_of(1, 3), "ages": "55-74", "standard_population": "who_2000_2025"},
        "refit": {"method": "pgw", "model": one_of("fenelon_preston", "lariscy"), "ages": "55-84", **everyone},
        "ratio": {"method": "impact_ratio", "reference": "cps2", "relative_risks": "own_risks", **everyone}
        | {"adjust_old_ages": one_of(True, False), "exclude": one_of([], ["Synthetic D"]), "years": "2020-2021"},
        "peto": {"method": "peto_lopez", "excess_risk_share": one_of(0.5, 0.7), **everyone}
        | {"lung_rates": one_of("observed", "smoothed"), "years": one_of("2019-2020", "2020-2021")},
        "survey": {"method": "prevalence", "relative_risks": "own_risks", "lag_years": 0, "subgroup": "all"}
        | {"former_smokers": one_of(True, False), "ages": "55-74"},
        "direct": {"method": "direct", "adjust_for": ["education"], "subgroup": "all", "ages": "55-74"},
    }
    # The truth leaves COVID-19 out of the regression, so a refit must too.
    for name in ("refit", one_of("pgw", "peto", "smoothed")):
        analyses[name]["not_attributed"] = [COVID]
    gaps = {
        "regions": {"places": ["Upland"], "against": ["Lowland"]},
        "small": {"places": ["Synthetic A", "Synthetic B"]},
    }
    return {
        "synthetic": True,
        "analyses": {name: {"ages": "55+"} | each for name, each in analyses.items()},
        "gaps": gaps,
        "productivity": "grosse_2019",
        "scenarios": {"third": {"quit": 1 / 3}, "target": {"current": 0.1}},
    }


def _as_truth(analysis: dict[str, Any]) -> dict[str, Any]:
    """The analysis with what it estimates given instead."""
    truth = {key: value for key, value in analysis.items() if key not in ("model", "adjust_for", "lung_rates")}
    if "model" in analysis:
        truth["coefficients"] = "true_coefficients"
    if analysis["method"] == "direct":
        truth |= {"method": "prevalence", "relative_risks": "true_risks"}
    return truth | {"sensitivity": False}


def _given_tables(has_true_shares: bool) -> dict[str, pd.DataFrame]:
    ages = [*(f"{age}-{age + 4}" for age in range(50, 85, 5)), "85+"]
    tables = {
        "true_coefficients": pd.DataFrame({"age": ages, "coefficient": COEFFICIENTS}),
        "own_risks": pd.DataFrame(
            {"cause": ["lung_cancer", "copd", "stroke"], "icd10": ["C33-C34", "J40-J44", "I60-I69"]}
            | {"current": [20, 10, 2], "former": [8, 7, 1.2]}
        ),
        # No analysis is nearer to this survey than to the people's, so it serves second-hand smoke alone.
        "exposure": pd.DataFrame({"geo": LAND, "year": YEARS[-1] + 1, "sex": SEXES, "age": "35+"}).assign(
            current=0.2, second_hand=0.3
        ),
    }
    if has_true_shares:
        tables["true_risks"] = cohort.true_risks()
        tables["shares"] = cohort.true_shares().assign(geo=LAND, year=YEARS[1])
    return tables


def _with_age_labels(table: pd.DataFrame) -> pd.DataFrame:
    if "age_start" not in table:
        return table
    ends = np.where(table["age_end"] == 999, "+", "-" + table["age_end"].astype(str))
    return table.assign(age=table["age_start"].astype(str) + ends).drop(columns=["age_start", "age_end"])
