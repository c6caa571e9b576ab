"""One row per dataset and Great Expectations check."""

from collections import defaultdict
from typing import Any

import pandas as pd

from smokemort.warehouse import quality


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    suites = defaultdict(list)
    for cases in (
        dbt.ref("quality_counts"),
        dbt.ref("quality_inputs"),
        dbt.ref("quality_methods"),
        dbt.ref("quality_results"),
    ):
        for (name,) in cases.project("suite").distinct().fetchall():
            suites[name].append(cases.filter(f"suite = '{name}'").df())
    return quality.validate({name: pd.concat(frames) for name, frames in sorted(suites.items())})
