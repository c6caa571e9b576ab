"""Each country's deaths from smoking in 2017, over those of GBD's 2019 round: `against_gbd.py RELEASE SHARED`."""

import sys
from pathlib import Path

import pandas as pd

import smokemort
from smokemort import project
from smokemort.readers.vocabulary import places


def main(out: Path, shared: Path) -> None:
    gbd = pd.read_csv(shared / "reference/published/gbd_smoking_deaths.csv").query("gbd_round == 2019 and year == 2017")
    theirs = gbd.set_index(gbd["place"].map(places.country))["deaths"]
    totals = smokemort.open_release(out).sql("from total_attributable_deaths where year_start = 2017")
    ours = totals.pivot(index="geo", columns="analysis", values="attributable_deaths")
    ratios = ours.div(theirs[theirs.index.isin(ours.index)], axis=0).dropna()
    is_western = ratios.index.isin([row["geo"] for row in project.seed("rich_western_countries")])
    for name, rows in (("Rich Western", ratios[is_western]), ("All others", ratios[~is_western])):
        summary = (
            rows.agg(["min", "median", "max"]).round(2).T.assign(within_1_5=((rows < 1.5) & (rows > 1 / 1.5)).sum())
        )
        print(f"{name}: {len(rows)} countries\n{summary}\n")
    print(ours.loc[["IND", "CHN", "EGY", "USA"]].join(theirs.rename("GBD")).round(-2))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
