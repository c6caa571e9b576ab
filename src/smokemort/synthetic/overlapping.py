"""A synthetic world's towns beside other places that hold the same people, with nothing but the counts to say so."""

from dataclasses import replace

import numpy as np
import pandas as pd

from smokemort.synthetic.world import LAND, TOWNS, World

_NATION = "Synthetic Nation"
_DISTRICTS = ["Synthetic East", "Synthetic Middle", "Synthetic West"]


def beside_its_wholes(world: World, seed: int) -> World:
    """Seeds in a row take turns: two levels of wholes, and two divisions with a whole, with a parent, or alone."""
    random = np.random.default_rng([seed, 3])
    shares = {town: random.dirichlet([3] * len(_DISTRICTS)) for towns in TOWNS.values() for town in towns}
    regions = {town: f"Synthetic {region}" for region, towns in TOWNS.items() for town in towns}
    turn = seed % 4

    def with_others(table: pd.DataFrame, count: str) -> pd.DataFrame:
        towns = table[table["subgroup"] == "all"]
        if turn == 0:
            others = [towns.assign(geo=towns["geo"].map(regions))]
        else:
            split = random.multinomial(towns[count].to_numpy(), [shares[town] for town in towns["geo"]])
            others = [towns.assign(geo=name, **{count: split[:, at]}) for at, name in enumerate(_DISTRICTS)]
        others += [towns.assign(geo=_NATION)] if turn < 2 else []
        sums = pd.concat(others).groupby([key for key in table if key != count], as_index=False).sum()
        return pd.concat([towns, sums], ignore_index=True).sample(frac=1, random_state=random, ignore_index=True)

    analyses = {name: each | {"sensitivity": False, "forecast": False} for name, each in _pgw(world).items()}
    return replace(
        world,
        deaths=with_others(world.deaths, "deaths"),
        population=with_others(world.population, "population"),
        parents=[(place, LAND) for place in (*shares, *_DISTRICTS) if turn == 2],
        projection=None,
        settings={"synthetic": True, "analyses": analyses},
    )


def _pgw(world: World) -> dict[str, dict[str, object]]:
    return {name: each for name, each in world.settings["analyses"].items() if name in ("pgw", "refit")}
