"""How much detail each slice keeps, so that the report stays small however large the data are.

A cut keeps or drops whole levels of places, so that a ranking holds all its places. A level is crowded if it has
over a hundred places, as counties do.

| Cut | Crowded levels keep | Other levels keep |
|---|---|---|
| 0 | everything | everything |
| 1 | every fifth year and the latest period | everything |
| 2 | the latest period | everything |
| 3 | the latest period | the latest period |
| 4 | nothing | the latest period |
"""

from collections import Counter
from functools import cached_property

import pyarrow as pa

from smokemort.report.slices import SLICES
from smokemort.warehouse import sql

_CROWDED = 100
_DEEPEST = 4
# The answer itself is there for every place.
_DEEPEST_FOR_TOTALS = 3
# Slices that show the same thing, for one sex and for both or in words, are cut together.
_TWINS = {
    "both_totals": "totals",
    "both_causes": "causes",
    "second_hand_told": "second_hand",
    "quitting_told": "quitting",
}
_AGE_GROUPS = 9

_PERIODS = f"""
with periods as (
    select distinct dataset, analysis, geo, geo_level, subgroup, year_end from attributable_deaths
    union all
    select distinct dataset, null, geo, geo_level, subgroup, year_end from gompertz_fits
),

crowded as (
    select dataset, geo_level, count(distinct geo) > {_CROWDED} as is_crowded from periods group by all
),

judged as (
    select
        dataset, geo, year_end, is_crowded,
        year_end = max(year_end) over (partition by dataset, analysis, geo, subgroup) as is_latest,
        (max(year_end) over (partition by dataset) - year_end) % 5 = 0 as is_fifth
    from periods
    inner join crowded using (dataset, geo_level)
)

select
    dataset, geo, year_end,
    max(case when is_latest then 4 - is_crowded::int when is_crowded then is_fifth::int else 2 end) as survives
from judged
group by all
"""

# Counting the rows of the sum by age would take as long as reading it, so they are guessed from the totals.
_COUNTS = " union all ".join(
    f"select '{name}', dataset, {_AGE_GROUPS} * count(*) from attributable_deaths group by dataset"
    if part.group_by
    else f"select '{name}', dataset, count(*) from {part.mart} where {part.where} group by dataset"
    for name, part in SLICES.items()
    if part.row_bytes
)

Cuts = dict[tuple[str, str], int]


class Detail:
    """The periods of each place, with the deepest cut that each survives, and the size of every slice."""

    def __init__(self, connection: sql.Connection) -> None:
        self._connection = connection
        self._bytes = Counter[tuple[str, str]]()
        for name, dataset, rows in connection.execute(_COUNTS).fetchall():
            self._bytes[dataset, _TWINS.get(name, name)] += int(rows * SLICES[name].row_bytes)

    @cached_property
    def periods(self) -> pa.Table:
        return sql.rows(self._connection, _PERIODS)

    @cached_property
    def _kept(self) -> Counter[tuple[str, int]]:
        """How many of its places' periods each dataset keeps at each cut."""
        counted = Counter(zip(self.periods["dataset"].to_pylist(), self.periods["survives"].to_pylist(), strict=True))
        kept = Counter[tuple[str, int]]()
        for (dataset, survives), periods in counted.items():
            kept.update({(dataset, cut): periods for cut in range(survives + 1)})
        return kept

    def cuts(self, budget: float) -> Cuts:
        """The cut of each dataset's slices that brings them to about `budget` bytes, as far as cuts can."""
        if self._bytes.total() <= budget:
            return {}
        cuts = dict.fromkeys(sorted(self._bytes), 0)

        def size(key: tuple[str, str], cut: int) -> float:
            return self._bytes[key] * self._kept[key[0], cut] / max(self._kept[key[0], 0], 1)

        def next_cut(key: tuple[str, str]) -> tuple[float, tuple[str, str], int] | None:
            for cut in range(cuts[key], (_DEEPEST_FOR_TOTALS if key[1] == "totals" else _DEEPEST) + 1):
                if saved := size(key, cuts[key]) - size(key, cut):
                    return saved / SLICES[key[1]].worth, key, cut
            return None

        while sum(size(*each) for each in cuts.items()) > budget and (steps := list(filter(None, map(next_cut, cuts)))):
            _, key, cut = max(steps)
            cuts[key] = cut
        return cuts | {(dataset, twin): cuts[dataset, name] for dataset, name in cuts for twin in _twins_of(name)}


def _twins_of(name: str) -> list[str]:
    return [twin for twin, other in _TWINS.items() if other == name]
