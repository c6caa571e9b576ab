"""Forecast every year of the real data from 5 to 20 years before, and compare the errors with the reference's.

The reference fitted ages 35-84, so the backtest is run once so and once as shipped, with 85 and over. The exit code is
1 if the first differs from the reference by over 5%.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import measure
import pandas as pd

DATASETS = ("us_hcd", "us_national", "us_states", "who_europe")
SETTINGS = "analyses: {pgw: {method: pgw, subgroup: all, ages: 50-84, sensitivity: false}}"
# An origin has 15 years behind it, of which 13 are there. For states, every third year back is one.
ERRORS = """
with years as (
    select dataset, geo, sex, year, first_year, last_year from main_staging.forecast_periods
    where geo_level = if(dataset = 'us_states', 'state', 'country')
),

origins as (
    select dataset, geo, sex, year as origin_year from years
    where year >= first_year + 14 and (dataset != 'us_states' or (last_year - 5 - year) % 3 = 0)
        and 13 <= (
            select count(*) from years as earlier
            where (earlier.dataset, earlier.geo, earlier.sex) = (years.dataset, years.geo, years.sex)
                and earlier.year between years.year - 14 and years.year
        )
)

select
    dataset, horizon_years,
    count(*) as forecasts,
    100 * avg(abs(forecast_fraction - observed_fraction)) as error,
    100 * avg(abs(unchanged_fraction - observed_fraction)) as no_change,
    avg(is_within_interval::integer) as covered,
    100 * max(abs(forecast_fraction - observed_fraction)) as worst,
    arg_max(concat_ws(' ', geo, sex, origin_year), abs(forecast_fraction - observed_fraction)) as worst_from
from forecast_checks
semi join origins using (dataset, geo, sex, origin_year)
group by all
order by all
"""


def errors(scratch: Path, *selection: str) -> pd.DataFrame:
    warehouse = scratch / "warehouse.duckdb"
    folders = {"SMOKEMORT_DATA": scratch / "data", "SMOKEMORT_CACHE": scratch / "cache"}
    command = [str(Path(sys.executable).with_name("dbt")), "build", "--quiet", "--vars", "{check_every_year: true}"]
    subprocess.run(
        [*command, "--exclude-resource-type", "unit_test", "--target-path", scratch, "--log-path", scratch, *selection],
        cwd=measure.ROOT,
        env=os.environ | {name: str(path) for name, path in (folders | {"SMOKEMORT_WAREHOUSE": warehouse}).items()},
        check=True,
    )
    with duckdb.connect(str(warehouse), read_only=True) as connection:
        return connection.execute(ERRORS).df().set_index(["dataset", "horizon_years"])


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for dataset in DATASETS:
            folder = scratch / "data" / dataset
            folder.mkdir(parents=True)
            for path in (measure.SHARED / "data" / dataset).iterdir():
                shutil.copyfile(path, folder / path.name)
            (folder / "dataset.yml").write_text(SETTINGS)
        as_shipped = errors(scratch, "--select", "+forecast_checks")
        with duckdb.connect(str(scratch / "warehouse.duckdb")) as connection:
            connection.execute("delete from main_staging.forecast_cells where age_start >= 85")
        to_84 = errors(scratch, "--select", "forecast_targets+,+forecast_checks")

    peers = pd.read_csv(measure.SHARED / "reference/expected/forecast_backtest.csv", index_col=[0, 1, 2])
    reference = peers.xs("reference", level="method")
    to_84 = to_84[["forecasts", "error"]].assign(of=reference["n"], reference=reference["mae_points"])
    to_84["ratio"] = to_84["error"] / to_84["reference"]
    as_shipped.insert(2, "nordpred", peers.xs("nordpred", level="method")["mae_points"])
    print("Mean absolute errors in points of the fraction, as shipped:", as_shipped.round(2).to_string(), sep="\n")
    print("\nFitted to ages 35-84, beside the reference:", to_84.round(3).to_string(), sep="\n")
    return int(len(to_84) < len(reference) or not to_84["ratio"].between(0.95, 1.05).all())


if __name__ == "__main__":
    sys.exit(main())
