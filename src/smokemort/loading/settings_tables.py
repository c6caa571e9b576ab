"""A dataset's settings as tables, because dbt's Python models cannot see `vars`."""

from typing import Any

import pyarrow as pa

from smokemort.readers.parsed import Parsed
from smokemort.settings.dataset_file import DEFAULT_ANALYSES, Analysis, Scenario, Settings
from smokemort.settings.methods import METHODS, TRAITS

_TEXT, _INTEGER, _FLAG, _NAMES = pa.string(), pa.int32(), pa.bool_(), pa.list_(pa.string())
_NAMED = (
    "coefficients",
    "model",
    "causes",
    "never_smokers",
    "relative_risks",
    "reference",
    "standard_population",
)
_BESIDE_THE_DEATHS = {"standard_population", "sensitivity", "forecast"}

SCHEMAS = {
    "datasets": pa.schema(
        {"title": _TEXT, "is_synthetic": _FLAG, "country": _TEXT, "withhold_below": _INTEGER, "pooled_years": _INTEGER}
        | {"lead_analysis": _TEXT, "analysis_order": _NAMES, "productivity": _TEXT}
    ),
    "analyses": pa.schema(
        {"analysis": _TEXT, "method": _TEXT, "is_named": _FLAG, "subgroups": _NAMES, "excluded": _NAMES}
        | dict.fromkeys(("year_start", "year_end", "age_start", "age_end", "period_years", "lag_years"), _INTEGER)
        | dict.fromkeys((*_NAMED, "lung_rates", "settings"), _TEXT)
        | dict.fromkeys(("former_smokers", "adjust_old_ages", "sensitivity", "forecast", "uses_lung_rate"), _FLAG)
        | dict.fromkeys(("excess_risk_share", "cigarettes_per_day"), pa.float64())
        | dict.fromkeys(TRAITS, _FLAG)
        | {"varied": _NAMES, "adjust_for": _NAMES, "not_attributed": _NAMES}
    ),
    "gaps": pa.schema({"comparison": _TEXT, "places": _NAMES, "against": _NAMES}),
    "scenarios": pa.schema({"scenario": _TEXT, "quit": pa.float64(), "current": pa.float64(), "is_named": _FLAG}),
}


def as_tables(settings: Settings) -> Parsed:
    analyses = settings.analyses or {name: Analysis.model_validate(keys) for name, keys in DEFAULT_ANALYSES.items()}
    # Where the user names none, PGW leads, since it needs the least.
    lead = settings.lead_analysis or next(iter(settings.analyses), "pgw")
    order = sorted(analyses, key=lambda name: name != lead)
    rows: dict[str, list[dict[str, Any]]] = {
        "datasets": [
            settings.model_dump()
            | {"is_synthetic": settings.synthetic, "pooled_years": settings.period_years, "analysis_order": order}
        ],
        "analyses": [_analysis_row(name, analysis, settings) for name, analysis in analyses.items()],
        "gaps": [gap.model_dump() | {"comparison": name} for name, gap in settings.gaps.items()],
        "scenarios": [
            scenario.model_dump() | {"scenario": name, "is_named": bool(settings.scenarios)}
            for name, scenario in (settings.scenarios or {"half": Scenario(quit=0.5)}).items()
        ],
    }
    return Parsed("settings", tables={role: pa.Table.from_pylist(rows[role], SCHEMAS[role]) for role in rows})


def _analysis_row(name: str, analysis: Analysis, settings: Settings) -> dict[str, Any]:
    method = METHODS[analysis.method]
    year_start, year_end = analysis.years or (None, None)
    return analysis.model_dump() | {
        "analysis": name,
        # What decides the attributable deaths, for the history to compare.
        "settings": analysis.model_dump_json(exclude_defaults=True, exclude=_BESIDE_THE_DEATHS),
        "is_named": bool(settings.analyses),
        "uses_lung_rate": method.uses_lung_rate,
        **{trait: trait in method.traits for trait in TRAITS},
        "varied": method.varied,
        "not_attributed": sorted(set(analysis.not_attributed)),
        "subgroups": analysis.subgroup,
        "excluded": analysis.exclude,
        "year_start": year_start,
        "year_end": year_end,
        "age_start": analysis.ages[0],
        "age_end": analysis.ages[1],
        "standard_population": analysis.standard_population or settings.standard_population,
    }
