"""A seeded synthetic panel with known PGW coefficients: `python -m smokemort.synthetic DIR`.

Nothing in it is real. Deaths from other causes are negative binomial around
log rate = age + place + time + coefficient x lung cancer rate, which is the `fenelon_preston` model. That is the
underlying lung cancer rate and not the observed one, so chance in small counts shrinks a refit as it does in life.
"""

import argparse
import gzip
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from smokemort.readers.parsed import OPEN_AGE
from smokemort.readers.vocabulary.icd import system_of_year
from smokemort.readers.vocabulary.values import SEXES, age_label

YEARS = range(1995, 2005)
AGES = range(35, 101, 5)
DISPERSION = 0.001
# At ages 50-54 to 80-84.
TRUE_COEFFICIENTS = {
    "female": (0.22, 0.17, 0.12, 0.09, 0.07, 0.05, 0.04),
    "male": (0.28, 0.19, 0.12, 0.08, 0.05, 0.03, 0.02),
}
_LUNG_CODES = ("162.9", "C34.9")
# ICD-9 code, ICD-10 code and share of the deaths from other causes.
_OTHER_CAUSES = (
    ("038.9", "A41.9", 0.22),
    ("150.9", "C15.9", 0.02),
    ("153.9", "C18.9", 0.18),
    ("410", "I21.9", 0.33),
    ("436", "I64", 0.12),
    ("496", "J44.9", 0.08),
    ("812.0", "V89.2", 0.05),
)
_SETTINGS = """\
# Written by `python -m smokemort.synthetic`. Nothing here is real.
title: Synthetic panel
synthetic: true
productivity: grosse_2019
analyses:
  refit:
    method: pgw
    model: fenelon_preston
  truth:
    method: pgw
    coefficients: true_coefficients
  by_cause:
    method: pgw
    coefficients: lariscy_2019
  prevalence:
    method: prevalence
    lag_years: 10
  impact_ratio:
    method: impact_ratio
  peto_lopez:
    method: peto_lopez
scenarios:
  half: {quit: 0.5}
  target: {current: 0.05}
gaps:
  upland_vs_lowland:
    places: [Synthetic Upland]
    against: [Synthetic Lowland]
"""


def panel(places: int = 6, seed: int = 2004, size: float = 1) -> pd.DataFrame:
    """One row per place, year, sex and age, with population, lung and other deaths, and smoking level.

    At a `size` of 1 each place is about as large as a nation of 50 million.
    """
    random = np.random.default_rng(seed)
    cells = pd.DataFrame(product(range(places), YEARS, SEXES, AGES), columns=["place", "year", "sex", "start"])
    place, age, time = (
        cells["place"].to_numpy(),
        cells["start"].to_numpy() + 2.5,
        cells["year"].to_numpy() - YEARS[0],
    )
    is_male = (cells["sex"] == "male").to_numpy()
    cells["smoking"] = smoking = np.linspace(1.4, 0.6, places)[place] * np.where(is_male, 1, 0.55)
    survival = np.exp(-(((age - 30) / 48) ** 4))
    population = np.ceil(size * random.uniform(1.2e6, 3.6e6, places)[place] * survival * 1.01**time)
    trend = np.where(is_male, -0.02, 0.01) + random.normal(0, 0.03, places)[place]
    lung_rate = 0.005 * smoking * np.exp(trend * time - 0.0022 * (age - 79 - 0.15 * time) ** 2)
    lung = random.poisson(population * lung_rate)
    slopes = {sex: [*[0.0] * 3, *true, *[np.mean(true[-3:])] * 4] for sex, true in TRUE_COEFFICIENTS.items()}
    coefficient = np.where(is_male, *(np.array(slopes[sex])[(cells["start"] - AGES[0]) // 5] for sex in SEXES[::-1]))
    log_rate = -10.6 + 0.094 * age + 0.35 * is_male - 0.01 * time + random.normal(0, 0.05, places)[place]
    expected = population * np.exp(log_rate + coefficient * 1000 * lung_rate)
    other = random.poisson(expected * random.gamma(1 / DISPERSION, DISPERSION, len(cells)))
    return cells.assign(
        geo=[f"Synthetic {number + 1}" for number in place],
        age=[age_label(start, OPEN_AGE if start == AGES[-1] else start + 4) for start in cells["start"]],
        population=population.astype(int),
        lung=lung,
        other=other,
    )


def write(folder: Path, places: int = 6, seed: int = 2004, size: float = 1) -> None:
    cells, keys = panel(places, seed, size), ["geo", "year", "sex", "age"]
    split = np.random.default_rng(seed + 1).multinomial(cells["other"], [share for *_, share in _OTHER_CAUSES])
    systems = cells["year"].map(system_of_year)
    deaths = pd.concat(
        cells[keys].assign(code_system=systems, cause=np.where(systems == "icd9", *codes[:2]), deaths=counts)
        for codes, counts in zip((_LUNG_CODES, *_OTHER_CAUSES), (cells["lung"], *split.T), strict=True)
    ).sort_index(kind="stable")
    # Surveys ten years before each death year, reaching the cohorts' ages then.
    surveys = cells[cells["year"].isin([1997, 2002]) & (cells["start"] <= 85)]
    surveys = pd.concat([surveys.assign(year=surveys["year"] - 10), surveys[surveys["year"] == 2002]])
    starts = surveys["start"] - 10
    prevalence = surveys.assign(
        age=[age_label(start, OPEN_AGE if start == 75 else start + 4) for start in starts],
        current=(surveys["smoking"] * (0.42 - 0.004 * starts)).round(3),
        former=(surveys["smoking"] * (0.08 + 0.004 * starts)).round(3),
        second_hand=(surveys["smoking"] * (0.45 - 0.003 * starts)).round(3),
    )
    names = cells["geo"].unique()
    halves = [f"Synthetic {'Upland' if number < places / 2 else 'Lowland'}" for number in range(places)]
    geography = [
        *((name, half, "district") for name, half in zip(names, halves, strict=True)),
        *((half, "Synthetic Country", "region") for half in dict.fromkeys(halves)),
        ("Synthetic Country", "", "country"),
    ]
    truth = [
        (sex, age_label(50 + 5 * index, 54 + 5 * index), value)
        for sex, values in TRUE_COEFFICIENTS.items()
        for index, value in enumerate(values)
    ]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "dataset.yml").write_text(_SETTINGS, encoding="utf-8")
    for name, frame in {
        "deaths.csv.gz": deaths[deaths["deaths"] > 0],
        "population.csv": cells[[*keys, "population"]],
        "prevalence.csv": prevalence[[*keys, "current", "former", "second_hand"]],
        "geography.csv": pd.DataFrame(geography, columns=["geo", "parent", "level"]),
        "true_coefficients.csv": pd.DataFrame(truth, columns=["sex", "age", "coefficient"]),
    }.items():
        content = frame.to_csv(index=False, lineterminator="\n").encode()
        (folder / name).write_bytes(gzip.compress(content, mtime=0) if name.endswith(".gz") else content)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a synthetic dataset with known PGW coefficients.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--places", type=int, default=6)
    parser.add_argument("--seed", type=int, default=2004)
    parser.add_argument("--size", type=float, default=1, help="scales the populations")
    write(**vars(parser.parse_args()))
