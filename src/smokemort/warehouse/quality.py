"""Run the Great Expectations suites in `expectations/` and report each check for each dataset."""

import json
import os
from collections.abc import Iterator
from typing import Any

import pandas as pd
import pyarrow as pa

from smokemort import project

# Read when the library is imported.
os.environ["GX_ANALYTICS_ENABLED"] = "false"

import great_expectations as gx
from great_expectations.data_context.types import base

SCHEMA = pa.schema(
    dict.fromkeys(("dataset", "check_name", "severity"), pa.string())
    | {"passed": pa.bool_(), "rows_checked": pa.int64(), "rows_failed": pa.int64()}
    | dict.fromkeys(("examples", "description", "message"), pa.string())
)
_EXAMPLES = 3


def validate(frames: dict[str, pd.DataFrame]) -> pa.Table:
    """Check each frame against the suite of its name. Frames have `dataset` and `subject` columns."""
    config = base.DataContextConfig(
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
    )
    context = gx.get_context(config, mode="ephemeral")
    source = context.data_sources.add_pandas("smokemort")
    rows: list[dict[str, Any]] = []
    for name, frame in frames.items():
        if frame.empty:
            continue
        frame = frame.sort_values(["dataset", "subject"], ignore_index=True)
        definition = json.loads((project.ROOT / "expectations" / f"{name}.json").read_text(encoding="utf-8"))
        asset = source.add_dataframe_asset(name).add_batch_definition_whole_dataframe(name)
        outcome = asset.get_batch({"dataframe": frame}).validate(
            gx.ExpectationSuite(**definition),
            result_format={"result_format": "COMPLETE", "partial_unexpected_count": 0},
        )
        rows += [row for result in outcome.results for row in _by_dataset(frame, result)]
    return pa.Table.from_pylist(rows, SCHEMA)


def _by_dataset(frame: pd.DataFrame, result: Any) -> Iterator[dict[str, Any]]:
    expectation = result.expectation_config
    if "unexpected_index_list" not in result.result:
        raise RuntimeError(f"The check {expectation.meta['check']} could not run: {result.exception_info}")
    failures = frame.loc[result.result["unexpected_index_list"]]
    column = expectation.kwargs["column"]
    failures = failures.sort_values(column, ascending="min_value" in expectation.kwargs, kind="stable")
    for dataset, checked in frame.groupby("dataset")[column].count().items():
        failed = failures[failures["dataset"] == dataset]
        yield {
            "dataset": dataset,
            "check_name": expectation.meta["check"],
            "severity": expectation.meta["severity"],
            "passed": failed.empty,
            "rows_checked": checked,
            "rows_failed": len(failed),
            "examples": "; ".join(failed["subject"].head(_EXAMPLES)) or None,
            "description": expectation.meta["description"],
            "message": None if failed.empty else _message(expectation.meta, failed["subject"], failed[column]),
        }


def _message(meta: dict[str, str], subjects: pd.Series, values: pd.Series) -> str:
    """What the check means, and its worst case, which comes first in `subjects` and `values`."""
    case = meta.get("worst", "{subject}").format(subject=subjects.iloc[0], value=values.iloc[0])
    lead = "It concerns" if len(subjects) == 1 else f"Of {len(subjects):,} cases, the worst is"
    return f"{meta['description']} {lead} {case}."
