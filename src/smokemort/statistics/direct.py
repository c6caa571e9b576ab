"""Relative risks from people followed for death (Lariscy, Hummer and Rogers 2018).

For each sex, a weighted Poisson regression: log rate = five-year age + current and former smoking within each band
of ages + covariates. It is fitted on the sums in each cell, which gives the same estimates as a fit on people.
"""

import json
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse
from statsmodels.genmod.families import Poisson
from statsmodels.genmod.generalized_linear_model import GLM

from smokemort.readers.parsed import OPEN_AGE
from smokemort.statistics import survey_design
from smokemort.statistics.direct_table import SCHEMA, SMOKERS
from smokemort.statistics.survey_design import Design

BANDS = np.array([35, 55, 65, 75])
OLDEST_GROUP = 80
# Deaths among each of never, former and current smokers: for a band to have risks, and for them to be reliable.
FEWEST_DEATHS, RELIABLE_DEATHS = 5, 20
RELIABLE_FREEDOM = 8
_MOST_UNKNOWN_CAUSES = 0.05
_LARGEST_LOG_RISK = 8


class _UnfitError(Exception):
    """Why a regression has no result."""


@dataclass
class _Fit:
    """The bands that have risks, and their log risks, current before former in each."""

    rows: list[dict[str, Any]]
    log_risks: np.ndarray
    residuals: sparse.csr_array
    influence: np.ndarray


def fit_all(analyses: pd.DataFrame, profiles: pd.DataFrame, follow_up: pd.DataFrame) -> pa.Table:
    """A row for each analysis, subgroup, sex, cause and band, with its risks or the reason that it has none.

    analyses:  dataset, analysis, adjust_for, subgroups, by_cause, withhold_below
    profiles:  profile_id, dataset, subgroup, sex, smoking, covariates (as JSON)
    follow_up: profile_id, age_start, stratum_id, psu_id, stratum_psus, is_lung, is_unknown, deaths, weighted_deaths,
               weighted_years; sorted, so that every run adds in the same order
    """
    rows: list[dict[str, Any]] = []
    for analysis in analyses.to_dict("records"):
        wanted = [name.lower() for name in analysis["subgroups"]]
        for subgroup, own in profiles[profiles["dataset"] == analysis["dataset"]].groupby("subgroup"):
            if not wanted or subgroup.lower() in wanted:
                keys = {"dataset": analysis["dataset"], "analysis": analysis["analysis"], "subgroup": subgroup}
                rows += [keys | row for row in _fit_subgroup(analysis, own, follow_up)]
    return pa.Table.from_pylist(rows, SCHEMA)


def _fit_subgroup(analysis: dict[str, Any], profiles: pd.DataFrame, follow_up: pd.DataFrame) -> list[dict[str, Any]]:
    position = pd.Index(profiles["profile_id"]).get_indexer(follow_up["profile_id"])
    if not (is_own := position >= 0).any():
        return []
    spells = follow_up if is_own.all() else follow_up[is_own]
    cells, cell = _cells(profiles, list(analysis["adjust_for"]), position[is_own], spells["age_start"].to_numpy())
    psu, design = survey_design.of(spells)

    def by_psu(values: pd.Series) -> sparse.csr_array:
        held = values.to_numpy() != 0
        return sparse.csr_array(
            (values.to_numpy(float)[held], (psu[held], cell[held])), (len(design.strata), len(cells))
        )

    years, fewest = by_psu(spells["weighted_years"]), max(FEWEST_DEATHS, analysis["withhold_below"])
    is_lung, obstacle = spells["is_lung"], _obstacle(analysis, spells, design)
    rows, fits = [], []
    for cause, counts in (
        {"lung_cancer": is_lung, "other_causes": ~is_lung} if analysis["by_cause"] else {"all_causes": True}
    ).items():
        deaths = by_psu(spells["weighted_deaths"] * counts)
        observed = np.bincount(cell, spells["deaths"] * counts, len(cells))
        summed = cells.assign(observed=observed, deaths=deaths.sum(axis=0), years=years.sum(axis=0))
        for sex, own in summed.groupby("sex"):
            flags = {"has_lone_psu": (design.sizes == 1).any(), "has_unknown_covariates": not own["is_known"].all()}
            bands = [flags | band | {"sex": sex, "cause": cause} for band in _bands(own, fewest)]
            rows += bands
            try:
                if obstacle:
                    raise _UnfitError(obstacle)
                if wanted := [band for band in bands if band["reason"] is None]:
                    fits.append(_fit(own[own["is_known"]], wanted, deaths, years))
            except _UnfitError as problem:
                for band in bands:
                    band["reason"] = str(problem)
    if fits:
        _add_risks(fits, design)
    return rows


def _cells(
    profiles: pd.DataFrame, adjust_for: list[str], position: np.ndarray, ages: np.ndarray
) -> tuple[pd.DataFrame, np.ndarray]:
    """The distinct combinations of the regression's terms, and the one that each row of follow-up falls in."""
    answers = [json.loads(text) for text in profiles["covariates"]] if adjust_for else []
    terms = profiles[["sex", "smoking"]].assign(
        **{f"covariate_{n}": [each.get(name) for each in answers] for n, name in enumerate(adjust_for)}
    )
    kind = terms.groupby(list(terms), dropna=False).ngroup().to_numpy()
    cell, keys = pd.factorize(kind[position] * 100 + np.minimum(ages, OLDEST_GROUP), sort=True)
    cells = terms.iloc[np.unique(kind, return_index=True)[1][keys // 100]].reset_index(drop=True)
    band = BANDS[np.searchsorted(BANDS, keys % 100, "right") - 1]
    return cells.assign(is_known=cells.notna().all(axis=1), age=keys % 100, band=band), cell


def _obstacle(analysis: dict[str, Any], spells: pd.DataFrame, design: Design) -> str | None:
    if len(design.strata) < 2:
        return "all the people are in one PSU, which gives no standard errors. Remove the column `psu`"
    if analysis["by_cause"] and not spells["is_lung"].any():
        return "the records name no deaths from lung cancer. Remove `causes`"
    if (
        analysis["by_cause"]
        and spells["deaths"][spells["is_unknown"]].sum() > _MOST_UNKNOWN_CAUSES * spells["deaths"].sum()
    ):
        return f"over {_MOST_UNKNOWN_CAUSES:.0%} of the records' deaths have no cause. Fill them in, or remove `causes`"
    return None


def _bands(cells: pd.DataFrame, fewest: int) -> Iterator[dict[str, Any]]:
    """Each band, narrowed to the ages at which somebody was followed."""
    for band, own in cells.groupby("band"):
        deaths = own[own["is_known"]].groupby("smoking")["observed"].sum().reindex(["never", *SMOKERS], fill_value=0)
        too_few = f"never, former or current smokers have fewer than {fewest} deaths. Add more records"
        yield {
            "band": band,
            "age_start": own["age"].min(),
            "age_end": OPEN_AGE if own["age"].max() == OLDEST_GROUP else own["age"].max() + 4,
            "deaths": int(deaths.sum()),
            "fewest_deaths": int(deaths.min()),
            "is_reliable": False,
            "reason": too_few if deaths.min() < fewest else None,
        }


def _fit(cells: pd.DataFrame, bands: list[dict[str, Any]], deaths: sparse.csr_array, years: sparse.csr_array) -> _Fit:
    factors = ["age", *cells.filter(like="covariate_")]
    # A category without deaths has a fitted rate of zero, and then tells nothing about the other terms.
    for category in (*factors, ["band", "smoking"]):
        cells = cells[cells.groupby(category)["observed"].transform("sum") > 0]
    wanted = [(band["band"], who) for band in bands for who in SMOKERS]
    others = sorted(
        {(b, who) for b, who in zip(cells["band"], cells["smoking"], strict=True) if who in SMOKERS} - set(wanted)
    )
    smoking = [(cells["band"] == band) & (cells["smoking"] == who) for band, who in (*others, *wanted)]
    design = np.column_stack([*(pd.get_dummies(cells[name]) for name in factors), *smoking]).astype(float)
    is_kept = _independent(design)
    if not is_kept[-len(wanted) :].all():
        raise _UnfitError("smoking cannot be told apart from age and `adjust_for`. Adjust for fewer columns")
    design = design[:, is_kept]
    with warnings.catch_warnings(action="ignore"):
        model = GLM(cells["deaths"].to_numpy(), design, Poisson(), exposure=cells["years"].to_numpy())
        result = model.fit(tol=1e-9)
    log_risks = result.params[-len(wanted) :]
    if not result.converged or not (np.abs(log_risks) < _LARGEST_LOG_RISK).all():
        raise _UnfitError("the regression did not converge. Adjust for fewer columns, or add more records")
    bread = np.linalg.inv(design.T @ (design * result.mu[:, None]))
    rates, used = sparse.diags_array(result.mu / cells["years"].to_numpy()), cells.index.to_numpy()
    residuals = sparse.csr_array(deaths[:, used] - years[:, used] @ rates)
    return _Fit(bands, log_risks, residuals, design @ bread[:, -len(wanted) :])


def _independent(design: np.ndarray) -> np.ndarray:
    """Whether each column adds to those before it."""
    rest, is_kept = design.T @ design, np.zeros(design.shape[1], bool)
    for column in range(len(rest)):
        if rest[column, column] > 1e-6:
            is_kept[column] = True
            rest = rest - np.outer(rest[column], rest[column]) / rest[column, column]
    return is_kept


def _add_risks(fits: list[_Fit], design: Design) -> None:
    """The sexes and causes share their PSUs, so they have one covariance."""
    covariance = design.covariance([fit.residuals for fit in fits], [fit.influence for fit in fits])
    estimates = zip(np.concatenate([fit.log_risks for fit in fits]), survey_design.loadings(covariance), strict=True)
    for row in (row for fit in fits for row in fit.rows):
        row["is_reliable"] = row["fewest_deaths"] >= RELIABLE_DEATHS and design.degrees_of_freedom >= RELIABLE_FREEDOM
        for who in SMOKERS:
            log_risk, loading = next(estimates)
            row[f"{who}_risk"], row[f"{who}_loadings"] = np.exp(log_risk), loading
            row[f"{who}_log_std_error"] = np.linalg.norm(loading)
