"""The PGW regressions again with one choice changed: the model, the pooling of years, or the lung cancer counts.

Chance in the lung cancer counts shrinks the slopes. Redrawing the counts adds as much chance again, and so shows
by how much. Pooling years takes chance away, but lets confounding in.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
from threadpoolctl import threadpool_limits

from smokemort.statistics import design, pgw

SCHEMA = pa.schema(
    dict.fromkeys((*pgw.KEYS, "choice", "alternative"), pa.string())
    | {"age_start": pa.int32(), "age_end": pa.int32(), "coefficient": pa.float64()}
)
_POOLS = (1, 3, 9)
# A list of many causes has as many fits to repeat, and their chance errors average out in its total.
_REDRAWS, _REDRAWS_OF_MANY_CAUSES = 20, 2
# The time of a fit grows with the cube of its places.
_MOST_PLACES_FOR_ALL = 200

Slopes = dict[tuple[int, int], float]


def alternatives(fitted: pd.DataFrame, cells: pd.DataFrame, year_cells: pd.DataFrame) -> pa.Table:
    """For each of the `fitted` regressions, from the cells that `pgw.fit` takes and the same cells before pooling."""
    cells = cells[cells["is_usable"]].merge(fitted).sort_values([*pgw.KEYS, "geo", "year", "age_start"])
    pools = _pools(year_cells, cells.groupby(["dataset", "analysis"])["period_years"].first())
    causes = cells.groupby(["dataset", "analysis"])["cause"].nunique()
    with threadpool_limits(1):
        rows = [
            dict(zip(SCHEMA.names, (*key, choice, alternative, *ages, coefficient), strict=True))
            for key, own in cells.groupby(pgw.KEYS)
            for choice, alternative, slopes in _of_one_fit(own, pools[key], causes[key[:2]] > 1)
            for ages, coefficient in slopes.items()
        ]
    return pa.Table.from_pylist(rows, SCHEMA)


def _of_one_fit(
    cells: pd.DataFrame, pools: dict[int, pd.DataFrame], is_one_of_many: bool
) -> Iterator[tuple[str, str, Slopes]]:
    model = cells["model"].iloc[0]
    is_small = cells["geo"].nunique() <= _MOST_PLACES_FOR_ALL
    for other in design.MODELS if is_small else ():
        if other != model:
            yield "model", other, _slopes(cells, other)
    for years, pooled in pools.items():
        yield "period_years", str(years), _slopes(pooled, model)
    draws = _REDRAWS if is_small and not is_one_of_many else _REDRAWS_OF_MANY_CAUSES
    yield "lung_counts", "redrawn", _redrawn(cells, model, draws)


def _slopes(cells: pd.DataFrame, model: str) -> Slopes:
    found = pgw.Regression(cells, model).slopes() if len(cells) else None
    return {} if found is None else found


def _pools(year_cells: pd.DataFrame, own_years: pd.Series) -> dict[tuple[str, ...], dict[int, pd.DataFrame]]:
    """For each fit, its cells pooled over each other number of years."""
    pools: dict[tuple[str, ...], dict[int, pd.DataFrame]] = defaultdict(dict)
    for analysis, cells in year_cells.sort_values(["year_start"]).groupby(["dataset", "analysis"]):
        span = cells["year_end"].max() - cells["year_start"].min() + 1
        for years in sorted({min(years, span) for years in _POOLS} - {min(own_years.get(analysis, 1), span)}):
            for key, pooled in _pooled(cells, years).groupby(pgw.KEYS):
                pools[key][years] = pooled
    return pools


def _pooled(cells: pd.DataFrame, years: int) -> pd.DataFrame:
    first, last = cells["year_start"].min(), cells["year_end"].max()
    start = cells["year_start"] - (cells["year_start"] - first) % years
    # Where the data's own periods would have to be split, there is no such pooling.
    can_be_pooled = np.full(len(cells), (cells["year_end"] < start + years).all())
    cells = cells.assign(year=(start + np.minimum(start + years - 1, last)) / 2)[can_be_pooled]
    sums = cells.groupby([*pgw.KEYS, "geo", "year", "age_start", "age_end"])[
        ["deaths", "lung_deaths", "population"]
    ].sum()
    return sums.assign(lung_rate_per_1000=1000 * sums["lung_deaths"] / sums["population"]).reset_index()


def _redrawn(cells: pd.DataFrame, model: str, draws: int) -> Slopes:
    """The mean slopes with each lung cancer count drawn once more from a Poisson distribution around itself."""
    people = cells["population"].to_numpy() / 1000
    counts = cells["lung_rate_per_1000"].to_numpy() * people
    random = np.random.default_rng([len(cells), int(counts.sum())])
    regression = pgw.Regression(cells, model)
    found = [regression.slopes(random.poisson(counts) / people) for _ in range(draws)]
    converged = [slopes for slopes in found if slopes]
    return {ages: float(np.mean([each[ages] for each in converged])) for ages in converged[0]} if converged else {}
