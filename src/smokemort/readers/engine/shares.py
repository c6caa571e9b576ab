"""Make the table of prevalence from rows that each hold a share or one of its errors."""

import pandas as pd

from smokemort.readers.engine import age_groups, counts, keys, parts
from smokemort.readers.engine.surveys import STATISTIC
from smokemort.readers.engine.table import VALUE, Table
from smokemort.readers.formats import prevalence
from smokemort.readers.tables import cells
from smokemort.readers.tables.columns import Columns
from smokemort.readers.tables.grid import Grid
from smokemort.readers.vocabulary import numbers


def store(table: Table, grid: Grid) -> None:
    if any(each.parts != 1 for each in table.added_up.values()):
        raise grid.source.error("shares of smokers cannot be added up. Choose rows with `keep` in place of `add_up`.")
    signs = numbers.signs(grid)
    grid.recode(VALUE, lambda text: "" if numbers.is_sign(text) and text not in signs else text)
    frame = keys.parse(table, grid)
    texts = grid.rows[VALUE].cat
    frame = frame.assign(
        group=grid.rows[table.roles["measure"]].to_numpy(),
        statistic=grid.rows[STATISTIC].to_numpy() if STATISTIC in grid else "share",
        # Rows of one cell are compared by `low`, so it numbers the distinct texts.
        low=texts.codes.to_numpy(),
        high=0,
        state=pd.Series(grid.where(VALUE, bool)).map({True: counts.OBSERVED, False: counts.MISSING}),
    )
    frame = parts.one_for_each_cell(table, grid, frame, [*cells.KEYS, "group", "statistic", "is_total", "is_rest"])
    frame = frame.assign(text=texts.categories[frame["low"]])
    is_share, cell = frame["statistic"] == "share", [*cells.KEYS, "group"]
    shares, _ = age_groups.finest(table, frame[is_share], [*cells.KEYS[:-2], "group"], are_counts=False)
    errors = frame[~is_share & ~frame["is_total"]].merge(shares[cell])
    rows = pd.concat(
        [shares.assign(name=shares["group"]), errors.assign(name=errors["group"] + "_" + errors["statistic"])]
    )
    wide = rows.pivot(index=cells.KEYS, columns="name", values="text").fillna("")
    lines = shares.groupby(cells.KEYS, observed=True)["line"].min().reindex(wide.index)
    own = Grid.of(grid.source, wide.set_axis(lines.to_numpy()).astype("category"), grid.parsed, grid.delimiter)
    found = prevalence.shares(Columns(own), wide.index.to_frame(index=False), [*table.title, *table.value_headings])
    grid.parsed.add("prevalence", found)
