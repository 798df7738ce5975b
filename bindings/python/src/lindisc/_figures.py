"""The cells of a table's body: which are numbers, how each is sent, and how a rounded one gets its type back."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._messages import Labels
from ._numbers import is_missing, is_number, to_fraction, to_text

Rounded = Sequence[str | None]
"""The command's new figures, with None for each cell that is copied."""

# A number as a program prints it. One with a leading zero, such as 007, is a code.
_PLAIN = re.compile(r"[-+]?(0|[1-9]\d*)(\.\d+)?")

# What stands for a withheld figure: a bound such as <5, signs alone, a letter in brackets, or a usual abbreviation.
# Other letters may be codes, as K is among the school grades 1, 2, 3.
_MARK = re.compile(
    r"[<>≤≥]=?\s*\d+(\.\d+)?|[\W_]*|[(\[][a-z]{1,2}[)\]]|x|n[./]?[ap]\.?|nil|nan|null|suppressed", re.IGNORECASE)

# Text whose value depends on a convention: 1,234 may be about one or about a thousand, and 12% may be 12 or 0.12.
_FORMATTED = re.compile(r"[-+−]?[\s.,'’]*\d[\d\s.,'’]*%?")

_LIKE_FIGURE = re.compile(r"[-+<>]?[\d\s.,']+[%*]?")


def quote(text: Any) -> str:
    return '"' + str(text).replace('"', '""') + '"'


def holds_numbers(column: Any) -> bool:
    """A column with any number is figures, so that a mark in it does not turn it into labels."""
    return bool(column.dtype.kind in "iuf" or (column.dtype == object and any(map(is_number, column))))


def is_marked(column: Any) -> bool:
    """Whether a column of text is what pandas makes of figures with marks among them, or of marks alone."""
    if str(column.dtype) == "category" or column.dtype.kind != "O":
        return False
    texts = {str(cell).strip() for cell in column if not is_missing(cell)}
    marks = {text for text in texts if not _PLAIN.fullmatch(text)}
    return (bool(marks) or not texts) and all(map(_MARK.fullmatch, marks))


def has_plain_number(column: Any) -> bool:
    return any(_PLAIN.fullmatch(str(cell).strip()) for cell in column)


def require_labels(column: Any, labels: Labels, place: int) -> None:
    """Refuses text that may be figures. As labels, they would stay unrounded."""
    cells = [(row, str(cell).strip()) for row, cell in enumerate(column) if not is_missing(cell)]
    like_figures = sum(_LIKE_FIGURE.fullmatch(text) is not None for _, text in cells)
    if 2 * like_figures >= len(cells) > 0 or (is_marked(column) and has_plain_number(column)):
        row = next((row for row, text in cells if not text.isdigit()), cells[0][0])
        raise ValueError(
            f"{labels.place(row, place)}: {column.iloc[row]!r} is text, in a column that looks like figures; convert "
            "it to numbers or name it in columns= with the others to round, or move it to the index if it holds labels")


def to_cells(
    rows: list[list[Any]], labels: Labels, gap: str = "", chosen: Sequence[int] | None = None
) -> Iterator[list[str]]:
    """Rows as cells of CSV, with `gap` for a missing value. Only the chosen columns must have a single reading."""
    strict = None if chosen is None else set(chosen)
    for i, row in enumerate(rows):
        cells = []
        for j, value in enumerate(row):
            try:
                cells.append(_cell(value) or gap)
            except ValueError as error:
                if strict is None or j in strict:
                    raise ValueError(f"{labels.place(i, j)}: {error}") from None
                cells.append(quote(value))
        yield cells


def _cell(value: Any) -> str:
    if type(value) is int:
        return to_text(value)
    text = "" if is_missing(value) else to_text(value).strip()
    try:
        if text:
            to_fraction(text)
        return text
    except (ArithmeticError, ValueError):
        if not isinstance(value, str):
            raise ValueError(f"{value!r} is not a finite number") from None
        if _FORMATTED.fullmatch(text):
            raise ValueError(f"{value!r} is text that can be read in more than one way; make it a number") from None
        return quote(text)


def like_list(given: Iterable[Any], rounded: Rounded, as_text: bool = False) -> list[Any]:
    """Floats stay floats, and whole numbers stay whole if they can. Any other exact type gives Fractions.

    A copied cell is the object that was given. Numbers in text stay text beside a mark, or if `as_text` says so.
    """
    cells = list(given)
    new = {k: Fraction(int(t)) if t.isdigit() else to_fraction(t) for k, t in enumerate(rounded) if t is not None}
    kinds = {type(cells[k]) for k in new}
    are_whole = all(hasattr(kind, "__index__") for kind in kinds)
    is_float = are_whole or any("float" in kind.__name__ for kind in kinds)
    if are_whole and all(value.denominator == 1 for value in new.values()):
        convert: Any = int
    elif kinds == {str} and (as_text or len(new) < len(cells)):
        convert = _decimal
    else:
        convert = float if is_float else Fraction
    for k, value in new.items():
        cells[k] = convert(value)
    return cells


def _decimal(value: Fraction) -> str:
    """A decimal if there is a short one, and otherwise the fraction."""
    decimal = Decimal(value.numerator) / value.denominator
    return f"{decimal:f}" if decimal == value else to_text(value)


def like_array(given: Any, rounded: Rounded, as_text: bool = False) -> Any:
    """The same type, unless that cannot hold the figures."""
    numpy = sys.modules["numpy"]
    if isinstance(given, numpy.ma.MaskedArray) and given.mask.any():
        return numpy.ma.array(like_array(given.data, rounded), mask=given.mask.copy(), fill_value=given.fill_value)
    given = numpy.asarray(given.toarray() if hasattr(given, "toarray") else given)
    values = like_list(given.ravel().tolist(), rounded, as_text)
    array = numpy.array(values, object if given.dtype == object else None).reshape(given.shape)
    narrowed = array.astype(given.dtype)
    return narrowed if given.dtype.kind in "fO" or (narrowed == array).all() else array


def like_series(given: Any, rounded: Rounded, as_text: bool = False) -> Any:
    pandas = sys.modules["pandas"]
    if all(text is None for text in rounded):
        return given.copy()
    held = getattr(given.dtype, "numpy_dtype", None)
    if held is not None and given.hasnans:
        # NumPy's integers have no gaps, so the known values go by themselves.
        known = given.notna().to_numpy()
        part = like_series(given[known], [text for text, is_known in zip(rounded, known) if is_known])
        values = pandas.array(part.array).take(known.cumsum() * known - 1, allow_fill=True)
        return pandas.Series(values, given.index, name=given.name)
    plain = given.to_numpy(held)
    array = like_array(plain, rounded, as_text)
    dtype = given.dtype if array.dtype == plain.dtype else None
    return pandas.Series(array, given.index, "category" if str(dtype) == "category" else dtype, given.name)
