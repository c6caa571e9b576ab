"""The user's own standard life table, values of production, risks of second-hand smoke and curves after quitting."""

import numpy as np
import pandas as pd

from smokemort.readers.tables.columns import Columns
from smokemort.readers.vocabulary import causes, numbers, values
from smokemort.readers.vocabulary.names import set_name

# Beyond its last age a table keeps its last value, which is only right near the end of life.
_OLD_AGE = 80
_LONGEST_AFTER_QUITTING = 20


def life_table(table: Columns) -> None:
    frame = pd.DataFrame({"set_name": "standard", "life_expectancy": table.filled("life_expectancy")})
    # A life table's row for an age group gives the expectancy at the group's start.
    frame["age"] = _ages(table)[0]
    table.grid.refuse(
        ~frame["life_expectancy"].between(0, 120).to_numpy(), "life_expectancy is not from 0 to 120 years."
    )
    table.grid.refuse(
        frame["age"].duplicated().to_numpy(), "the age is given twice. A standard life table serves everyone."
    )
    if frame["age"].max() < _OLD_AGE:
        raise table.grid.source.error(f"the life table ends at age {frame['age'].max()}. It must reach {_OLD_AGE}.")
    table.grid.parsed.notes.append("it is the standard life table of standard_years_lost")
    table.grid.parsed.add("life_tables", frame)


def productivity(table: Columns) -> None:
    grid = table.grid
    frame = pd.DataFrame({"sex": grid.labels(table.optional("sex"), lambda text: values.sex(text or "both"))})
    frame["start"], frame["end"] = _ages(table)
    frame["value"], _ = numbers.counts(grid, table.require("value"))
    frame["currency"] = grid.labels(table.optional("currency"), lambda text: text or None)
    frame["price_year"] = numbers.decimals(grid, table.optional("price_year"))
    grid.refuse(~(frame["value"] >= 0).to_numpy(), "value must be a sum of money, of 0 or more.")
    grid.refuse((frame["price_year"] % 1 > 0).to_numpy(), "price_year is not a year.")
    for column in ("currency", "price_year"):
        if frame[column].nunique(dropna=False) > 1:
            raise grid.source.error(f"its rows differ in {column}. Give all values in one.")
    frame = frame.set_axis(grid.rows.index).sort_values("start", kind="stable")
    by_sex = [_exact_ages(table, frame[frame["sex"].isin([sex, "both"])], sex) for sex in values.SEXES]
    grid.parsed.add("productivity", pd.concat(by_sex).assign(set_name=set_name(grid.source.file_name)))


def _exact_ages(table: Columns, rows: pd.DataFrame, sex: str) -> pd.DataFrame:
    """One sex's values. That of an age group stands at its first and its last day."""
    error = table.grid.source.error
    if rows.empty:
        raise error(f"it has no values for the sex {sex}.")
    if (overlaps := rows["start"] <= rows["end"].shift()).any():
        raise error("the row's ages overlap those of another row. Keep one.", overlaps.idxmax())
    if rows["end"].iloc[-1] < _OLD_AGE and rows["value"].iloc[-1] > 0:
        raise error(f"the values end at age {rows['end'].iloc[-1]}. Add a row for older people, with 0 if need be.")
    groups = rows[rows["end"] > rows["start"]]
    return pd.concat([rows.assign(age=rows["start"]), groups.assign(age=groups["end"] + 0.999)]).assign(sex=sex)


def _ages(table: Columns) -> np.ndarray:
    return table.grid.spans(table.require("age"), values.known_age)


def second_hand_risks(table: Columns) -> None:
    grid = table.grid
    frame = pd.DataFrame({"cause": _causes(table), "risk": table.filled("second_hand_risk")})
    for end in ("lower", "upper"):
        frame[f"risk_{end}"] = numbers.decimals(grid, table.optional(f"current_{end}"))
    risk, lower, upper = (frame[name].to_numpy() for name in ("risk", "risk_lower", "risk_upper"))
    grid.refuse((risk < 1) | (lower <= 0), "second_hand_risk must be 1 or more, and its limits above 0.")
    grid.refuse(np.isnan(lower) != np.isnan(upper), "give both confidence limits, or neither.")
    grid.refuse((lower > risk) | (upper < risk), "the confidence limits do not enclose the risk.")
    grid.refuse(
        frame["cause"].duplicated().to_numpy(), "the cause is given twice. One risk serves all ages and both sexes."
    )
    grid.parsed.add("second_hand_risks", frame)


def quitting_curves(table: Columns) -> None:
    grid = table.grid
    years, left = table.filled(table.require("years_since_quitting")), table.filled("excess_risk_remaining")
    frame = pd.DataFrame({"cause": _causes(table), "years_since_quitting": years, "excess_risk_remaining": left})
    grid.refuse(years < 0, "years_since_quitting is negative.")
    grid.refuse(
        (left < 0) | (left > 1), "excess_risk_remaining is outside 0 to 1. It is a share of a smoker's excess risk."
    )
    grid.refuse((years == 0) & (left != 1), "excess_risk_remaining must be 1 on the day of quitting.")
    grid.refuse(frame.duplicated(["cause", "years_since_quitting"]).to_numpy(), "the cause and years are given twice.")
    is_last = years == frame.groupby("cause", observed=True)["years_since_quitting"].transform("max").to_numpy()
    grid.refuse(
        is_last & (years < _LONGEST_AFTER_QUITTING) & (left > 0),
        f"the curve ends here. It must reach {_LONGEST_AFTER_QUITTING} years, or fall to 0.",
    )
    grid.parsed.add("quitting_curves", frame)


def _causes(table: Columns) -> pd.Categorical:
    return table.grid.labels(table.require("cause"), causes.cause_name)
