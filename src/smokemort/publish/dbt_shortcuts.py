"""Spare dbt work that a refresh has no use for. On a small dataset that is about a quarter of the time.

None of it changes what is built, and a plain `dbt build` takes none of it. These are dbt's own classes, which is one
reason that pyproject.toml holds dbt to one minor version.
"""

from collections.abc import Callable
from typing import Any

from dbt.context.macros import MacroNamespace
from dbt.context.manifest import ManifestContext
from dbt.contracts.graph.nodes import ParsedNode
from dbt_common import behavior_flags
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.events.event_manager import EventManager


def take() -> None:
    # Every template is parsed and compiled several times, and a column's description once for each mart that has it.
    MacroFuzzEnvironment.parse = _once_for_each_text(MacroFuzzEnvironment.parse)
    MacroFuzzEnvironment.compile = _once_for_each_text(MacroFuzzEnvironment.compile)
    # The project's own YAML is checked against dbt's schemas by the tests, and need not be on every refresh.
    dbtClassMixin.validate = classmethod(lambda cls, data: None)
    # Nobody reads a refresh's compiled SQL, or the name of the module that declared a flag, which is slow to find.
    ParsedNode.write_node = lambda *_, **__: None
    behavior_flags.BehaviorFlagRendered._default_source = staticmethod(lambda: "dbt")
    EventManager.fire_event = _without_debug_events(EventManager.fire_event)
    ManifestContext.to_dict = _with_macros_at_once(ManifestContext.to_dict)


def _once_for_each_text(method: Callable[..., Any]) -> Callable[..., Any]:
    known: dict[tuple[type, str], Any] = {}

    def remembered(environment: Any, source: Any, *more: Any, **options: Any) -> Any:
        if more or options or not isinstance(source, str):
            return method(environment, source, *more, **options)
        if (key := (type(environment), source)) not in known:
            known[key] = method(environment, source)
        return known[key]

    return remembered


def _without_debug_events(fire: Callable[..., None]) -> Callable[..., None]:
    """No log keeps them, but each would first be made into a message. `progress` counts the nodes that finish."""

    def fired(manager: Any, event: Any, level: Any = None, **options: Any) -> None:
        if (level or event.level_tag()) != "debug" or type(event).__name__ == "NodeFinished":
            fire(manager, event, level, **options)

    return fired


def _with_macros_at_once(to_dict: Callable[[Any], dict[str, Any]]) -> Callable[[Any], dict[str, Any]]:
    """dbt searches for each of some 600 macros by name, for every model."""

    def merged(context: Any) -> dict[str, Any]:
        if not isinstance(context.namespace, MacroNamespace):
            return to_dict(context)
        names = super(ManifestContext, context).to_dict()
        for macros in reversed(list(context.namespace._search_order())):
            names.update(macros)
        return names

    return merged
