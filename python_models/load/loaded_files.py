from typing import Any

from smokemort.loading import manifest


def model(dbt: Any, session: Any) -> Any:
    return manifest.for_dbt()
