"""The design matrices of the PGW regressions, and rules for what they can identify."""

import numpy as np
import pandas as pd
from scipy import linalg, optimize, sparse

# Terms besides age + place + lung rate x age.
MODELS = {
    "fenelon_preston": ("time",),
    "preston_glei_wilmoth": ("period", "place_x_time", "lung_x_time"),
    "rostron": ("period", "place_x_time", "age_x_time", "lung_x_time"),
    "lariscy": ("period", "age_x_period", "lung_x_time"),
}
_TOLERANCE = 1e-10


def matrix(cells: pd.DataFrame, model: str) -> sparse.csr_array:
    """Columns for every level of every term; the last ones are the lung rate at each age, youngest first.

    Time is zero at the last period, so those last coefficients are the slopes at that period. The matrix
    is sparse, so that its cost grows with the cells and not with cells times places.
    """
    time = (cells["year"] - cells["year"].max()).to_numpy(float)
    lung = cells["lung_rate_per_1000"].to_numpy(float)
    age, place, period = (pd.factorize(cells[name], sort=True)[0] for name in ("age_start", "geo", "year"))
    one, single = np.ones(len(cells)), np.zeros(len(cells), int)
    # Each term is a value in the column of the cell's level.
    terms = {
        "time": (single, time),
        "period": (period, one),
        "place_x_time": (place, time),
        "age_x_time": (age, time),
        "age_x_period": (age * (period.max() + 1) + period, one),
        "lung_x_time": (single, lung * time),
    }
    chosen = [(age, one), (place, one), *(terms[name] for name in MODELS[model]), (age, lung)]
    rows = np.arange(len(cells))
    return sparse.hstack([sparse.csr_array((values, (rows, levels))) for levels, values in chosen], format="csr")


def _scaled_gram(design: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    gram = (design.T @ design).toarray()
    norms = np.sqrt(np.diag(gram))
    norms = np.where(norms > 0, norms, 1)
    return gram / np.outer(norms, norms), norms


def _null_space(gram: np.ndarray) -> np.ndarray:
    # The default driver can return wrong vectors where many eigenvalues are zero.
    values, vectors = linalg.eigh(gram, driver="evd")
    return vectors[:, values < _TOLERANCE]


def independent_columns(design: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Masks of the columns to fit, and of those whose coefficient the data identify.

    A column is dropped when those before it already span it. A coefficient is identified when no
    combination of columns that sums to zero involves its column.
    """
    gram, _ = _scaled_gram(design)
    is_identified = np.abs(_null_space(gram)).max(axis=1, initial=0) < 1e-6
    # A Cholesky factorization that passes over the columns with nothing left to add.
    factor = np.zeros_like(gram)
    for index in range(len(gram)):
        rest = gram[index:, index] - factor[index:, :index] @ factor[index, :index]
        if rest[0] > _TOLERANCE:
            factor[index:, index] = rest / np.sqrt(rest[0])
    is_kept = np.diag(factor) > 0
    return is_kept, is_identified & is_kept


def separated_cells(design: sparse.csr_array, deaths: np.ndarray) -> np.ndarray:
    """Cells with no deaths that the model can fit exactly by sending a coefficient to minus infinity.

    A place or an age with no deaths at all is the usual case. Such cells carry no information, and
    with them the likelihood has no maximum. They are those that some direction lowers while it leaves
    the cells with deaths as they are and raises no other.
    """
    is_zero, separated = deaths == 0, np.zeros(len(deaths), bool)
    if not is_zero.any():
        return separated
    gram, norms = _scaled_gram(design[~is_zero])
    moves = design[is_zero] @ (_null_space(gram) / norms[:, None])
    remaining = np.flatnonzero(is_zero)
    while (lowered := _lowered(moves)).any():
        separated[remaining[lowered]] = True
        remaining, moves = remaining[~lowered], moves[~lowered]
    return separated


def _lowered(moves: np.ndarray) -> np.ndarray:
    """The rows that one combination of the columns makes negative, while it makes none positive."""
    basis, sizes, _ = np.linalg.svd(moves, full_matrices=False)
    basis = basis[:, sizes > 1e-7]
    if not basis.size:
        return np.zeros(len(moves), bool)
    # Without a little slack above zero, rounding error would act as a constraint.
    solution = optimize.milp(
        basis.sum(axis=0), constraints=optimize.LinearConstraint(basis, -1, 1e-6), bounds=optimize.Bounds()
    )
    return basis @ solution.x < -1e-2 if solution.success else np.zeros(len(moves), bool)
