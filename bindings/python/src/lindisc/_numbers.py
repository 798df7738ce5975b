"""Numbers as the command reads and writes them."""

import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

Number = int | float | Fraction | Decimal | str
"""A float means its shortest decimal, and a string is read as in a file: "1/3"."""


def is_missing(value: Any) -> bool:
    """Whether a value is None, NaN, or one of pandas' marks for a gap."""
    pandas = sys.modules.get("pandas")
    if value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT)):
        return True
    return isinstance(value, numbers.Number) and bool(value != value)


def is_number(value: Any) -> bool:
    return isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, bool)


def to_text(value: Any) -> str:
    """A number, exactly. Python and NumPy both print a float at its shortest decimal."""
    if type(value) is float:
        return repr(value)
    if type(value).__name__ in ("bool", "bool_"):
        return "1" if value else "0"
    if isinstance(value, (int, Fraction)):
        # Decimal has no limit on the digits that it converts, as int has.
        numerator = f"{Decimal(value.numerator):f}"
        return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator):f}"
    return str(value)


def to_fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    value = Fraction(Decimal(numerator))
    return value / int(Decimal(denominator)) if denominator else value
