"""The user's own coefficients, rates, risks, ratios, cause lists and standard populations."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from smokemort.readers.formats import cost_sets
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import columns
from smokemort.readers.tables.columns import Columns
from smokemort.readers.tables.grid import Grid, find_header
from smokemort.readers.vocabulary import causes, icd, numbers, values
from smokemort.readers.vocabulary.names import set_name

_UNITS = {"_per_100k": 1, "_per_100000": 1, "_per_1000": 100, "": None}
_SMOKER_RATE = ("smoker_rate", "smokers_rate", "smoker", "smokers")
_NEVER_SMOKER_RATE = ("never_smoker_rate", "never_rate", "rate", "never_smoker", "never_smokers", "never")
# Never smokers' lung cancer rates peak well under 3 per 1,000 and well over 3 per 100,000.
_HIGHEST_PER_1000 = 3
_CAUSE_GROUPS = ("cancers", "cardiovascular", "respiratory", "other")


def _rate_names(stems: tuple[str, ...]) -> dict[str, int | None]:
    return {stem + suffix: factor for stem in stems for suffix, factor in _UNITS.items()}


def _kind(names: list[str]) -> Callable[[Columns], None] | None:
    found = columns.canonical(names)
    if found & {"deaths", "population"}:
        return None
    if found >= {"impact_ratio", "age"}:
        return _impact_ratios
    if found >= {"coefficient", "age"}:
        return _coefficients
    if "second_hand_risk" in names:
        return cost_sets.second_hand_risks
    if "excess_risk_remaining" in names:
        return cost_sets.quitting_curves
    if "cause" in found and found & {"current", "current_risk"}:
        return _relative_risks
    if found & {"geo", "year"}:
        return None
    if "cause" in found and found & {*icd.SYSTEMS, "codes"}:
        return _cause_list
    if "age" in found and set(names) & set(_rate_names(_NEVER_SMOKER_RATE)):
        return _lung_rates
    if "age" in found and "life_expectancy" in names:
        return cost_sets.life_table
    return _standard_population if found >= {"age", "weight"} else None


def read(source: Source) -> Parsed | None:
    def kind(names: list[str]) -> Callable[[Columns], None] | None:
        is_production = source.hints.holds == "productivity" and "age" in columns.canonical(names)
        return cost_sets.productivity if is_production else _kind(names)

    header = find_header(source, lambda names: kind(names) is not None)
    if header is None and source.hints.holds == "productivity":
        raise source.error("`productivity` names this file, so it needs the columns age and value.")
    if header is None or (reader := kind(header.names)) is None:
        return None
    grid = Grid(source, header, "reference set")
    grid.drop_notes()
    reader(Columns(grid))
    return grid.parsed


def _set_names(table: Columns) -> pd.Categorical:
    default = table.grid.source.default_set_name
    return table.grid.labels(table.optional("set"), lambda text: set_name(text) or default)


def _sexes(table: Columns) -> pd.Categorical:
    return table.grid.labels(table.optional("sex"), lambda text: values.sex(text or "both"))


def _keys(table: Columns) -> pd.DataFrame:
    frame = pd.DataFrame({"set_name": _set_names(table), "sex": _sexes(table)})
    frame["age_start"], frame["age_end"] = table.ages(table.optional("age"), blank_is_all=True)
    return frame


def _store(table: Columns, role: str, frame: pd.DataFrame) -> None:
    """Give rows for both sexes to each sex, and refuse two values for one age."""
    frame = frame.set_axis(table.grid.rows.index)
    if "sex" in frame:
        frame = pd.concat(frame[frame["sex"].isin([sex, "both"])].assign(sex=sex) for sex in values.SEXES)
    frame = frame.drop_duplicates().sort_values("age_start", kind="stable")
    series = [name for name in ("set_name", "sex", "cause") if name in frame]
    overlaps = frame["age_start"] <= frame.groupby(series, observed=True)["age_end"].shift()
    if overlaps.any():
        raise table.grid.source.error("the row's ages overlap those of another row. Keep one.", overlaps.idxmax())
    table.grid.parsed.add(role, frame)


def _coefficients(table: Columns) -> None:
    frame = _keys(table)
    frame["cause"] = table.grid.labels(table.optional("cause", "other_causes"), causes.cause_name)
    frame["coefficient"] = table.filled(table.require("coefficient"))
    table.grid.refuse(
        (frame["coefficient"].abs() > 20).to_numpy(),
        "the coefficient is too large. It must be per lung cancer death per 1,000.",
    )
    has_errors = "relative_error" in table.grid
    frame["relative_error"] = numbers.decimals(table.grid, "relative_error") if has_errors else np.nan
    table.grid.refuse(
        ((frame["relative_error"] < 0) | (frame["relative_error"] > 1)).to_numpy(),
        "relative_error is not a share from 0 to 1. Write 0.1 for a standard error of a tenth of the coefficient.",
    )
    _store(table, "coefficients", frame)


def _lung_rates(table: Columns) -> None:
    grid, frame = table.grid, _keys(table)
    never, factor = next(item for item in _rate_names(_NEVER_SMOKER_RATE).items() if item[0] in grid)
    rates = table.filled(never)
    if factor is None:
        factor = 100 if rates.max() < _HIGHEST_PER_1000 else 1
        grid.parsed.notes.append(f"rates were taken as per {100_000 // factor:,}")
    frame["never_smoker_rate_per_100k"] = rates = rates * factor
    grid.refuse(
        (rates <= 0) | (rates > 1000),
        f"{never} is no plausible lung cancer rate for never smokers. Check its unit.",
    )
    smokers = [item for item in _rate_names(_SMOKER_RATE).items() if item[0] in grid]
    if not smokers:
        _store(table, "never_smoker_rates", frame)
        return
    column, own_factor = smokers[0]
    frame["smoker_rate_per_100k"] = table.filled(column) * (own_factor or factor)
    grid.refuse((frame["smoker_rate_per_100k"] <= rates).to_numpy(), f"{column} must be above {never}.")
    _store(table, "reference_rates", frame)


def _relative_risks(table: Columns) -> None:
    grid, frame = table.grid, _keys(table)
    frame["cause"] = grid.labels(table.require("cause"), causes.cause_name)
    frame["current_risk"] = table.filled(table.find("current_risk") or table.require("current"))
    frame["former_risk"] = numbers.decimals(grid, table.find("former_risk") or table.optional("former"))
    for who in ("current", "former"):
        risk = frame[f"{who}_risk"].to_numpy()
        lower, upper = (numbers.decimals(grid, table.optional(f"{who}_{end}")) for end in ("lower", "upper"))
        grid.refuse((risk <= 0) | (lower <= 0), "a relative risk and its limits must be above 0.")
        grid.refuse(np.isnan(lower) != np.isnan(upper), "give both confidence limits, or neither.")
        grid.refuse((lower > risk) | (upper < risk), "the confidence limits do not enclose the risk.")
        frame[f"{who}_lower"], frame[f"{who}_upper"] = lower, upper
    _store(table, "relative_risks", frame)
    if any(table.find(name) for name in (*icd.SYSTEMS, "codes")):
        # The risks' own `sex` says whom a risk is for, not whom the cause is counted for.
        _store_cause_list(table, pd.Categorical(["both"] * len(frame)))


def _cause_list(table: Columns) -> None:
    _store_cause_list(table, _sexes(table))


def _store_cause_list(table: Columns, sexes: pd.Categorical) -> None:
    grid = table.grid
    frame = pd.DataFrame(
        {
            "set_name": _set_names(table),
            "cause": grid.labels(table.require("cause"), causes.cause_name),
            "label": grid.labels(table.optional("label"), lambda text: text or None),
            "evidence": grid.labels(table.optional("evidence"), lambda text: text.lower() or None),
            "cause_group": grid.labels(table.optional("cause_group"), _cause_group),
            "sex": pd.Series(sexes).where(sexes.isin(values.SEXES)),
        }
    )
    grid.refuse(
        frame["cause"].isin(["all_causes", "other_causes"]).to_numpy(),
        "all_causes and other_causes are derived. Leave them out of a cause list.",
    )
    pairs = [(column, table.constant(f"{name}_system", name)) for name in icd.SYSTEMS if (column := table.find(name))]
    parts = [
        frame.assign(code_system=grid.labels(system, _revision), codes=grid.labels([column, system], _codes))
        for column, system in pairs or [(table.require("codes"), table.optional("code_system", "icd10"))]
    ]
    grid.parsed.add("cause_lists", pd.concat(parts).dropna(subset="codes").drop_duplicates())


def _cause_group(text: str) -> str | None:
    if text and text.lower() not in _CAUSE_GROUPS:
        raise ValueError(f"must be one of {', '.join(_CAUSE_GROUPS)}, or blank")
    return text.lower() or None


def _revision(text: str) -> str:
    if (system := causes.code_system(text)) not in icd.SYSTEMS:
        raise ValueError("must be icd7, icd8, icd9 or icd10")
    return system


def _codes(text: str, system: str) -> str | None:
    return icd.codes(text, _revision(system)) if text else None


def _impact_ratios(table: Columns) -> None:
    table.drop_totals()
    frame = table.cell_keys().assign(set_name=_set_names(table))
    frame["impact_ratio"] = ratios = table.filled(table.require("impact_ratio"))
    table.grid.refuse(ratios > 5, "the impact ratio is far above 1. Give it as a share, not a percentage.")
    table.grid.parsed.add("impact_ratios", frame)


def _standard_population(table: Columns) -> None:
    frame = _keys(table).drop(columns="sex")
    frame["weight"], _ = numbers.counts(table.grid, table.require("weight"))
    table.grid.refuse(~(frame["weight"] > 0).to_numpy(), "a weight must be above 0.")
    _store(table, "standard_populations", frame)
