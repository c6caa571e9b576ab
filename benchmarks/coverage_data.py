"""The synthetic datasets of `coverage.py`. Each is written twice: as drawn, and as its `truth`."""

from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from scipy import stats

from smokemort.project import seed
from smokemort.readers.vocabulary.values import SEXES
from smokemort.synthetic import cohort, panel

# Places are drawn at levels of lung cancer that differ by about a fifth.
PLACES, LEVELS, SURVEYS, YEARS = 500, 20, 400, range(1921, 2021)
# People of each sex, aged 35 and over.
SIZES = {"large state": 5_000_000, "small state": 200_000, "county": 40_000}
AGES = np.arange(35, 90, 5)
LABELS = [*(f"{start}-{start + 4}" for start in AGES[:-1]), "85+"]
SHARES_OF_OTHER_DEATHS = {"J44.9": 0.07, "I21.9": 0.66, "X59.9": 0.27}
SMOKERS, RESPONDENTS = (0.25, 0.35, 0.4), 1500
# Fenelon and Preston's coefficients without their own error, which is not drawn.
PGW = {"method": "pgw", "coefficients": "exact_coefficients"}
METHODS = {"pgw": PGW} | {method: {"method": method} for method in ("prevalence", "impact_ratio", "peto_lopez")}


def write(data: Path) -> None:
    for is_drawn in (True, False):
        ending = "" if is_drawn else " truth"
        for size, people in SIZES.items():
            _places(data / f"{size}{ending}", people, is_drawn)
        _groups(data / f"groups{ending}", is_drawn)
        _surveys(data / f"records{ending}", is_drawn)
    for size, people in SIZES.items():
        # The panel's places hold about 13 million men of these ages.
        panel.write(folder := data / f"refit, {size}", places=30, size=people / 13e6)
        analyses = {"truth": {"coefficients": "true_coefficients"}, "refit": {"model": "fenelon_preston"}}
        _save(folder, {name: each | {"method": "pgw"} for name, each in analyses.items()})


def _save(folder: Path, analyses: dict[str, Any], gaps: dict[str, Any] | None = None, **tables: pd.DataFrame) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    coefficients = pd.DataFrame(seed("shipped_coefficients")).query("set_name == 'fenelon_preston_2012'")
    tables["exact_coefficients"] = coefficients[["sex", "coefficient"]].assign(
        age=coefficients["age_start"] + "-" + coefficients["age_end"]
    )
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%.6f")
    analyses = {name: each | {"sensitivity": False} for name, each in analyses.items()}
    (folder / "dataset.yml").write_text(yaml.safe_dump({"synthetic": True, "analyses": analyses, "gaps": gaps}))


def _counts(places: pd.DataFrame, random: np.random.Generator | None) -> dict[str, pd.DataFrame]:
    """The deaths and population of `places`, which have their keys, `people` and a `level` of lung cancer."""
    cells = places.merge(pd.DataFrame(product(SEXES, range(len(AGES))), columns=["sex", "age"]), how="cross")
    age, is_male, weights = AGES[cells["age"]], cells["sex"] == "male", np.exp(-(((AGES - 30) / 45) ** 3))
    people = np.round(cells.pop("people") * (weights / weights.sum())[cells["age"]])
    lung = people * cells.pop("level") * np.where(is_male, 0.005, 0.0035) * np.exp(-0.0022 * (age - 77) ** 2)
    others = people * np.exp(-10.4 + 0.4 * is_male + 0.088 * age + 30 * lung / people)
    means = {"C34.9": lung} | {code: share * others for code, share in SHARES_OF_OTHER_DEATHS.items()}
    cells["age"] = np.array(LABELS)[cells["age"]]
    deaths = (cells.assign(cause=code, deaths=random.poisson(mean) if random else mean) for code, mean in means.items())
    return {"deaths": pd.concat(deaths), "population": cells.assign(population=people.astype(int))}


def _named(numbers: Any) -> list[str]:
    return [f"Synthetic {number}" for number in numbers]


def _levels(count: int) -> np.ndarray:
    return np.asarray(stats.lognorm.ppf((np.arange(count) % LEVELS + 0.5) / LEVELS, 0.2))


def _places(folder: Path, people: int, is_drawn: bool) -> None:
    """Each replicate is a place with a survey of its own. Counties lie in states of 100."""
    random, count = np.random.default_rng(people), PLACES if is_drawn else LEVELS
    places = pd.DataFrame({"geo": _named(range(count)), "year": 2010, "people": people, "level": _levels(count)})
    tables = _counts(places, random if is_drawn else None)
    survey = pd.DataFrame(product(places["geo"], [2010], SEXES, ["35+"]), columns=["geo", "year", "sex", "age"])
    shares = random.multinomial(RESPONDENTS, SMOKERS, len(survey)) / RESPONDENTS if is_drawn else np.array([SMOKERS])
    for name, share in zip(("current", "former"), np.broadcast_to(shares, (len(survey), 3)).T, strict=False):
        survey[name], survey[f"{name}_std_error"] = share, np.sqrt(share * (1 - share) / RESPONDENTS)
    analyses: dict[str, Any] = dict(METHODS)
    if people == SIZES["county"]:
        tables["places"] = places[["geo"]].assign(parent=[f"Synthetic state {at // 100}" for at in range(count)])
        smoothed = {"lung_rates": "smoothed"} if is_drawn else {}
        analyses |= {f"{name}, smoothed": each | smoothed for name, each in METHODS.items() if name != "prevalence"}
    _save(folder, analyses, None, survey=survey, **tables)


def _groups(folder: Path, is_drawn: bool) -> None:
    """Each replicate is a year, with two pairs of states that really differ: of small counties, and of large ones."""
    sizes = np.repeat([20_000, 20_000, 200_000, 200_000], 10)
    levels = np.repeat([1.3, 0.8, 1.3, 0.8], 10) * np.tile(_levels(LEVELS)[::2], 4)
    places = pd.DataFrame({"geo": _named(range(100, 140)), "people": sizes, "level": levels})
    years = pd.DataFrame({"year": YEARS if is_drawn else YEARS[:1]})
    tables = _counts(places.merge(years, how="cross"), np.random.default_rng(1) if is_drawn else None)
    tables["places"] = places[["geo"]].assign(parent=np.repeat(list("ABCD"), 10))
    gaps = {"Synthetic 0": {"places": "A", "against": "B"}, "Synthetic 1": {"places": "C", "against": "D"}}
    smoothed = PGW | ({"lung_rates": "smoothed"} if is_drawn else {})
    _save(folder, {"pgw": PGW, "pgw, smoothed": smoothed}, gaps, **tables)


def _surveys(folder: Path, is_drawn: bool) -> None:
    """Each replicate is a subgroup in a place of its own, so that it has its own clustered records and its own fit."""
    names, random = _named(range(SURVEYS if is_drawn else 1)), np.random.default_rng(2)
    vital = cohort.vital_statistics().pivot(index=["sex", "age", "population"], columns="cause", values="deaths")
    vital = vital.assign(other_causes=vital.pop("all_causes") - vital["lung_cancer"]).stack().rename("deaths")
    deaths = pd.concat(vital.reset_index().assign(geo=name, subgroup=name, year=2000) for name in names)
    risks = {"method": "prevalence", "relative_risks": "true_risks", "ages": "35-79"}
    direct = {"method": "direct", "adjust_for": "education", "ages": "35-79"}
    if is_drawn:
        deaths["deaths"] = random.poisson(deaths["deaths"])
        people = (
            cohort.cohort(4000, number, psus_differ=True).assign(geo=name, subgroup=name, year=2000)
            for number, name in enumerate(names)
        )
        survey = pd.concat(people).drop(columns="cause")
    else:
        survey = cohort.true_shares().assign(geo=names[0], subgroup=names[0], year=2000)
    analyses = {"prevalence": risks, "direct": direct if is_drawn else risks}
    _save(folder, analyses, None, deaths=deaths, survey=survey, true_risks=cohort.true_risks())
