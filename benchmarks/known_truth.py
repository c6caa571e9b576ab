"""Hold every mart to its flags on any number of synthetic worlds: python benchmarks/known_truth.py 50

The exit code is 1 if a promise is broken. `--keep DIR` leaves the files and the releases there.
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

import measure
import numpy as np
import pandas as pd
import yaml

from smokemort.publish import database
from smokemort.synthetic import promises

WORLDS_IN_A_BUILD = 10


def build(folder: Path) -> None:
    """Spoiling can leave a refit too few cells, and the refresh then rightly refuses it. The rest is still checked."""
    try:
        measure.refresh(folder / "data", folder / "out", folder / "cache")
    except SystemExit as refusal:
        if not (names := re.findall(r"(\w+_(?:spoiled|twice))/dataset.yml: analysis refit cannot run", str(refusal))):
            raise
        for name in names:
            print(f"{name}: its refit was refused, and is left out")
            settings = yaml.safe_load((file := folder / "data" / name / "dataset.yml").read_text())
            del settings["analyses"]["refit"]
            file.write_text(yaml.safe_dump(settings, sort_keys=False))
        build(folder)


def check(folder: Path, seeds: range, found: promises.Findings) -> None:
    for seed in seeds:
        promises.write(folder / "data", seed)
    build(folder)
    with database.connect(folder / "out/smokemort.duckdb") as connection:

        def rows(mart: str, dataset: str) -> pd.DataFrame:
            return connection.execute(f"select * from {mart} where dataset = ?", [dataset]).df()

        promises.check(rows, seeds, found)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("worlds", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--keep", type=Path, metavar="DIR")
    options = parser.parse_args()
    seeds, found = range(options.first, options.first + options.worlds), promises.Findings()
    with tempfile.TemporaryDirectory() as scratch:
        for start in range(0, len(seeds), WORLDS_IN_A_BUILD):
            check(Path(options.keep or scratch, str(seeds[start])), seeds[start : start + WORLDS_IN_A_BUILD], found)
    print(*(f"{count:,} values tried as {promise}" for promise, count in found.tried.items()), sep="\n")
    print(*(f"{name}: {np.mean(held):.1%} of {len(held):,} covered" for name, held in found.covered.items()), sep="\n")
    broken = [*found.broken, *promises.too_seldom_covered(found)]
    print(*broken or ["Every promise is kept."], sep="\n")
    return int(bool(broken))


if __name__ == "__main__":
    sys.exit(main())
