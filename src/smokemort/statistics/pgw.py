"""The Preston-Glei-Wilmoth regressions: a cause's death rate on the lung cancer rate per 1,000.

    log E[deaths] = log population + age + place + b_age x lung rate + the model's time terms

Reference: Fenelon and Preston (2012), equation 1; Lariscy (2019), equation 1.
"""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from threadpoolctl import threadpool_limits

from smokemort.statistics import design, negative_binomial

KEYS = ["dataset", "analysis", "subgroup", "sex", "cause"]
_ESTIMATE = pa.struct(
    {
        "age_start": pa.int32(),
        "age_end": pa.int32(),
        "coefficient": pa.float64(),
        "loadings": pa.list_(pa.float64()),
    }
)
SCHEMA = pa.schema(
    dict.fromkeys((*KEYS, "model", "status", "reason"), pa.string())
    | dict.fromkeys(("cells_used", "cells_left_out", "parameters"), pa.int32())
    | dict.fromkeys(("dispersion", "log_likelihood"), pa.float64())
    | {"estimates": pa.list_(_ESTIMATE)}
)


def fit_all(cells: pd.DataFrame) -> pa.Table:
    """One fit for each of `KEYS`, from the columns that `fit` needs and `model`."""
    cells = cells.sort_values([*KEYS, "geo", "year", "age_start"])
    # One thread is faster on matrices this small, and sums in one order on every run.
    with threadpool_limits(1):
        rows = [
            dict(zip([*KEYS, "model"], key, strict=True)) | fit(group, key[-1])
            for key, group in cells.groupby([*KEYS, "model"])
        ]
    return pa.Table.from_pylist(rows, SCHEMA)


def fit(cells: pd.DataFrame, model: str) -> dict[str, Any]:
    """Fit cells with geo, year, age_start, age_end, deaths, population, lung_rate_per_1000 and is_usable.

    `estimates` has an entry for each age that the data identify. Its `loadings` are that age's row of a
    square root of the covariance: coefficient + loadings . z, with z standard normal, is a draw.
    """
    usable = cells[cells["is_usable"]]
    deaths = usable["deaths"].to_numpy(float)

    def outcome(status: str, reason: str | None, used: int = 0, **found: Any) -> dict[str, Any]:
        return {
            "status": status,
            "reason": reason,
            "cells_used": used,
            "cells_left_out": len(cells) - used,
        } | found

    if usable.empty:
        return outcome("not_identified", "no cell has complete counts and a population")
    if not deaths.any():
        return outcome("no_deaths", "there are no deaths from this cause at the ages fitted")
    ages = sorted(set(zip(usable["age_start"], usable["age_end"], strict=True)))
    matrix = design.matrix(usable, model)
    rows = ~design.separated_cells(matrix, deaths)
    is_kept, is_identified = design.independent_columns(matrix[rows])
    slopes = [column for column in range(matrix.shape[1])[-len(ages) :] if is_identified[column]]
    if not slopes or np.count_nonzero(deaths) <= is_kept.sum():
        return outcome("not_identified", "too few places, periods or deaths to tell the coefficients apart")
    offset = np.log(usable["population"].to_numpy(float))
    result = negative_binomial.fit(matrix[rows][:, is_kept], deaths[rows], offset[rows])
    if result is None:
        return outcome("not_converged", "the search for the maximum likelihood did not converge", int(rows.sum()))
    at = np.cumsum(is_kept)[slopes] - 1
    loadings = np.linalg.cholesky(result.covariance[np.ix_(at, at)])
    estimates = [
        {"age_start": start, "age_end": end, "coefficient": coefficient, "loadings": list(row)}
        for (start, end), coefficient, row in zip(
            (ages[column - matrix.shape[1]] for column in slopes),
            result.coefficients[at],
            loadings,
            strict=True,
        )
    ]
    return outcome(
        "fitted",
        None if len(slopes) == len(ages) else "some ages have too few deaths for a coefficient",
        int(rows.sum()),
        parameters=int(is_kept.sum()),
        dispersion=result.dispersion,
        log_likelihood=result.log_likelihood,
        estimates=estimates,
    )
