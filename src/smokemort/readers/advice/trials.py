"""Read a table with the keys that its refusals offer, until it reads or no key can help."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

from smokemort.errors import InputError
from smokemort.readers.advice import wording
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Blank, Keys, NeedsError, Source
from smokemort.settings.hints import Hints, laid_over

Read = Callable[[Source], list[Parsed]]
_MOST_TRIALS = 30


@dataclass
class Step:
    keys: Keys
    problem: NeedsError


@dataclass
class Plan:
    steps: list[Step] = field(default_factory=list)
    parts: list[Parsed] = field(default_factory=list)
    # The refusal that remains after the steps.
    obstacle: InputError | None = None

    @property
    def tried(self) -> Keys:
        return _merged([step.keys for step in self.steps])

    @property
    def shown(self) -> Keys:
        return _merged([step.problem.ask or step.keys for step in self.steps])

    @property
    def reasons(self) -> list[str]:
        problems = (*(step.problem for step in self.steps), self.obstacle or "")
        return list(filter(None, map(str, problems)))

    @property
    def roles(self) -> set[str]:
        return {role for part in self.parts for role in part.tables}

    @property
    def cells(self) -> frozenset[Any]:
        """The years, sexes and causes that were read."""
        tables = (table for part in self.parts for table in part.tables.values())
        columns = (table[name] for table in tables for name in {"year_start", "sex", "cause"} & {*table.column_names})
        return frozenset(label for column in columns for label in column.unique().to_pylist())


def _merged(each: list[Keys]) -> Keys:
    def over(under: Keys, keys: Keys) -> Keys:
        merged = laid_over(under, keys)
        return {key: merged[key] for key in (*under, *keys) if key in merged}

    return reduce(over, each, {})


def _filled(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _filled(each) for key, each in value.items()}
    return value.trial if isinstance(value, Blank) else value


def entry(source: Source, keys: Keys) -> Keys:
    """The user's keys with the advised ones. A `keep` takes the place of an `add_up` of its column."""
    merged = _merged([source.hints.given(), keys])
    sums = {name: parts for name, parts in merged.get("add_up", {}).items() if name not in keys.get("keep", {})}
    return {key: value for key, value in (merged | {"add_up": sums}).items() if value != {}}


def with_keys(source: Source, keys: Keys) -> Source:
    return replace(source, hints=Hints(**_filled(keys)))


def _attempt(source: Source, steps: list[Step], read: Read) -> Plan:
    try:
        return Plan(steps, read(with_keys(source, entry(source, Plan(steps).tried))))
    except InputError as problem:
        return Plan(steps, obstacle=problem)


def examine(source: Source, read: Read) -> Plan:
    plan = _attempt(source, [], read)
    return solve(source, plan.obstacle, read) if isinstance(plan.obstacle, NeedsError) else plan


def solve(source: Source, problem: NeedsError, read: Read) -> Plan:
    """The first series of choices with which the file reads; failing that, where the first series ends."""
    waiting, ends = [[Step(keys, problem)] for keys in problem.choices], []
    for _ in range(_MOST_TRIALS):
        if not waiting:
            break
        plan = _attempt(source, waiting.pop(0), read)
        if (found := plan.obstacle) is None:
            return plan
        if isinstance(found, NeedsError) and str(found) not in (str(step.problem) for step in plan.steps):
            waiting[:0] = [[*plan.steps, Step(keys, found)] for keys in found.choices]
        else:
            ends.append(plan)
    return ends[0] if ends else Plan(obstacle=problem)


def alternatives(source: Source, plan: Plan, read: Read) -> list[str]:
    """What each choice gives, for the questions that only the user can answer. Those that fail are left out."""
    lines = []
    for at, step in enumerate(plan.steps):
        for keys in step.problem.choices if step.problem.ask else ():
            steps = [*plan.steps[:at], Step(keys, step.problem), *plan.steps[at + 1 :]]
            other = plan if keys is step.keys else _attempt(source, steps, read)
            if not other.obstacle:
                instead = "" if set(keys) == set(step.problem.ask or ()) else " in its place"
                chosen = {key: value for key, value in keys.items() if not wording.has_blanks(value)}
                lines.append(f"{wording.inline(chosen)}{instead} gives {wording.totals(other.parts)}.")
    return lines
