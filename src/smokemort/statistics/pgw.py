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
# With fewer places than this, leaving one out says too little.
FEWEST_PLACES_FOR_JACKKNIFE = 5
# In standard errors. An interval that is this far off still covers the truth 92 times in 100.
_MOST_SHRINKAGE = 0.5
_ESTIMATE = pa.struct(
    {"age_start": pa.int32(), "age_end": pa.int32(), "coefficient": pa.float64()}
    | dict.fromkeys(("loadings", "left_out"), pa.list_(pa.float64()))
)
SCHEMA = pa.schema(
    dict.fromkeys((*KEYS, "model", "status", "reason"), pa.string())
    | dict.fromkeys(("cells_used", "cells_left_out", "parameters"), pa.int32())
    | dict.fromkeys(("dispersion", "log_likelihood"), pa.float64())
    | {"is_shrunk": pa.bool_(), "estimates": pa.list_(_ESTIMATE)}
)


class Regression:
    """The design of one fit, less the cells and columns that carry no information."""

    def __init__(self, cells: pd.DataFrame, model: str) -> None:
        self._build = design.builder(cells, model)
        deaths, matrix = cells["deaths"].to_numpy(float), self._build(cells["lung_rate_per_1000"].to_numpy(float))
        ages = sorted(set(zip(cells["age_start"].tolist(), cells["age_end"].tolist(), strict=True)))
        self.rows = ~design.separated_cells(matrix, deaths)
        matrix = matrix if self.rows.all() else matrix[self.rows]
        self.columns, is_identified = design.independent_columns(matrix)
        self.matrix = matrix[:, self.columns]
        self.deaths, self.offset = deaths[self.rows], np.log(cells["population"].to_numpy(float))[self.rows]
        self.has_every_age = bool(is_identified[-len(ages) :].all())
        # The ages that have a slope, and where those slopes are among the coefficients.
        self.ages = [age for age, has_slope in zip(ages, is_identified[-len(ages) :], strict=True) if has_slope]
        self.at = (np.cumsum(self.columns) - 1)[-len(ages) :][is_identified[-len(ages) :]]
        self.is_identified = bool(self.ages) and np.count_nonzero(deaths) > self.columns.sum()

    def slopes(self, lung_rates: np.ndarray | None = None) -> dict[tuple[int, int], float] | None:
        """The slope at each age, with other lung cancer rates if they are given. None if there is no fit."""
        if not self.is_identified:
            return None
        matrix = self.matrix if lung_rates is None else self._build(lung_rates)[self.rows][:, self.columns]
        result = negative_binomial.fit(matrix, self.deaths, self.offset, is_rough=True)
        return None if result is None else dict(zip(self.ages, result.coefficients[self.at].tolist(), strict=True))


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

    `estimates` has an entry for each age that the data identify. Its `loadings` are that age's row of a square
    root of the model's covariance. Its `left_out` are the changes in the slope when each group of places is left
    out in turn, where the cells have a `place_group` that numbers `place_groups` of them from zero.
    """
    usable = cells[cells["is_usable"]]

    def outcome(status: str, reason: str | None, used: int = 0, **found: Any) -> dict[str, Any]:
        return {"status": status, "reason": reason, "cells_used": used, "cells_left_out": len(cells) - used} | found

    if usable.empty:
        return outcome("not_identified", "no cell has complete counts and a population")
    if not usable["deaths"].any():
        return outcome("no_deaths", "there are no deaths from this cause at the ages fitted")
    regression = Regression(usable, model)
    if not regression.is_identified:
        return outcome("not_identified", "too few places, periods or deaths to tell the coefficients apart")
    result = negative_binomial.fit(regression.matrix, regression.deaths, regression.offset)
    used, at = len(regression.deaths), regression.at
    if result is None:
        return outcome("not_converged", "the search for the maximum likelihood did not converge", used)
    loadings = np.linalg.cholesky(result.covariance[np.ix_(at, at)]).tolist()
    left_out = _jackknife(usable, regression, result)
    return outcome(
        "fitted",
        None if regression.has_every_age else "some ages have too few deaths for a coefficient",
        used,
        parameters=int(regression.columns.sum()),
        dispersion=result.dispersion,
        log_likelihood=result.log_likelihood,
        is_shrunk=_is_shrunk(usable, regression, result, left_out),
        estimates=[
            {"age_start": start, "age_end": end, "coefficient": result.coefficients[at[index]]}
            | {"loadings": loadings[index], "left_out": None if left_out is None else left_out[:, index].tolist()}
            for index, (start, end) in enumerate(regression.ages)
        ],
    )


def _is_shrunk(
    cells: pd.DataFrame, regression: Regression, result: negative_binomial.Fit, left_out: np.ndarray | None
) -> bool:
    """Whether chance in the lung cancer counts pulls the slopes toward zero by more than their intervals allow for.

    Noise in a regressor, with the variances v, shrinks true slopes b to (1 - L) b. L is the share of the information
    that is noise: covariance x diag(sum of w v), where w are the fit's weights. The ages are taken together, each by
    its part in the attributable deaths.
    """
    cells, slopes = cells[regression.rows], result.coefficients[regression.at]
    means = np.exp(regression.matrix @ result.coefficients + regression.offset)
    rates = cells["lung_rate_per_1000"].to_numpy(float)
    noise = means / (1 + result.dispersion * means) * 1000 * rates / cells["population"].to_numpy(float)
    is_of_age = np.array([cells["age_start"].to_numpy() == start for start, _ in regression.ages])
    covariance, parts = result.covariance[np.ix_(regression.at, regression.at)], is_of_age @ (means * rates)
    variance = parts @ covariance @ parts if left_out is None else (len(left_out) - 1) * (left_out @ parts).var()
    share_of_noise = covariance * (is_of_age @ noise)
    # Slopes that are mostly noise are near zero, and cannot tell how large the true ones are.
    if np.abs(np.linalg.eigvals(share_of_noise)).max() > 0.5:
        return True
    shrinkage = np.linalg.solve(np.eye(len(slopes)) - share_of_noise, slopes) - slopes
    return bool(abs(parts @ shrinkage) > _MOST_SHRINKAGE * np.sqrt(variance))


def _jackknife(cells: pd.DataFrame, regression: Regression, result: negative_binomial.Fit) -> np.ndarray | None:
    if "place_group" not in cells or cells["place_group"].nunique() < FEWEST_PLACES_FOR_JACKKNIFE:
        return None
    groups = cells["place_group"].to_numpy()[regression.rows]
    masks = (groups != group for group in range(cells["place_groups"].iloc[0]))
    changes = negative_binomial.changes_without(regression.matrix, regression.deaths, regression.offset, result, masks)
    return changes[:, regression.at] if np.isfinite(changes).all() else None
