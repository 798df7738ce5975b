"""Tables as the command's input. Their labels are known here, so it is told where they are."""

import itertools
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._frames import columns_of
from ._matrices import is_collection, is_pandas, rows_of, to_texts
from ._messages import Labels
from ._numbers import is_missing, is_number, to_fraction
from ._process import Data, as_list

_CSV = ["--separator=comma", "--decimal=point", "--encoding=utf-8"]


@dataclass(frozen=True)
class Table:
    """A table on its way to the command, and how to put its rounded figures back."""

    data: Data
    size: int
    restore: Callable[[list[str]], Any]


def encode(table: Any, value: Any, dimensions: Any) -> Table:
    if value is not None:
        return _long(table, value, as_list(dimensions))
    if dimensions is not None:
        raise ValueError("dimensions is for a long table; name its column of values with value")
    if is_pandas(table, "DataFrame"):
        return _wide(table)
    if is_pandas(table, "Series"):
        return _series(table)
    if getattr(table, "ndim", 0) > 2:
        return _many_way(table)
    return _unlabelled(table)


def hierarchy(parents: Any) -> Data:
    """From a dict of each child's parent, or a DataFrame with those two columns."""
    pairs = rows_of(parents) if is_pandas(parents, "DataFrame") else parents.items()
    lines = [[_label(child), _label(parent)] for child, parent in pairs]
    return Data(chunks=[_csv([["child", "parent"], *lines])])


def _csv(lines: Iterable[Sequence[str]]) -> bytes:
    return "".join(",".join(cells) + "\n" for cells in lines).encode(errors="backslashreplace")


def _label(label: Any) -> str:
    return "" if is_missing(label) else '"' + str(label).replace('"', '""') + '"'


def _filled(labels: Iterable[Any]) -> list[Any]:
    """A missing or a blank label is a category. In a file it would repeat the one before, or mark a total."""
    return ["(missing)" if is_missing(label) else str(label).strip() or "(blank)" for label in labels]


def _levels(index: Any) -> list[list[Any]]:
    return [index.get_level_values(level).tolist() for level in range(index.nlevels)]


def _wide(frame: Any) -> Table:
    """The index and the columns of text are the labels."""
    columns = [frame.iloc[:, j] for j in range(frame.shape[1])]
    figures = [j for j, column in enumerate(columns) if _holds_figures(column)]
    texts = [j for j in range(len(columns)) if j not in figures]
    if not figures:
        raise ValueError("the table has no column of numbers")
    has_index = any(name is not None for name in frame.index.names) or frame.index.dtype.kind not in "iu"
    has_index |= not texts and not is_pandas(frame.index, "RangeIndex")
    for j in texts:
        is_first_label = j == 0 and not has_index
        is_leading_category = j < figures[0] and str(columns[j].dtype) == "category"
        if not is_first_label and not is_leading_category:
            _require_labels(columns[j], Labels(frame.index, frame.columns), j)
    names = [*(frame.index.names if has_index else []), *(as_list(frame.columns[j])[0] for j in texts)]
    stubs = [*(_levels(frame.index) if has_index else []), *(columns[j].tolist() for j in texts)]
    body = frame.iloc[:, figures]
    labels = Labels(frame.index, body.columns)
    headings = _levels(body.columns)

    # Inner levels may be blank, as beside a pivot table's "All".
    stubs[:1] = map(_filled, stubs[:1])
    headings[0] = _filled(headings[0])
    corner = [[""] * len(names) for _ in headings[1:]] + [[_label(name) for name in names]]
    lines = [[*start, *map(_label, level)] for start, level in zip(corner, headings)]
    lines += [[*(_label(stub[i]) for stub in stubs), *row] for i, row in enumerate(to_texts(rows_of(body), labels))]
    reading = [*_CSV, f"--header-rows={len(headings)}", f"--label-columns={len(names)}"]

    def restore(rounded: list[str]) -> Any:
        new = dict(enumerate(columns))
        for k, j in enumerate(figures):
            new[j] = _like_series(columns[j], rounded[k::len(figures)])
        joined = sys.modules["pandas"].concat(new.values(), axis=1)
        joined.columns = frame.columns
        joined.attrs = dict(frame.attrs)
        return joined

    return Table(Data(chunks=[_csv(lines)], reading=reading, labels=labels), body.size, restore)


def _holds_figures(column: Any) -> bool:
    """A column with any number is figures, so that a stray text in it is refused, and does not turn it into labels."""
    return bool(column.dtype.kind in "iuf" or (column.dtype == object and any(map(is_number, column))))


def _require_labels(column: Any, labels: Labels, place: int) -> None:
    """One stray text makes pandas read a whole column of figures as text. As labels, they would stay unrounded."""
    is_figure = [re.fullmatch(r"[-+<>]?[\d\s.,']+[%*]?", str(cell)) is not None for cell in column]
    if 2 * sum(is_figure) >= len(is_figure) > 0:
        row = next((i for i, cell in enumerate(column) if not str(cell).strip().isdigit()), 0)
        raise ValueError(
            f"{labels.place(row, place)}: {column.iloc[row]!r} is text, in a column that looks like figures; "
            "convert the column to numbers, or move it to the index if it holds labels")


def _cells(names: list[Any], stubs: list[list[Any]], value: Any, values: Any, labels: Labels) -> Data:
    """One cell a row, with its value last."""
    texts = to_texts(rows_of(values, flat_is_column=True), Labels(labels.rows, [value]))
    lines = [[*map(_label, stub), *text] for stub, text in zip(zip(*map(_filled, stubs)), texts)]
    reading = [*_CSV, "--header-rows=1", f"--value={value}", *(f"--dimensions={name}" for name in names)]
    header = [_label(name) for name in (*names, value)]
    return Data(chunks=[_csv([header, *lines])], reading=reading, labels=Labels(labels.rows, [*names, value]))


def _long(frame: Any, value: Any, dimensions: list[Any]) -> Table:
    """The named levels of the index count as columns."""
    is_dict = isinstance(frame, Mapping)
    levels = {} if is_dict else dict(zip(frame.index.names, _levels(frame.index)))
    known = {name: values for name, values in [*levels.items(), *columns_of(frame)] if name is not None}
    names = dimensions or [name for name in known if name != value]
    for name in (*names, value):
        if name not in known:
            raise ValueError(f"there is no column {name!r}; the columns are {list(known)}")
    if not names:
        raise ValueError(f"there is no column of labels beside {value!r}")
    labels = Labels(None if is_dict else frame.index)
    data = _cells(names, [list(known[name]) for name in names], value, frame[value], labels)

    def restore(rounded: list[str]) -> Any:
        copy = dict(frame) if is_dict else frame.copy()
        copy[value] = _like_list(frame[value], rounded) if is_dict else _like_series(frame[value], rounded).array
        return copy

    return Table(data, len(frame[value]), restore)


def _series(series: Any) -> Table:
    """The levels of the index are the dimensions."""
    names = [f"level {k}" if name is None else name for k, name in enumerate(series.index.names)]
    value = "value" if series.name is None or series.name in names else series.name
    data = _cells(names, _levels(series.index), value, series, Labels(series.index))
    return Table(data, len(series), lambda rounded: _like_series(series, rounded))


def _many_way(array: Any) -> Table:
    places = list(itertools.product(*map(range, array.shape)))
    names = [f"axis {k}" for k in range(array.ndim)]
    data = _cells(names, [list(axis) for axis in zip(*places)], "value", array.ravel(), Labels(places))
    return Table(data, array.size, lambda rounded: _like_array(array, rounded))


def _unlabelled(table: Any) -> Table:
    rows = rows_of(table)
    lines = to_texts(rows, Labels())
    data = Data(chunks=[_csv(lines)], reading=[*_CSV, "--header-rows=0", "--label-columns=0"])

    def restore(rounded: list[str]) -> Any:
        if hasattr(table, "dtype"):
            return _like_array(table, rounded)
        flat = _like_list(list(itertools.chain(*rows)), rounded)
        width = len(rows[0])
        return [flat[k:k + width] for k in range(0, len(flat), width)] if any(map(is_collection, table)) else flat

    return Table(data, sum(map(len, rows)), restore)


def _like_list(given: Iterable[Any], rounded: list[str]) -> list[Any]:
    """Floats stay floats, and whole numbers stay whole if they can. Any other exact type gives Fractions."""
    kinds = {type(value) for value in given}
    exact = [Fraction(int(text)) if text.isdigit() else to_fraction(text) for text in rounded]
    are_whole = all(hasattr(kind, "__index__") for kind in kinds)
    if are_whole and all(value.denominator == 1 for value in exact):
        return [value.numerator for value in exact]
    is_float = are_whole or any("float" in kind.__name__ for kind in kinds)
    return [float(value) for value in exact] if is_float else list(exact)


def _like_array(given: Any, rounded: list[str]) -> Any:
    """The same type, unless that cannot hold the figures."""
    numpy = sys.modules["numpy"]
    given = numpy.asarray(given.toarray() if hasattr(given, "toarray") else given)
    values = _like_list(given.ravel().tolist(), rounded)
    array = numpy.array(values, object if given.dtype == object else None).reshape(given.shape)
    narrowed = array.astype(given.dtype)
    return narrowed if given.dtype.kind == "f" or (narrowed == array).all() else array


def _like_series(given: Any, rounded: list[str]) -> Any:
    plain = given.to_numpy(getattr(given.dtype, "numpy_dtype", None))
    array = _like_array(plain, rounded)
    dtype = given.dtype if array.dtype == plain.dtype else None
    return sys.modules["pandas"].Series(array, given.index, dtype, given.name)
