"""Negative binomial (NB2) regression by maximum likelihood: variance = mean + dispersion x mean^2."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize, sparse, special
from statsmodels.genmod import families

_LOWEST_DISPERSION, _HIGHEST_DISPERSION = 1e-7, 1e4
_MAX_ROUNDS = 200
_TOLERANCE = 1e-8


@dataclass
class Fit:
    coefficients: np.ndarray
    covariance: np.ndarray
    dispersion: float
    log_likelihood: float


def fit(design: sparse.csr_array, deaths: np.ndarray, offset: np.ndarray) -> Fit | None:
    """The fit, or None where it does not converge. `design` must have full rank.

    The likelihood is that of statsmodels' GLM families. Its `GLM.fit` takes only a dense design, and a
    joint search over all parameters does not converge on these, so a Newton step for the coefficients
    alternates with a search for the dispersion alone. At a dispersion of 0 the model is Poisson. The
    covariance is the inverse of the expected information at the fitted dispersion, as in `MASS::glm.nb`.
    """
    with np.errstate(all="ignore"):
        try:
            return _alternate(design, deaths, offset)
        except (linalg.LinAlgError, ValueError):
            return None


def _alternate(design: sparse.csr_array, deaths: np.ndarray, offset: np.ndarray) -> Fit | None:
    transposed = design.T.tocsr()

    def solve(weights: np.ndarray, right: np.ndarray) -> np.ndarray:
        weighted = sparse.csr_array(
            (transposed.data * weights[transposed.indices], transposed.indices, transposed.indptr)
        )
        return linalg.cho_solve(linalg.cho_factor((weighted @ design).toarray()), right)

    coefficients = solve(deaths + 0.5, transposed @ ((deaths + 0.5) * (np.log(deaths + 0.5) - offset)))
    dispersion, means = 0.0, np.exp(design @ coefficients + offset)
    for round_number in range(_MAX_ROUNDS):
        inflation = 1 + dispersion * means
        step = solve(means * (1 + dispersion * deaths) / inflation**2, transposed @ ((deaths - means) / inflation))
        change = design @ step
        coefficients = coefficients + step * _uphill(_family(dispersion), deaths, means, change)
        means, previous = np.exp(design @ coefficients + offset), dispersion
        dispersion = _dispersion(deaths, means)
        is_settled = np.abs(change).max() < _TOLERANCE and abs(dispersion - previous) <= 1e-5 * dispersion + 1e-9
        if round_number and is_settled:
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


def _dispersion(deaths: np.ndarray, means: np.ndarray) -> float:
    """The dispersion that maximises the likelihood at these means; 0 on the Poisson bound."""

    def slope(log_dispersion: float) -> float:
        size = np.exp(-log_dispersion)
        terms = special.digamma(deaths + size) - special.digamma(size) - np.log1p(means / size)
        return float(-(size**2) * (terms + (means - deaths) / (size + means)).sum())

    # The slope at the bound itself is half the sum below, and stays exact where digamma loses digits.
    low, high = np.log(_LOWEST_DISPERSION), np.log(_HIGHEST_DISPERSION)
    if ((deaths - means) ** 2 - deaths).sum() <= 0:
        return 0.0
    while high > low and slope(high - 2) < 0:
        high -= 2
    return float(np.exp(optimize.brentq(slope, high - 2, high, xtol=1e-9))) if high > low else 0.0
