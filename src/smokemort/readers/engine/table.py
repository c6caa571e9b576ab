"""A table on its way through the engine, with one row for each number."""

from dataclasses import dataclass, field

from smokemort.readers.engine.words import Words, is_named
from smokemort.readers.tables.grid import Grid

VALUE = "the number"


@dataclass
class Sum:
    """A column whose rows are parts of one cell."""

    # Its key under `add_up`; None for a sum that no setting asked for.
    key: str | None
    # How many parts make a whole; None for whatever is there.
    parts: int | None
    # Whether each cell needs every part, and not only each place and period.
    is_listed: bool = True


@dataclass
class Table:
    grid: Grid
    words: Words
    # The text above the header, and any heading that stands over all the numbers.
    title: list[str]
    footer: str
    # The column that holds each dimension.
    roles: dict[str, str] = field(default_factory=dict)
    # The heading under which each column of places is read. The finest of them holds `geo`.
    places: dict[str, str] = field(default_factory=dict)
    added_up: dict[str, Sum] = field(default_factory=dict)
    # Columns that must be settled even where no two rows share a cell.
    breakdowns: list[str] = field(default_factory=list)
    # The columns' headings as the file writes them.
    headings: dict[str, str] = field(default_factory=dict)
    lost_causes: bool = False
    # The text over the columns of numbers that are read, and the columns of labels that may give their unit.
    value_headings: list[str] = field(default_factory=list)
    unit_columns: list[str] = field(default_factory=list)
    # Each age as the file writes it, with what it was taken to mean.
    age_labels: dict[str, str] = field(default_factory=dict)
    # The user cannot correct its flaws, so they make counts unknown and stop nothing.
    is_publishers: bool = False

    def heading(self, column: str) -> str:
        """How to name a column in dataset.yml."""
        text = self.headings.get(column, "")
        return text if "*" not in text and is_named(column, [text]) else column.split("across_")[-1]

    def is_constant(self, role: str) -> bool:
        return self.roles.get(role, "given_").startswith("given_")

    def other_columns(self) -> list[str]:
        used = {VALUE, *self.roles.values(), *self.places, *self.added_up}
        return [name for name in self.grid.rows if name not in used]

    @property
    def own_names(self) -> list[str]:
        """The names of the sheet or archive member, and then of the file."""
        source = self.grid.source
        names = [*reversed(source.members), source.file_name]
        return [name.replace("\\", "/").rsplit("/", 1)[-1].removeprefix("sheet ") for name in names]
