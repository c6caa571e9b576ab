from typing import Any

from smokemort.statistics import simulation


def model(dbt: Any, session: Any) -> Any:
    cells, members = dbt.ref("risk_simulation_cells").df(), dbt.ref("result_members").df()
    return simulation.intervals(cells, members, simulation.risk_draws)
