"""Reading synthetic death records of 30 columns from CSV, against pandas' read_csv and groupby. Needs 2 GB of disk."""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from smokemort.readers import read_file
from smokemort.readers.vocabulary import counties
from smokemort.settings.hints import Hints

MILLION, CODES, OTHER_COLUMNS = 1_000_000, 2000, 21
COLUMNS = {"date": "DOD", "age": "AGE", "age_unit": "AGETYPE", "sex": "SEX", "cause": "ACME_UC", "subgroup": "RACE"}
COLUMNS |= {"county": "COUNTY", "place_code": "COUNTYC"}


def write(path: Path, millions: int) -> None:
    """Five years of Colorado's counties, with causes and counties as skewed as real ones."""
    random = np.random.default_rng(0)

    def skewed(size: int, power: float) -> np.ndarray:
        weights = 1 / np.arange(1, size + 1) ** power
        return random.choice(size, MILLION, p=weights / weights.sum())

    names = {code: name.split(",")[0] for code, name in counties.names_by_code().items() if code.startswith("08")}
    codes = ["I251", "C349", *random.choice([f"{a}{n:03}" for a in "ADEGIJKNRVX" for n in range(1000)], CODES - 2)]
    days = pd.date_range("2019-01-01", "2023-12-31").strftime("%m/%d/%Y").tolist()
    with path.open("wb") as file:
        for part in range(millions):
            county = skewed(len(names), 1)
            columns = {
                "FILENO": np.arange(MILLION) + part * MILLION,
                "DOD": pa.array(days).take(skewed(len(days), 0)),
                "AGE": np.clip(108 - random.gamma(4, 8, MILLION), 1, None).astype(int),
                "AGETYPE": np.where(random.random(MILLION) < 0.005, 4, 1),
                "SEX": pa.array(["F", "M"]).take(skewed(2, 0)),
                "COUNTYC": pa.array(list(names)).take(county),
                "COUNTY": pa.array(list(names.values())).take(county),
                "ACME_UC": pa.array(codes).take(skewed(CODES, 1.2)),
                "RACE": pa.array(["white", "hispanic", "black", "other"]).take(skewed(4, 2)),
            }
            for number in range(OTHER_COLUMNS):
                ids = random.integers(CODES, size=MILLION)
                columns[f"X{number}"] = pa.array(codes).take(ids) if number % 2 else ids
            options = pyarrow.csv.WriteOptions(include_header=part == 0, quoting_style="none")
            pyarrow.csv.write_csv(pa.table(columns), file, options)


def with_pandas(path: Path, columns: list[str] | None = None) -> int:
    frame = pd.read_csv(path, usecols=columns)
    ages = frame["AGE"].where(frame["AGETYPE"] == 1, 0).clip(upper=100) // 5
    return int(frame.groupby([frame["DOD"].str[-4:], ages, "SEX", "COUNTY", "ACME_UC", "RACE"]).size().sum())


def with_pandas_usecols(path: Path) -> int:
    return with_pandas(path, list(COLUMNS.values()))


def with_smokemort(path: Path) -> int:
    (part,) = read_file(path, Hints(records=True, columns=dict(COLUMNS), labels={"age_unit": {"1": "years"}}))
    deaths = part.tables["deaths"].select(["subgroup", "deaths"]).to_pandas()
    return int(deaths["deaths"][deaths["subgroup"] == "all"].sum())


def measured(reader: Callable[[Path], int], path: Path) -> tuple[float, float, float, int]:
    # As with pandas, loading the code is not counted.
    import_module("smokemort.readers.records.counting")
    clock, cpu = time.perf_counter(), time.process_time()
    deaths = reader(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return time.process_time() - cpu, time.perf_counter() - clock, peak, deaths


def main(sizes: list[int]) -> None:
    # Each run has a process of its own, so that the peak of memory is its own.
    processes = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as scratch, processes.Pool(1, maxtasksperchild=1) as pool:
        for millions in sizes:
            pool.apply(write, (path := Path(scratch, "deaths.csv"), millions))
            for reader in (with_smokemort, with_pandas, with_pandas_usecols) if millions == 1 else (with_smokemort,):
                runs = sorted(pool.apply(measured, (reader, path)) for _ in range(3 if millions == 1 else 1))
                cpu, seconds, gigabytes, deaths = runs[len(runs) // 2]
                if deaths != millions * MILLION:
                    raise SystemExit(f"{reader.__name__} counted {deaths} deaths in {millions} million records.")
                print(f"{millions} million {reader.__name__}: {seconds:.2f} s, {cpu:.2f} s of CPU, {gigabytes:.2f} GB")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [1, 10])
