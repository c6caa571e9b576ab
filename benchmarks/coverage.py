"""How often the 95% intervals hold the truth, on synthetic deaths and surveys drawn from known rates.

The truth is what a method gives for the expected counts, the true shares and the true risks. The exit code is 1 if
reliable results of some kind are covered less than 92 or more than 98 times in 100.
"""

import sys
import tempfile
from pathlib import Path

import coverage_data
import measure
import pandas as pd

from smokemort.publish import database

# A replicate's truth has the same `replicate_of`: its level of lung cancer, or else the one truth of its dataset.
COVERAGE = """
with rows as (
    select
        *,
        {sex} as of_sex,
        case when dataset like '%state%' or dataset like 'county%' then try_cast({place}[11:] as int) % {levels}
            when dataset like 'groups%' then try_cast({place}[11:] as int)
            else 0
        end as replicate_of
    from {mart}
)

select
    drawn.dataset as design, analysis, '{mart}.{result}' as result,
    count(*) filter (drawn.is_reliable) as reliable, count(*) as drawn,
    avg((truth.{result} between drawn.{limits}_lower and drawn.{limits}_upper)::int) filter (drawn.is_reliable)
        as covered
from rows as drawn
inner join rows as truth using (analysis, replicate_of, of_sex)
where truth.dataset = drawn.dataset || ' truth' and (drawn.dataset != 'groups' or '{mart}' = 'regional_gaps')
group by all
"""
RESULTS = [
    ("attributable_deaths", "geo", "attributable_deaths", "attributable_deaths"),
    ("attributable_deaths", "geo", "attributable_fraction", "fraction"),
    ("life_expectancy", "geo", "years_of_life_lost", "years_of_life_lost"),
    ("sex_gaps", "geo", "share_explained", "share"),
    ("regional_gaps", "comparison", "share_explained", "share"),
]
BIAS = """
select
    dataset, sex,
    max(attributable_fraction) filter (analysis = 'truth') as truth,
    max(attributable_fraction) filter (analysis = 'refit') as refit,
    bool_and(is_reliable) filter (analysis = 'refit') as is_reliable
from attributable_deaths
where geo = 'Synthetic Country' and year_start = 2004
group by all
order by all
"""
# Chance alone would often put fewer than these outside 92-98%.
FEWEST_JUDGED = 300


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else name)
        if not (folder / "data").exists():
            coverage_data.write(folder / "data")
        measure.refresh(folder / "data", folder / "out", folder / "cache")
        with database.connect(folder / "out/smokemort.duckdb") as connection:
            found = pd.concat(
                connection.sql(
                    COVERAGE.format(
                        mart=mart,
                        place=place,
                        result=result,
                        limits=limits,
                        levels=coverage_data.LEVELS,
                        sex="''" if mart == "sex_gaps" else "sex",
                    )
                ).df()
                for mart, place, result, limits in RESULTS
            )
            print(found.sort_values(["design", "analysis"]).round(3).to_string(index=False))
            print(connection.sql(BIAS).df().round(3).to_string(index=False))
    return int(not found.query("reliable >= @FEWEST_JUDGED")["covered"].between(0.92, 0.98).all())


if __name__ == "__main__":
    sys.exit(main())
