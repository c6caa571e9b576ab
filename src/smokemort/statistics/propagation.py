"""Variances by the delta method, for any weighted sum of the cells' deaths and attributable deaths.

`effects` says how far one standard error of each uncertain parameter moves each cell. `loadings` writes a parameter
as a sum of independent sources, and a parameter that it does not list is a source itself. A sum's variance is then
the sum, over sources, of its squared change. Inputs come sorted, so that every run adds in the same order.

A matrix of changes has a row for each sum and a column for each source. Its entries are complex numbers, so that
one product carries the change in attributable deaths (the real part) and that in deaths (the imaginary part).
"""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute
from scipy import sparse

from smokemort.statistics import error_kinds

SCHEMA = pa.schema(
    {"result": pa.string(), "id": pa.int64(), "total_id": pa.int32(), "interval_covers": pa.string()}
    | dict.fromkeys(("variance", "chance_variance", "jackknife_variance"), pa.float64())
    | dict.fromkeys(("deaths_variance", "covariance"), pa.float64())
)
# Two numbers make one key, in which the second is under these.
_AGES, _TOTALS = 1000, 1 << 20


def variances(
    effects: pd.DataFrame,
    loadings: pd.DataFrame,
    totals: pd.DataFrame,
    bands: pd.DataFrame,
    terms: pd.DataFrame,
    weights: pd.DataFrame,
) -> pa.Table:
    """A row for each total of an estimate (`one sex`) and of a pair (`both sexes`), for each result in `terms`, and
    for each loss in `weights`, by cause and for all causes.

    effects:  study_id, age_start, cause_id, parameter, kind, attributable_change, deaths_change
    loadings: parameter, source, kind, loading, and own_loading for a place's own estimate where that differs
    totals:   cause_id, total_id, grouped_by; a cause counts toward each of its totals
    bands:    estimate_id, pair_id, band_start, study_id, age_start, is_own
    terms:    result, id, estimate_id, band_start, per_attributable_death, per_death, and is_pooled where the estimate
              is added to those of other places
    weights:  study_id, age_start, and a column for each loss with its size for one death
    """
    if effects.empty:
        return SCHEMA.empty_table()
    parameter, parameters = pd.factorize(effects["parameter"])
    sources, kinds = _sources(pd.Index(parameters), effects["kind"].to_numpy(), parameter, loadings)

    change = (effects["attributable_change"] + 1j * effects["deaths_change"]).to_numpy()

    def changes(keys: np.ndarray, change: np.ndarray = change) -> tuple[sparse.csr_array, pd.Index]:
        """The effects added up by key. The rows are repeated for each way of loading the sources."""
        row, distinct = pd.factorize(keys)
        matrix = _matrix(change, row, parameter, (len(distinct), len(parameters)))
        return sparse.vstack([matrix @ each for each in sources], format="csr"), pd.Index(distinct)

    study = effects["study_id"].to_numpy(np.int64)
    bands = bands.assign(copy=bands["is_own"] * (len(sources) - 1))
    causes = int(totals["cause_id"].max()) + 1
    by_cause, by_age = study * causes + effects["cause_id"].to_numpy(), study * _AGES + effects["age_start"].to_numpy()
    sums, keys = changes(by_cause)
    by_estimate, ids, pair_ids = _totals(keys, sums.shape[0], causes, totals, bands)
    sums = by_estimate @ sums
    pair, pairs = pd.factorize(pair_ids)
    by_pair = _matrix(1, pair, np.arange(len(pair)), (len(pairs), len(pair))) @ sums
    tables = [_of_totals("one sex", ids, sums, kinds), _of_totals("both sexes", pairs, by_pair, kinds)]
    tables.append(_weighted_sums(*changes(by_age), bands, terms, kinds))

    is_wanted = np.isin(ids % _TOTALS, totals.loc[totals["grouped_by"].isin(["cause", "all causes"]), "total_id"])
    weights = weights.set_index(weights["study_id"].astype(np.int64) * _AGES + weights["age_start"])
    losses = weights.drop(columns=["study_id", "age_start"]).dropna(axis=1, how="all").reindex(by_age).fillna(0)
    for loss in losses:
        sums = by_estimate[is_wanted] @ changes(by_cause, change.real * losses[loss].to_numpy(float))[0]
        tables.append(_of_totals(loss, ids[is_wanted], sums, kinds))
    return pa.concat_tables(tables)


def _matrix(values: object, rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    matrix = sparse.csr_array((np.broadcast_to(np.asarray(values, complex), len(rows)), (rows, columns)), shape)
    matrix.eliminate_zeros()
    return matrix


def _sources(
    parameters: pd.Index, row_kinds: np.ndarray, rows: np.ndarray, loadings: pd.DataFrame
) -> tuple[list[sparse.csr_array], np.ndarray]:
    """Parameters by sources: for sums of places, and for a place itself if that differs. And each source's kind."""
    loaded = parameters.get_indexer(loadings["parameter"])
    loadings, loaded = loadings[loaded >= 0], loaded[loaded >= 0]
    alone = np.flatnonzero(np.bincount(loaded, minlength=len(parameters)) == 0)
    column, sources = pd.factorize(np.concatenate([parameters[alone], loadings["source"].to_numpy(np.uint64)]))
    parameter_kinds, kinds = np.zeros(len(parameters), int), np.zeros(len(sources), int)
    parameter_kinds[rows] = row_kinds
    kinds[column] = np.concatenate([parameter_kinds[alone], loadings["kind"]])
    ways = ["loading"] if loadings["own_loading"].equals(loadings["loading"]) else ["loading", "own_loading"]
    row, shape = np.concatenate([alone, loaded]), (len(parameters), len(sources))
    return [_matrix(np.concatenate([np.ones(len(alone)), loadings[way]]), row, column, shape) for way in ways], kinds


def _totals(
    keys: pd.Index, height: int, causes: int, totals: pd.DataFrame, bands: pd.DataFrame
) -> tuple[sparse.csr_array, np.ndarray, np.ndarray]:
    """The matrix that adds changes by study and cause into each estimate's totals, and those totals' keys and pairs."""
    rows = pd.DataFrame({"row": np.arange(len(keys)), "study_id": keys // causes, "cause_id": keys % causes})
    parts = bands[["estimate_id", "pair_id", "study_id", "copy"]].drop_duplicates()
    links = rows.merge(totals[["cause_id", "total_id"]]).merge(parts)
    row, ids = pd.factorize(links["estimate_id"].to_numpy(np.int64) * _TOTALS + links["total_id"].to_numpy())
    pairs = np.zeros(len(ids), np.int64)
    pairs[row] = links["pair_id"].to_numpy(np.int64) * _TOTALS + links["total_id"].to_numpy()
    return _matrix(1, row, links["row"] + links["copy"] * len(keys), (len(ids), height)), ids, pairs


def _of_totals(result: str, keys: np.ndarray, sums: sparse.csr_array, kinds: np.ndarray) -> pa.Table:
    return _table(result, keys // _TOTALS, pa.array(keys % _TOTALS), sums, kinds)


def _weighted_sums(
    changes: sparse.csr_array, keys: pd.Index, bands: pd.DataFrame, terms: pd.DataFrame, kinds: np.ndarray
) -> pa.Table:
    cell = keys.get_indexer(bands["study_id"].to_numpy(np.int64) * _AGES + bands["age_start"].to_numpy())
    bands, cell = bands[cell >= 0], cell[cell >= 0]
    row, distinct = pd.factorize(bands["estimate_id"] * _AGES + bands["band_start"])
    band = distinct.get_indexer(terms["estimate_id"] * _AGES + terms["band_start"])
    terms, band = terms[band >= 0], band[band >= 0]
    shape = (len(distinct), changes.shape[0])
    picks = _matrix(1, row, cell + bands["copy"].to_numpy() * len(keys), shape)
    if bands["copy"].any() and terms["is_pooled"].any():
        picks = sparse.vstack([picks, _matrix(1, row, cell, shape)], format="csr")
        band = band + terms["is_pooled"].to_numpy() * len(distinct)
    by_band = picks @ changes
    tables = [SCHEMA.empty_table()]
    for result, at in terms.groupby("result").indices.items():
        own = terms.iloc[at]
        row, ids = pd.factorize(own["id"])
        # The real part of (a - bi)(x + yi) is ax + by.
        weights = own["per_attributable_death"] - 1j * own["per_death"]
        sums = _matrix(weights, row, band[at], (len(ids), picks.shape[0])) @ by_band
        sums.data.imag = 0
        tables.append(_table(result, ids.to_numpy(), pa.nulls(len(ids)), sums, kinds))
    return pa.concat_tables(tables)


def _table(result: str, ids: np.ndarray, totals: pa.Array, sums: sparse.csr_array, kinds: np.ndarray) -> pa.Table:
    def by_source(values: np.ndarray) -> sparse.csr_array:
        return sparse.csr_array((values, sums.indices, sums.indptr), sums.shape)

    attributable, deaths = sums.data.real, sums.data.imag
    squares = by_source(attributable**2)
    by_kind = {
        kind: squares @ (kinds == number).astype(float) if (kinds == number).any() else np.zeros(len(ids))
        for kind, number in error_kinds.NUMBERS.items()
    }
    ones = np.ones(len(kinds))
    columns = [
        pa.repeat(result, len(ids)),
        ids,
        totals,
        _covered(by_kind),
        sum(by_kind.values()),
        by_kind["chance"],
        by_kind["jackknife"],
        by_source(deaths**2) @ ones,
        by_source(attributable * deaths) @ ones,
    ]
    return pa.table(columns, SCHEMA.names).cast(SCHEMA)


def _covered(by_kind: dict[str, np.ndarray]) -> pa.Array:
    """For each sum, the kinds of error that add to its variance, in words. Chance is always named."""
    named = [
        pyarrow.compute.if_else((variance > 0) | (kind == "chance"), error_kinds.KINDS[kind], None)
        for kind, variance in by_kind.items()
    ]
    return pyarrow.compute.binary_join_element_wise(*named, ", ", null_handling="skip")
