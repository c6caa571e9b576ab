from typing import Any

from smokemort.publish import history


def model(dbt: Any, session: Any) -> Any:
    return history.earlier_estimates()
