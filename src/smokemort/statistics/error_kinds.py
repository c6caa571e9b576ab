"""The kinds of error that an interval can cover."""

# As the SQL names them, and as `interval_covers` does.
KINDS = {
    "chance": "chance in the counts",
    "jackknife": "regression coefficients (jackknife)",
    "model": "regression coefficients (the model's own errors: under 5 places)",
    "published": "published coefficients",
    "risks": "relative risks",
    "survey": "survey shares",
}
NUMBERS = {name: number for number, name in enumerate(KINDS)}
# SQL for the number of the column `kind`. A kind that is not listed is an error.
AS_NUMBER = f"enum_code(kind::enum{tuple(KINDS)})"
