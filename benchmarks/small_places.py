"""3,100 synthetic places by 20 years, smoothed and with intervals, beside an earlier commit."""

import tempfile
from pathlib import Path

import measure
import numpy as np
import pandas as pd

PLACES, STATES, YEARS, AGES = 3100, 50, range(2001, 2021), range(50, 90, 5)


def write(folder: Path) -> None:
    random = np.random.default_rng(0)
    keys = ["place", "year", "sex", "start"]
    cells = pd.MultiIndex.from_product([range(PLACES), YEARS, ["female", "male"], AGES], names=keys).to_frame(
        index=False
    )
    place, age = cells.pop("place").to_numpy(), cells.pop("start").to_numpy()
    cells["geo"] = np.array([f"Synthetic {number}" for number in range(PLACES)])[place]
    cells["age"] = pd.Series(age).map({start: f"{start}-{start + 4}" if start < 85 else "85+" for start in AGES})
    people = np.ceil(random.lognormal(7, 1.3, PLACES)[place] * np.exp(-(((age - 45) / 35) ** 3))).astype(int)
    lung = random.poisson(people * random.lognormal(0, 0.2, PLACES)[place] * 0.004 * np.exp(-0.0022 * (age - 77) ** 2))
    total = lung + random.poisson(people * np.exp(-10 + 0.088 * age))
    folder.mkdir()
    deaths = pd.concat([cells.assign(cause="lung_cancer", deaths=lung), cells.assign(cause="all_causes", deaths=total)])
    deaths.to_csv(folder / "deaths.csv", index=False)
    cells.assign(population=people).to_csv(folder / "population.csv", index=False)
    parents = [(f"Synthetic {number}", f"Synthetic state {number % STATES}") for number in range(PLACES)]
    parents += [(f"Synthetic state {number}", "Synthetic country") for number in range(STATES)]
    pd.DataFrame(parents, columns=["geo", "parent"]).to_csv(folder / "places.csv", index=False)
    (folder / "dataset.yml").write_text("synthetic: true\nanalyses:\n  pgw: {method: pgw, lung_rates: smoothed}\n")


def main(commit: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        now, earlier = Path(name, "now"), Path(name, "earlier")
        write(now)
        code = measure.checkout(commit, Path(name, "code"))
        cost = measure.refresh(now, now.with_suffix(".out"), now.with_suffix(".cache"))
        before = measure.refresh(now, earlier.with_suffix(".out"), earlier.with_suffix(".cache"), code)
        print(f"{PLACES:,} places by {len(YEARS)} years: {measure.beside(cost, before, commit)}")
        print(f"its report: {measure.report_size(now.with_suffix('.out'))}")


if __name__ == "__main__":
    main(measure.earlier_commit())
