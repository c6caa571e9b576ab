"""The design matrices of the PGW regressions, and rules for what they can identify."""

import numpy as np
import pandas as pd
from scipy import linalg, optimize

# Terms besides age + place + lung rate x age.
MODELS = {
    "fenelon_preston": ("time",),
    "preston_glei_wilmoth": ("period", "place_x_time", "lung_x_time"),
    "rostron": ("period", "place_x_time", "age_x_time", "lung_x_time"),
    "lariscy": ("period", "age_x_period", "lung_x_time"),
}
_TOLERANCE = 1e-10


def matrix(cells: pd.DataFrame, model: str) -> np.ndarray:
    """Columns for every level of every term; the last ones are the lung rate at each age, youngest first.

    Time is zero at the last period, so those last coefficients are the slopes at that period.
    """
    time = (cells["year"] - cells["year"].max()).to_numpy(float)[:, None]
    lung = cells["lung_rate_per_1000"].to_numpy(float)[:, None]
    age, place, period = (_dummies(cells[name]) for name in ("age_start", "geo", "year"))
    terms = {
        "time": lambda: time,
        "period": lambda: period,
        "place_x_time": lambda: place * time,
        "age_x_time": lambda: age * time,
        "age_x_period": lambda: (age[:, :, None] * period[:, None, :]).reshape(len(cells), -1),
        "lung_x_time": lambda: lung * time,
    }
    return np.hstack([age, place, *(terms[name]() for name in MODELS[model]), age * lung])


def _dummies(values: pd.Series) -> np.ndarray:
    ids, levels = pd.factorize(values, sort=True)
    return (ids[:, None] == np.arange(len(levels))).astype(float)


def _scaled_gram(design: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    gram = design.T @ design
    norms = np.sqrt(np.diag(gram))
    norms = np.where(norms > 0, norms, 1)
    return gram / np.outer(norms, norms), norms


def _null_space(gram: np.ndarray) -> np.ndarray:
    values, vectors = linalg.eigh(gram)
    return vectors[:, values < _TOLERANCE]


def independent_columns(design: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Masks of the columns to fit, and of those whose coefficient the data identify.

    A column is dropped when those before it already span it. A coefficient is identified when no
    combination of columns that sums to zero involves its column.
    """
    gram, _ = _scaled_gram(design)
    is_identified = np.abs(_null_space(gram)).max(axis=1, initial=0) < 1e-6
    is_kept = np.zeros(len(gram), bool)
    for index in range(len(gram)):
        if (pivot := gram[index, index]) > _TOLERANCE:
            is_kept[index] = True
            rest = gram[index:, index].copy()
            gram[index:, index:] -= np.outer(rest, rest) / pivot
    return is_kept, is_identified & is_kept


def separated_cells(design: np.ndarray, deaths: np.ndarray) -> np.ndarray:
    """Cells with no deaths that the model can fit exactly by sending a coefficient to minus infinity.

    A place or an age with no deaths at all is the usual case. Such cells carry no information, and
    with them the likelihood has no maximum. They are those that some direction lowers while it leaves
    the cells with deaths as they are and raises no other.
    """
    is_zero, separated = deaths == 0, np.zeros(len(deaths), bool)
    if not is_zero.any():
        return separated
    gram, norms = _scaled_gram(design[~is_zero])
    moves = (design[is_zero] / norms) @ _null_space(gram)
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
