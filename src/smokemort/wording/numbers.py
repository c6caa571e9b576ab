"""Numbers, rounded to what is known of them."""

import math

# The digits of a number that has no interval to go by.
ROUGH_DIGITS = 2
_LARGE = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))


def _step(deaths: float, upper: float | None) -> int:
    """Three digits, or two where the interval's margin is larger than the third can tell."""
    second_digit = 10 ** (math.floor(math.log10(max(deaths, 1))) - 1)
    margin = 0 if upper is None else upper - deaths
    return int(max(second_digit if margin >= second_digit else second_digit / 10, 1))


def deaths(value: float, upper: float | None = None) -> str:
    """A number of deaths whose 95% interval, if it has one, ends at `upper`."""
    if value < 1:
        return f"{round(value, 2):.1g}"
    step = _step(value, upper)
    return f"{math.floor(value / step + 0.5) * step:,}"


def deaths_between(low: float, high: float, value: float, upper: float | None = None) -> str:
    """A range with the digits of `value`. It is rounded outward, so that rounding never narrows it."""
    step = _step(value, upper)
    return f"{math.floor(low / step) * step:,} to {math.ceil(high / step) * step:,}"


def roughly(value: float) -> str:
    if value < 1:
        return deaths(value)
    rounded = float(f"{value:.{ROUGH_DIGITS}g}")
    for size, name in _LARGE:
        if rounded >= size:
            return f"{rounded / size:,g} {name}"
    return f"{math.floor(rounded + 0.5):,}"


def share(fraction: float) -> str:
    return f"{fraction:.{1 if 0 < fraction < 0.01 else 0}%}"
