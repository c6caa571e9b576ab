"""How the shares of smokers in one round of a survey err together, because they come from the same PSUs."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from smokemort.statistics import survey_design
from smokemort.statistics.direct_table import SMOKERS

SCHEMA = pa.schema(
    {"round_id": pa.uint64(), "share_id": pa.uint64(), "smokers": pa.string()}
    | {"factor": pa.int32(), "loading": pa.float64()}
)


def loadings(psus: pd.DataFrame) -> pa.Table:
    """From the summed weight of each round_id, share_id, PSU (psu_id, stratum_id, stratum_psus) and smoking status."""
    return pa.concat_tables([SCHEMA.empty_table(), *(_of_round(rows) for _, rows in psus.groupby("round_id"))])


def _of_round(rows: pd.DataFrame) -> pa.Table:
    psu, design = survey_design.of(rows)
    cell, share_ids = pd.factorize(rows["share_id"])
    weights = rows["weight"].to_numpy() / np.bincount(cell, rows["weight"])[cell]
    residuals = []
    for who in SMOKERS:
        smokes = (rows["smoking"] == who).to_numpy()
        scores = weights * (smokes - np.bincount(cell, weights * smokes)[cell])
        residuals.append(sparse.csr_array((scores, (psu, cell)), (len(design.strata), len(share_ids))))
    root = survey_design.loadings(design.covariance(residuals, [np.eye(len(share_ids))] * len(SMOKERS)))
    parameter, factor = np.divmod(np.arange(root.size), len(root))
    kind, share = np.divmod(parameter, len(share_ids))
    round_ids = np.full(root.size, rows["round_id"].iloc[0])
    columns = [round_ids, share_ids.to_numpy()[share], np.array(SMOKERS)[kind], factor, root.ravel()]
    return pa.table(columns, SCHEMA.names).cast(SCHEMA)
