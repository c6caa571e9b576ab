"""How often the 95% intervals hold the truth, on synthetic deaths drawn from known rates.

The truth is what a method gives for the expected counts. Each replicate is a place of its own, at one of 20 levels
of lung cancer that differ by about a fifth. The counties lie in states of 100. Refits are judged by their bias instead.
"""

import tempfile
from pathlib import Path

import duckdb
import measure
import numpy as np
import pandas as pd
import yaml
from scipy import stats

from smokemort.synthetic import panel as synthetic

REPLICATES, LEVELS = 1000, 20
# Men aged 35 and over.
SIZES = {"large state": 5_000_000, "small state": 200_000, "county": 40_000}
AGES = np.arange(35, 90, 5)
SHARES_OF_OTHER_DEATHS = {"J44.9": 0.07, "I21.9": 0.4, "C18.9": 0.2, "A41.9": 0.27, "X59.9": 0.06}
SMOKERS, RESPONDENTS = (0.25, 0.35, 0.4), 1500
METHODS = ("pgw", "prevalence", "impact_ratio", "peto_lopez")


def write(folder: Path, men: int, *, is_drawn: bool) -> None:
    random = np.random.default_rng(men)
    count = REPLICATES if is_drawn else LEVELS
    places = np.array([f"Synthetic {number}" for number in range(count)])
    level = np.repeat(stats.lognorm.ppf((np.arange(count) % LEVELS + 0.5) / LEVELS, 0.2), len(AGES))
    age = np.tile(AGES, count)
    labels = [f"{start}-{start + 4}" if start < 85 else "85+" for start in age]
    cells = pd.DataFrame({"geo": np.repeat(places, len(AGES)), "year": 2010, "sex": "male", "age": labels})
    weights = np.exp(-(((AGES - 30) / 45) ** 3))
    people = np.round(men * np.tile(weights / weights.sum(), count))
    expected = {"C34.9": people * level * 0.005 * np.exp(-0.0022 * (age - 77) ** 2)} | {
        code: people * share * np.exp(-10 + 0.088 * age) for code, share in SHARES_OF_OTHER_DEATHS.items()
    }
    shares = random.multinomial(RESPONDENTS, SMOKERS, count) / RESPONDENTS if is_drawn else np.array([SMOKERS])
    survey = pd.DataFrame({"geo": places, "year": 2010, "sex": "male", "age": "35+"})
    for name, share in zip(("current", "former"), np.broadcast_to(shares, (count, 3)).T, strict=False):
        survey[name], survey[f"{name}_std_error"] = share, np.sqrt(share * (1 - share) / RESPONDENTS)
    folder.mkdir(parents=True)
    deaths = (
        cells.assign(cause=code, deaths=random.poisson(mean) if is_drawn else mean) for code, mean in expected.items()
    )
    pd.concat(deaths).to_csv(folder / "deaths.csv", index=False, float_format="%.6f")
    cells.assign(population=people.astype(int)).to_csv(folder / "population.csv", index=False)
    survey.to_csv(folder / "survey.csv", index=False)
    analyses = {method: {"method": method, "sensitivity": False} for method in METHODS}
    if men == SIZES["county"]:
        states = [f"Synthetic state {number // 100}" for number in range(count)]
        pd.DataFrame({"geo": places, "parent": states}).to_csv(folder / "places.csv", index=False)
        smoothed = {"lung_rates": "smoothed"} if is_drawn else {}
        analyses |= {f"{name}, smoothed": each | smoothed for name, each in analyses.items() if name != "prevalence"}
    (folder / "dataset.yml").write_text(yaml.safe_dump({"synthetic": True, "analyses": analyses}))


COVERAGE = f"""
select
    drawn.dataset as size, analysis, round(avg(drawn.is_reliable::int), 2) as reliable,
    avg((truth.attributable_deaths between drawn.attributable_deaths_lower and drawn.attributable_deaths_upper)::int)
        filter (drawn.is_reliable) as deaths_covered,
    avg((truth.attributable_fraction between drawn.fraction_lower and drawn.fraction_upper)::int)
        filter (drawn.is_reliable) as fraction_covered
from attributable_deaths as drawn
inner join attributable_deaths as truth using (analysis)
where truth.dataset = drawn.dataset || ' truth'
    and truth.geo = 'Synthetic ' || try_cast(drawn.geo[11:] as int) % {LEVELS}
group by all
order by all
"""
BIAS = """
select
    dataset, sex,
    max(attributable_fraction) filter (analysis = 'truth') as truth,
    max(attributable_fraction) filter (analysis = 'refit') as refit
from attributable_deaths
where geo = 'Synthetic Country' and year_start = 2004
group by all
order by all
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        data, out = Path(name, "data"), Path(name, "out")
        for size, men in SIZES.items():
            write(data / size, men, is_drawn=True)
            write(data / f"{size} truth", men, is_drawn=False)
            # The panel's places hold about 13 million men of these ages.
            synthetic.write(folder := data / f"refit, {size}", places=30, size=men / 13e6)
            analyses = {"truth": {"coefficients": "true_coefficients"}, "refit": {"model": "fenelon_preston"}}
            analyses = {name: each | {"method": "pgw", "sensitivity": "false"} for name, each in analyses.items()}
            (folder / "dataset.yml").write_text(yaml.safe_dump({"synthetic": True, "analyses": analyses}))
        measure.refresh(data, out, Path(name, "cache"))
        with duckdb.connect(str(out / "smokemort.duckdb"), read_only=True) as connection:
            for query in (COVERAGE, BIAS):
                print(connection.sql(query).df().round(3).to_string(index=False))


if __name__ == "__main__":
    main()
