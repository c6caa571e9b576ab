"""Negative binomial (NB2) regression by maximum likelihood: variance = mean + dispersion x mean^2."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize, special
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM

_LOWEST_DISPERSION, _HIGHEST_DISPERSION = 1e-7, 1e4
_MAX_ROUNDS = 200
_TOLERANCE = 1e-8


@dataclass
class Fit:
    coefficients: np.ndarray
    covariance: np.ndarray
    dispersion: float
    log_likelihood: float


def fit(design: np.ndarray, deaths: np.ndarray, offset: np.ndarray) -> Fit | None:
    """The fit, or None where it does not converge. `design` must have full rank.

    A Newton step of the GLM alternates with a search for the dispersion alone, because a joint search
    does not converge on these designs. At a dispersion of 0 the model is Poisson. The covariance is the
    inverse of the expected information at the fitted dispersion, as in R's `MASS::glm.nb`.
    """
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            return _alternate(GLM(deaths, design, families.Poisson(), offset=offset, hasconst=True))
        except (linalg.LinAlgError, ValueError):
            return None


def _alternate(model: GLM) -> Fit | None:
    deaths, design = model.endog, model.exog
    weighted = design.T * (deaths + 0.5)
    coefficients = linalg.solve(weighted @ design, weighted @ (np.log(deaths + 0.5) - model.offset))
    dispersion = 0.0
    for round_number in range(_MAX_ROUNDS):
        means = model.predict(coefficients)
        curvature = means * (1 + dispersion * deaths) / (1 + dispersion * means) ** 2
        observed = linalg.cho_factor((design.T * curvature) @ design)
        step = _uphill(model, coefficients, linalg.cho_solve(observed, model.score(coefficients, scale=1)))
        coefficients = coefficients + step
        previous, change = dispersion, np.abs(design @ step).max()
        dispersion = _dispersion(deaths, model.predict(coefficients))
        model.family = families.NegativeBinomial(alpha=dispersion) if dispersion else families.Poisson()
        if round_number and change < _TOLERANCE and abs(dispersion - previous) <= 1e-5 * dispersion + 1e-9:
            expected = linalg.cho_factor((design.T * (means / (1 + dispersion * means))) @ design)
            covariance = linalg.cho_solve(expected, np.eye(len(coefficients)))
            return Fit(coefficients, covariance, dispersion, float(model.loglike(coefficients, scale=1)))
    return None


def _uphill(model: GLM, coefficients: np.ndarray, step: np.ndarray) -> np.ndarray:
    """Halve a long step until it raises the likelihood."""
    while np.abs(model.exog @ step).max() > 0.1 and not (
        model.loglike(coefficients + step, scale=1) >= model.loglike(coefficients, scale=1)
    ):
        step = step / 2
    return step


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
