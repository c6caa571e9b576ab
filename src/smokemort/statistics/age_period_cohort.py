"""A smoothed age-period-cohort model of lung cancer rates, and its forecasts.

Deaths are Poisson. With t the years since the origin and a the middle age less 60, the log rates per person-year have
a normal prior whose covariance adds a level, an age pattern, trends by cohort (t - a) and by period, and noise. A
trend's slope wanders and forgets its past, so a forecast carries recent trends on and damps them. Newton's method finds
the mode, and the normal approximation there gives the forecast.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import linalg
from threadpoolctl import threadpool_limits

HORIZONS, WINDOW_YEARS = (5, 10, 15, 20), 20
# The open group stands as 85-89.
AGES = np.arange(35, 90, 5)
_SHOWN = AGES >= 50
SCHEMA = pa.schema(
    {"forecast_id": pa.int64(), "age_start": pa.int32(), "log_rate": pa.float64()}
    | {"covariances": pa.list_(pa.float64())}
)
_MOST_STEPS = 100


@dataclass(frozen=True)
class Prior:
    """Standard deviations of the log rate's level, of each age's, and of the slopes by age, cohort and period."""

    level: float
    age: float
    age_slope: float
    cohort_slope: float
    period_slope: float


ALONE = Prior(2, 1, 0.1, 0.025, 0.012)
# Of a place's departure from the rates of the place that holds it.
WITHIN = Prior(0.5, 0.05, 0.005, 0.3 * ALONE.cohort_slope, 0.3 * ALONE.period_slope)


@dataclass(frozen=True)
class Window:
    """The rows t, age_start, deaths and person-years, as bytes so that equal windows share a fit."""

    content: bytes

    @property
    def columns(self) -> np.ndarray:
        return np.frombuffer(self.content).reshape(-1, 4).T


@threadpool_limits.wrap(1)
def forecast_all(cells: pd.DataFrame, targets: pd.DataFrame) -> pa.Table:
    """The log rates at ages from 50 of each target, each with its covariances with those ages.

    cells:   series_id, mid_year, age_start, lung_deaths, population, in that order
    targets: forecast_id, series_id, wider_series_id, mid_year (of the last period to use), origin_year, horizon_years
    """
    if targets.empty:
        return SCHEMA.empty_table()
    counts = cells.drop(columns="series_id").to_numpy(float)
    series = {key: counts[rows] for key, rows in cells.groupby("series_id").indices.items()}

    @lru_cache(64)
    def window(series_id: int, last: float, origin: int) -> Window:
        rows = series[series_id]
        rows = rows[(rows[:, 0] <= last) & (rows[:, 0] > last - WINDOW_YEARS)]
        return Window((rows - [origin, 0, 0, 0]).tobytes())

    means, covariances, ages = [], [], AGES[_SHOWN]
    for _, own, wider, last, origin, horizon in targets.itertuples(index=False):
        mean, covariance = forecast(window(own, last, origin), None if pd.isna(wider) else window(wider, last, origin))
        at = slice(HORIZONS.index(horizon) * len(ages), (HORIZONS.index(horizon) + 1) * len(ages))
        means.append(mean[at])
        covariances.append(covariance[at, at].flatten())
    rows = pa.FixedSizeListArray.from_arrays(np.concatenate(covariances), len(ages))
    ids = np.repeat(targets["forecast_id"].to_numpy(), len(ages))
    return pa.table([ids, np.tile(ages, len(targets)), np.concatenate(means), rows], SCHEMA.names).cast(SCHEMA)


@lru_cache(1)
def forecast(own: Window, wider: Window | None = None) -> tuple[np.ndarray, np.ndarray]:
    """The mean and covariance of the log rates, by horizon and then by age from 50."""
    past = np.union1d(own.columns[0], (wider or own).columns[0])
    times = (*past.tolist(), *HORIZONS)
    mean, covariance = _fit(own, wider, times)
    return mean[_future(times)], covariance


@lru_cache(64)
def _fit(own: Window, wider: Window | None, times: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
    """The log rates at every time and age, and the covariance of those to come."""
    if wider:
        prior_mean, wider_covariance = _fit(wider, None, times)
    else:
        prior_mean, wider_covariance = np.repeat(-7 - 0.03 * np.array(times), len(AGES)), np.zeros(1)
    prior, future = _covariance(WITHIN if wider else ALONE, times), _future(times)
    t, age_start, deaths, person_years = own.columns
    seen = np.searchsorted(times, t) * len(AGES) + np.searchsorted(AGES, age_start)
    with_seen = prior.take(seen, axis=0)
    among_seen = with_seen.take(seen, axis=1)

    log_rates = np.log((deaths + 0.5) / person_years)
    for _ in range(_MOST_STEPS):
        expected = person_years * np.exp(log_rates)
        with_chance = among_seen.T.copy("F")
        with_chance[np.diag_indices(len(seen))] += 1 / expected
        root, _ = linalg.cho_factor(with_chance, lower=True, overwrite_a=True, check_finite=False)
        pull = linalg.cho_solve((root, True), log_rates + deaths / expected - 1 - prior_mean[seen], check_finite=False)
        log_rates, before = prior_mean[seen] + among_seen @ pull, log_rates
        # Each step squares the error, so the next would move nothing by a millionth.
        if np.abs(log_rates - before).max() < 1e-3:
            break
    else:
        raise ArithmeticError("the fit of a forecast did not converge")
    explained = linalg.solve_triangular(root, with_seen[:, future], lower=True, check_finite=False)
    return prior_mean + pull @ with_seen, prior[np.ix_(future, future)] - explained.T @ explained + wider_covariance


def _future(times: tuple[float, ...]) -> np.ndarray:
    return np.flatnonzero(np.outer(np.array(times) >= HORIZONS[0], _SHOWN))


@lru_cache(16)
def _covariance(prior: Prior, times: tuple[float, ...]) -> np.ndarray:
    t, a = np.repeat(times, len(AGES)), np.tile(AGES + 2.5 - 60, len(times))
    covariance: np.ndarray = (
        prior.level**2
        + prior.age**2 * np.equal.outer(a, a)
        + prior.age_slope**2 * np.outer(a, a)
        + _trend(t - a, prior.cohort_slope, memory_years=10)
        + _trend(t, prior.period_slope, memory_years=20)
        + 0.01**2 * np.equal.outer(t, t)
        + 0.015**2 * np.eye(len(t))
    )
    return covariance


def _trend(x: np.ndarray, slope: float, memory_years: float) -> np.ndarray:
    """The covariance of a curve through zero whose slope is an Ornstein-Uhlenbeck process."""

    def half_variance(distance: np.ndarray) -> np.ndarray:
        scaled = np.abs(distance) / memory_years
        return np.asarray((slope * memory_years) ** 2 * (scaled - 1 + np.exp(-scaled)))

    return np.asarray(np.add.outer(half_variance(x), half_variance(x)) - half_variance(np.subtract.outer(x, x)))
