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
    moves[np.abs(moves) < 1e-8] = 0
    can_move = moves.any(axis=1)
    if can_move.any():
        moves = moves[can_move] / np.abs(moves[can_move]).max(axis=1, keepdims=True)
        cells, directions = moves.shape
        solution = optimize.linprog(
            np.r_[np.zeros(directions), -np.ones(cells)],
            A_ub=sparse.hstack([sparse.csr_array(moves), sparse.eye_array(cells)]),
            b_ub=np.zeros(cells),
            bounds=[(-1e6, 1e6)] * directions + [(0, 1)] * cells,
        )
        if solution.success:
            separated[np.flatnonzero(is_zero)[can_move]] = solution.x[directions:] > 0.5
    return separated
