"""The methods, as each one's folder describes it: under `meta` of the model NAME_fractions in its _models.yml."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from smokemort import project


@dataclass(frozen=True)
class Method:
    # As in "the ... method".
    title: str
    # The keys of an analysis that this method takes, beside those that all do.
    settings: list[str]
    defaults: dict[str, Any]

    @property
    def uses_lung_rate(self) -> bool:
        return "lung_rates" in self.settings


def _described(folder: Path) -> Method:
    text = (folder / "_models.yml").read_text(encoding="utf-8")
    models = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))["models"]
    return next(Method(**model["config"]["meta"]) for model in models if model["name"] == f"{folder.name}_fractions")


METHODS = {folder.name: _described(folder) for folder in project.method_folders()}
