"""The 65 cause fits of us_divisions, against R's MASS::glm.nb on the same cells (Debian: r-cran-mass)."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import duckdb
import measure
import pandas as pd

from smokemort.publish import history
from smokemort.publish.build import build
from smokemort.statistics import pgw


def main() -> None:
    data = measure.SHARED / "data/us_divisions"
    if not data.is_dir() or not shutil.which("Rscript"):
        print(f"fits: skipped, because it needs Rscript and {data}")
        return
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        history.hand_over(scratch, {}, None)
        with duckdb.connect(str(build(data, scratch, ["+pgw_fit_cells"]))) as connection:
            cells = connection.execute("select * from main_staging.pgw_fit_cells where analysis = 'by_cause'").df()
        cells.to_csv(scratch / "cells.csv", index=False)
        started = time.perf_counter()
        fits = pgw.fit_all(cells).to_pylist()
        ours = time.perf_counter() - started
        script = Path(__file__).with_suffix(".R")
        theirs = float(subprocess.check_output(["Rscript", script, scratch / "cells.csv", scratch / "slopes.csv"]))
        slopes = pd.DataFrame(fit | estimate for fit in fits for estimate in fit["estimates"])
        both = slopes.merge(pd.read_csv(scratch / "slopes.csv"), on=["sex", "cause", "age_start"])
        gap = (both["coefficient_x"] - both["coefficient_y"]).abs().max()
        print(f"{len(fits)} fits: smokemort {ours:.2f} s, glm.nb {theirs:.2f} s; {len(both)} slopes within {gap:.0e}")


if __name__ == "__main__":
    main()
