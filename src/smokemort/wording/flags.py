"""The words for a row's flags."""

from smokemort.wording import Row

# Each is a column of `shown`'s views, the value that raises the flag, and its name.
FLAGS = (
    ("is_complete", False, "incomplete data"),
    ("is_unreliable", True, "unreliable"),
    ("is_approximate", True, "approximate"),
    ("is_rounded", True, "rounded counts"),
)
# SQL. An incomplete or withheld row is never reliable, but that is not for lack of deaths, and is said otherwise.
IS_UNRELIABLE = "(is_reliable is false and is_complete and withheld_reason is null)"


def raised(row: Row) -> list[str]:
    return [name for column, value, name in FLAGS if row.get(column) is value]


def as_sql() -> str:
    """The same for a row of a mart, as arguments of `concat_ws`."""
    tests = {"withheld": "withheld_reason is not null"}
    for column, value, name in FLAGS:
        tests[name] = IS_UNRELIABLE if column == "is_unreliable" else f"{column} is {str(value).lower()}"
    return ", ".join(f"case when {test} then '{name}' end" for name, test in tests.items())
