"""The methods, as each one's folder describes it: under `meta` of the model NAME_fractions in its _models.yml."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from smokemort import project

# What the shared models need to know of a method. Each is a column of `analysis_settings`, so that they never name one.
TRAITS = (
    # Other causes follow the lung cancer rate of the very cell, by published or fitted coefficients.
    "uses_coefficients",
    # Lung cancer's fraction is the excess of its rate over never smokers', whatever the cause list or the risks say.
    "takes_lung_cancer_from_its_rate",
    # It gives no estimate unless the files can count every cause of its list.
    "needs_every_cause",
    # Its exposure is a survey's share of smokers, with published risks.
    "uses_prevalence",
    # Its risks are fitted to people followed for death.
    "fits_risks",
    # The user may give its measure of exposure directly, as `reference`.
    "takes_supplied_ratios",
)


@dataclass(frozen=True)
class Method:
    # As in "the ... method".
    title: str
    # The keys of an analysis that this method takes, beside those that all do.
    settings: list[str]
    defaults: dict[str, Any]
    # Those of `TRAITS` that it has.
    traits: list[str]
    # The settings that `sensitivity` changes, one at a time.
    varied: list[str]

    def __post_init__(self) -> None:
        if unknown := set(self.traits) - set(TRAITS):
            raise ValueError(f"The {self.title} method has the unknown trait {min(unknown)}")

    @property
    def uses_lung_rate(self) -> bool:
        return "lung_rates" in self.settings


def _described(folder: Path) -> Method:
    text = (folder / "_models.yml").read_text(encoding="utf-8")
    models = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))["models"]
    return next(Method(**model["config"]["meta"]) for model in models if model["name"] == f"{folder.name}_fractions")


METHODS = {folder.name: _described(folder) for folder in project.method_folders()}
