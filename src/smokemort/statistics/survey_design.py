"""The design-based covariance of totals, for PSUs drawn with replacement within strata (Binder 1983)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

_PSUS_AT_ONCE = 100_000


@dataclass
class Design:
    # The stratum of each PSU that has people in the analysis, numbered from 0.
    strata: np.ndarray
    # How many PSUs each stratum has in the whole survey.
    sizes: np.ndarray

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.strata) - len(self.sizes)

    def covariance(self, residuals: list[sparse.csr_array], influences: list[np.ndarray]) -> np.ndarray:
        """The sum over strata of n / (n - 1) times the squares of the PSUs' scores about the stratum's mean.

        Each fit has `residuals` (PSUs by cells) and `influences` (cells by parameters), whose product is its scores.
        A stratum with one PSU is taken about the mean of all, which is zero. That errs on the high side.
        """
        width = sum(each.shape[1] for each in influences)
        scale = self.sizes / np.maximum(self.sizes - 1, 1)
        squares, totals = np.zeros((width, width)), np.zeros((len(self.sizes), width))
        for start in range(0, len(self.strata), _PSUS_AT_ONCE):
            part = slice(start, start + _PSUS_AT_ONCE)
            scores = np.hstack([left[part] @ right for left, right in zip(residuals, influences, strict=True)])
            strata = self.strata[part]
            squares += scores.T @ (scores * scale[strata, None])
            members = (np.ones(len(strata)), (strata, np.arange(len(strata))))
            totals += sparse.csr_array(members, (len(self.sizes), len(strata))) @ scores
        centring = np.where(self.sizes > 1, scale / self.sizes, 0)
        covariance: np.ndarray = squares - totals.T @ (totals * centring[:, None])
        return covariance


def of(rows: pd.DataFrame) -> tuple[np.ndarray, Design]:
    """The number of each row's PSU, and the design, from the columns psu_id, stratum_id and stratum_psus."""
    psu, distinct = pd.factorize(rows["psu_id"])
    row = np.zeros(len(distinct), int)
    row[psu] = np.arange(len(psu))
    strata, distinct = pd.factorize(rows["stratum_id"].to_numpy()[row])
    sizes = np.zeros(len(distinct))
    sizes[strata] = rows["stratum_psus"].to_numpy()[row]
    return psu, Design(strata, sizes)


def loadings(covariance: np.ndarray) -> np.ndarray:
    """The symmetric square root: each row writes a parameter as a sum of independent sources."""
    variances, axes = np.linalg.eigh(covariance)
    root: np.ndarray = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    return root
