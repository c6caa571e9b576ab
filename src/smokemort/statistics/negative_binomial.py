"""Negative binomial (NB2) regression by maximum likelihood: variance = mean + dispersion x mean^2."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import linalg, optimize, sparse, special
from statsmodels.genmod import families

_LOWEST_DISPERSION, _HIGHEST_DISPERSION = 1e-7, 1e4
_MAX_ROUNDS = 200
_TOLERANCE, _ROUGH_TOLERANCE = 1e-8, 1e-3
_MOST_STEPS_WITHOUT_CELLS = 12
_MOST_DENSE_ENTRIES = 40_000


@dataclass
class Fit:
    coefficients: np.ndarray
    covariance: np.ndarray
    dispersion: float
    log_likelihood: float


def fit(design: sparse.csr_array, deaths: np.ndarray, offset: np.ndarray, *, is_rough: bool = False) -> Fit | None:
    """The fit, or None where it does not converge. `design` must have full rank.

    The likelihood is that of statsmodels' GLM families. Its `GLM.fit` takes only a dense design, and a
    joint search over all parameters does not converge on these, so a Newton step for the coefficients
    alternates with a search for the dispersion alone. At a dispersion of 0 the model is Poisson. The
    covariance is the inverse of the expected information at the fitted dispersion, as in `MASS::glm.nb`.

    A rough fit stops sooner, takes short cuts that move the last digits, and has no covariance or likelihood.
    """
    with np.errstate(all="ignore"):
        try:
            return _alternate(design, deaths, offset, is_rough=is_rough)
        except (linalg.LinAlgError, ValueError):
            return None


def changes_without(
    design: sparse.csr_array, deaths: np.ndarray, offset: np.ndarray, full: Fit, kept_cells: Iterable[np.ndarray]
) -> np.ndarray:
    """How the coefficients change when only each mask's cells are kept.

    A few scoring steps from the full fit reach the new maximum. The dispersion moves too, since one place can be most
    of it. The terms of a place that is left out are no longer identified, and a slight ridge holds them still.
    """
    transposed, predictor = design.T.tocsr(), design @ full.coefficients + offset
    ridge = np.diag(1e-9 * (transposed.power(2) @ (np.exp(predictor) / (1 + full.dispersion * np.exp(predictor)))))
    changes, information = [], _information(design, is_rough=True)
    for is_kept in kept_cells:
        change, means, dispersion = np.zeros(len(full.coefficients)), np.exp(predictor), full.dispersion
        factored_weights = np.zeros(len(deaths))
        for _ in range(_MOST_STEPS_WITHOUT_CELLS):
            weights = is_kept * means / (1 + dispersion * means)
            # Factoring is the slow part, and weights that are near the true ones lead to the same maximum.
            if not np.allclose(weights, factored_weights, rtol=0.25):
                factor, factored_weights = linalg.cho_factor(information(weights) + ridge), weights
            step = linalg.cho_solve(factor, transposed @ (weights * (deaths - means) / means))
            change += step
            means = np.exp(predictor + np.clip(design @ change, -5, 5))
            previous, dispersion = dispersion, _dispersion(deaths[is_kept], means[is_kept], dispersion, 0.01)
            is_small = weights @ (design @ step) ** 2 <= 1e-3 * weights @ (design @ change) ** 2
            if is_small and abs(dispersion - previous) <= 0.02 * previous:
                break
        changes.append(change)
    return np.array(changes)


def _information(design: sparse.csr_array, *, is_rough: bool) -> Callable[[np.ndarray], np.ndarray]:
    """X'WX as a function of the weights. A small design is quicker dense."""
    if is_rough and design.shape[0] * design.shape[1] < _MOST_DENSE_ENTRIES:
        dense = design.toarray()
        return lambda weights: (dense.T * weights) @ dense
    rows = design.T.tocsr()

    def product(weights: np.ndarray) -> np.ndarray:
        weighted = sparse.csr_array((rows.data * weights[rows.indices], rows.indices, rows.indptr), rows.shape)
        return (weighted @ design).toarray()

    return product


def _alternate(design: sparse.csr_array, deaths: np.ndarray, offset: np.ndarray, *, is_rough: bool) -> Fit | None:
    transposed, information = design.T.tocsr(), _information(design, is_rough=is_rough)
    tolerance = _ROUGH_TOLERANCE if is_rough else _TOLERANCE

    def solve(weights: np.ndarray, right: np.ndarray) -> np.ndarray:
        return linalg.cho_solve(linalg.cho_factor(information(weights)), right)

    coefficients = solve(deaths + 0.5, transposed @ ((deaths + 0.5) * (np.log(deaths + 0.5) - offset)))
    dispersion, means = 0.0, np.exp(design @ coefficients + offset)
    for round_number in range(_MAX_ROUNDS):
        inflation = 1 + dispersion * means
        step = solve(means * (1 + dispersion * deaths) / inflation**2, transposed @ ((deaths - means) / inflation))
        change = design @ step
        coefficients = coefficients + step * _uphill(_family(dispersion), deaths, means, change)
        means, previous = np.exp(design @ coefficients + offset), dispersion
        dispersion = _dispersion(deaths, means, previous if is_rough else None, tolerance / 10)
        is_settled = (
            np.abs(change).max() < tolerance and abs(dispersion - previous) <= 1000 * tolerance * dispersion + 1e-9
        )
        if round_number and is_settled:
            if is_rough:
                return Fit(coefficients, np.empty(0), dispersion, np.nan)
            covariance = solve(means / (1 + dispersion * means), np.eye(len(coefficients)))
            return Fit(coefficients, covariance, dispersion, float(_family(dispersion).loglike(deaths, means)))
    return None


def _family(dispersion: float) -> families.Family:
    return families.NegativeBinomial(alpha=dispersion) if dispersion else families.Poisson()


def _uphill(family: families.Family, deaths: np.ndarray, means: np.ndarray, change: np.ndarray) -> float:
    """The share of a step to take: a long one is halved until it raises the likelihood."""
    share = 1.0
    while share * np.abs(change).max() > 0.1 and not (
        family.loglike(deaths, means * np.exp(share * change)) >= family.loglike(deaths, means)
    ):
        share /= 2
    return share


def _dispersion(deaths: np.ndarray, means: np.ndarray, guess: float | None, tolerance: float) -> float:
    """The dispersion that maximises the likelihood at these means; 0 on the Poisson bound.

    The search starts near `guess` if there is one, and near the moment estimate if that is zero.
    """

    @cache
    def slope(log_dispersion: float) -> float:
        size = np.exp(-log_dispersion)
        terms = special.digamma(deaths + size) - special.digamma(size) - np.log1p(means / size)
        return float(-(size**2) * (terms + (means - deaths) / (size + means)).sum())

    # The slope at the bound itself is half the sum below, and stays exact where digamma loses digits.
    low, high = np.log(_LOWEST_DISPERSION), np.log(_HIGHEST_DISPERSION)
    if ((deaths - means) ** 2 - deaths).sum() <= 0:
        return 0.0
    if guess is not None:
        near = np.log(guess or ((deaths - means) ** 2 - deaths).sum() / (means**2).sum())
        for reach in (0.1, 1):
            if low < near - reach and slope(near - reach) > 0 > slope(near + reach):
                return float(np.exp(optimize.brentq(slope, near - reach, near + reach, xtol=tolerance)))
    while high > low and slope(high - 2) < 0:
        high -= 2
    return float(np.exp(optimize.brentq(slope, high - 2, high, xtol=tolerance))) if high > low else 0.0
