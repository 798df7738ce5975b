"""Tables as the command's input. Their labels are known here, so it is told where they are."""

import itertools
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import _figures
from ._figures import Rounded, like_array, like_list, like_series, quote, to_cells
from ._frames import columns_of
from ._matrices import is_collection, is_pandas, rows_of
from ._messages import Labels, TableWording, warn
from ._numbers import is_missing
from ._process import Data, as_list

_CSV = ["--separator=comma", "--decimal=point", "--encoding=utf-8"]

# A missing value where there are no row labels. A row of empty cells would be a blank line, which is skipped.
_GAP = "NA"


@dataclass(frozen=True)
class Table:
    """A table on its way to the command, and how to put its rounded figures back."""

    data: Data
    size: int
    restore: Callable[[Rounded], Any]


def encode(table: Any, value: Any, dimensions: Any, columns: Any) -> Table:
    if value is not None:
        if columns is not None:
            raise ValueError("columns= and value= each say what to round; give only one")
        return _long(table, value, as_list(dimensions))
    if dimensions is not None:
        raise ValueError("dimensions is for a long table; name its column of values with value")
    if is_pandas(table, "DataFrame"):
        return _wide(table, columns)
    if not is_pandas(table, "Series") and getattr(table, "ndim", 0) <= 2:
        return _unlabelled(table, columns)
    if columns is not None:
        raise ValueError("columns= is for a table of rows and columns; pass only the part that is to be rounded")
    return _series(table) if is_pandas(table, "Series") else _many_way(table)


def hierarchy(parents: Any) -> Data:
    """From a dict of each child's parent, or a DataFrame with those two columns."""
    pairs = rows_of(parents) if is_pandas(parents, "DataFrame") else parents.items()
    lines = [[_label(child), _label(parent)] for child, parent in pairs]
    return Data(chunks=[_csv([["child", "parent"], *lines])])


def _csv(lines: Iterable[Sequence[str]]) -> bytes:
    return "".join(",".join(cells) + "\n" for cells in lines).encode(errors="backslashreplace")


def _label(label: Any) -> str:
    return "" if is_missing(label) else quote(label)


def _filled(labels: Iterable[Any]) -> list[Any]:
    """A missing or a blank label is a category. In a file it would repeat the one before, or mark a total."""
    return ["(missing)" if is_missing(label) else str(label).strip() or "(blank)" for label in labels]


def _levels(index: Any) -> list[list[Any]]:
    return [index.get_level_values(level).tolist() for level in range(index.nlevels)]


def _one_or_more(given: Any, known: Iterable[Any]) -> list[Any]:
    """A tuple is one name if there is such a column."""
    return [given] if isinstance(given, Hashable) and given in list(known) else list(dict.fromkeys(as_list(given)))


def _choose(header: Any, columns: Any) -> tuple[list[int], list[str]]:
    """The places of the columns that are asked for, and the options that name them to the command."""
    keys = header.tolist()
    paths = list(zip(*_levels(header)))
    tops = _filled(path[0] for path in paths)
    places: set[int] = set()
    names = []
    for name in _one_or_more(columns, keys):
        found = [j for j, path in enumerate(paths) if name == keys[j] or name in path]
        if not found:
            raise ValueError(f"there is no column {name!r}; the columns are {keys}")
        places.update(found)
        if name in paths[found[0]]:
            names += _filled([name])
        else:
            # The command calls a column by its top label if no other has that, and otherwise by all of its labels.
            whole = " ".join(filter(None, map(str, name)))
            names.append(tops[found[0]] if len(set(tops)) == len(tops) else whole)
    if not places:
        raise ValueError("columns= names no column")
    return sorted(places), [f"--columns={name}" for name in names]


def _figure_columns(frame: Any, chosen: list[int] | None) -> tuple[list[int], bool]:
    """The places of the columns that are no labels, and whether the index holds labels."""
    columns = [frame.iloc[:, j] for j in range(frame.shape[1])]
    figures = [j for j, column in enumerate(columns) if _figures.holds_numbers(column) or j in (chosen or [])]
    texts = [j for j in range(len(columns)) if j not in figures]
    has_index = any(name is not None for name in frame.index.names) or frame.index.dtype.kind not in "iu"
    stubs = _levels(frame.index) if has_index else []
    for j in texts:
        follows_figures = any(k < j for k in figures)
        is_first_label = j == 0 and not has_index

        # Ages such as <1, 1, 2 look like figures with a mark. They are labels if the rows need them to be told apart.
        if not is_first_label and _figures.is_marked(columns[j]) and (follows_figures or _tell_apart(stubs)):
            figures.append(j)
            continue
        if is_first_label:
            _doubt_first_label(columns[j], chosen)
        elif chosen is None and (follows_figures or str(columns[j].dtype) != "category"):
            _figures.require_labels(columns[j], Labels(frame.index, frame.columns), j)
        stubs.append(columns[j].tolist())
    if not figures:
        raise ValueError("the table has no column of numbers; if they are held as text, name them in columns=")
    has_index |= len(figures) == len(columns) and not is_pandas(frame.index, "RangeIndex")
    return sorted(figures), has_index


def _tell_apart(stubs: list[list[Any]]) -> bool:
    rows = list(zip(*map(_filled, stubs)))
    return len(set(rows)) == len(rows) > 0


def _doubt_first_label(column: Any, chosen: list[int] | None) -> None:
    if chosen is None and _figures.is_marked(column) and _figures.has_plain_number(column):
        warn(
            f"took the first column, {column.name!r}, as labels, so its numbers are not rounded; if it holds figures, "
            "name it in columns= with the others to round, and if not, move it to the index")


def _wide(frame: Any, named: Any) -> Table:
    """The index and the columns of text are the labels."""
    columns = [frame.iloc[:, j] for j in range(frame.shape[1])]
    figures, has_index = _figure_columns(frame, None if named is None else _choose(frame.columns, named)[0])
    texts = [j for j in range(len(columns)) if j not in figures]
    names = [*(frame.index.names if has_index else []), *(as_list(frame.columns[j])[0] for j in texts)]
    stubs = [*(_levels(frame.index) if has_index else []), *(columns[j].tolist() for j in texts)]
    body = frame.iloc[:, figures]
    labels = Labels(frame.index, body.columns)
    headings = _levels(body.columns)
    chosen, choice = (None, []) if named is None else _choose(body.columns, named)

    # Inner levels may be blank, as beside a pivot table's "All".
    stubs[:1] = map(_filled, stubs[:1])
    headings[0] = _filled(headings[0])
    corner = [[""] * len(names) for _ in headings[1:]] + [[_label(name) for name in names]]
    lines = [[*start, *map(_label, level)] for start, level in zip(corner, headings)]
    cells = to_cells(rows_of(body), labels, "" if stubs else _GAP, chosen)
    lines += [[*(_label(stub[i]) for stub in stubs), *row] for i, row in enumerate(cells)]
    reading = [*_CSV, f"--header-rows={len(headings)}", f"--label-columns={len(names)}", *choice]

    def restore(rounded: Rounded) -> Any:
        new = dict(enumerate(columns))
        for k, j in enumerate(figures):
            part = rounded[k::len(figures)]
            if chosen is not None and k not in chosen and any(part):
                raise ValueError(f"the column {frame.columns[j]!r} is named too much like one in columns=; rename it")
            new[j] = like_series(columns[j], part, as_text=not _figures.holds_numbers(columns[j]))
        joined = sys.modules["pandas"].concat(new.values(), axis=1)
        joined.columns = frame.columns
        joined.attrs = dict(frame.attrs)
        return joined

    wording = TableWording(chooser="columns=", has_unnamed_labels=None in names)
    return Table(Data(chunks=[_csv(lines)], reading=reading, labels=labels, wording=wording), body.size, restore)


def _cells(names: list[Any], stubs: list[list[Any]], measures: dict[Any, Any], labels: Labels) -> Data:
    """One cell a row, with its measures last."""
    columns = [[row[0] for row in rows_of(values, flat_is_column=True)] for values in measures.values()]
    texts = to_cells([list(row) for row in zip(*columns)], Labels(labels.rows, list(measures)))
    lines = [[*map(_label, stub), *text] for stub, text in zip(zip(*map(_filled, stubs)), texts)]
    reading = [
        *_CSV, "--header-rows=1", *(f"--value={name}" for name in measures), *(f"--dimensions={name}" for name in names)
    ]
    header = [*names, *measures]
    wording = TableWording(chooser="value=" if len(measures) > 1 else None)
    chunks = [_csv([list(map(_label, header)), *lines])]
    return Data(chunks=chunks, reading=reading, labels=Labels(labels.rows, header), wording=wording)


def _long(frame: Any, value: Any, dimensions: list[Any]) -> Table:
    """The named levels of the index count as columns."""
    is_dict = isinstance(frame, Mapping)
    columns = dict(columns_of(frame))
    levels = dict(zip(frame.index.names, _levels(frame.index))) if is_pandas(frame, "DataFrame") else {}
    known = {name: values for name, values in [*levels.items(), *columns.items()] if name is not None}
    measures = _one_or_more(value, known)
    names = dimensions or [name for name in known if name not in measures]
    for name in (*names, *measures):
        if name not in (columns if name in measures else known):
            raise ValueError(f"there is no column {name!r}; the columns are {list(columns)}")
    if not measures:
        raise ValueError("value= names no column")
    if not names:
        raise ValueError(f"there is no column of labels beside {value!r}")

    # In the frame's order, so that the order in which they are named does not change the answer.
    measures = [name for name in columns if name in measures]
    labels = Labels(None if is_dict else frame.index)
    data = _cells(names, [list(known[name]) for name in names], {name: frame[name] for name in measures}, labels)

    def restore(rounded: Rounded) -> Any:
        copy = dict(frame) if is_dict else frame.copy()
        for k, name in enumerate(measures):
            part = rounded[k::len(measures)]
            copy[name] = like_list(frame[name], part) if is_dict else like_series(frame[name], part).array
        return copy

    return Table(data, len(frame[measures[0]]) * len(measures), restore)


def _series(series: Any) -> Table:
    """The levels of the index are the dimensions."""
    names = [f"level {k}" if name is None else name for k, name in enumerate(series.index.names)]
    value = "value" if series.name is None or series.name in names else series.name
    data = _cells(names, _levels(series.index), {value: series}, Labels(series.index))
    return Table(data, len(series), lambda rounded: like_series(series, rounded))


def _many_way(array: Any) -> Table:
    places = list(itertools.product(*map(range, array.shape)))
    names = [f"axis {k}" for k in range(array.ndim)]
    data = _cells(names, [list(axis) for axis in zip(*places)], {"value": array.ravel()}, Labels(places))
    return Table(data, array.size, lambda rounded: like_array(array, rounded))


def _unlabelled(table: Any, columns: Any) -> Table:
    """The columns have only their places, and the command calls them V1, V2 and so on."""
    rows = rows_of(table)
    width = len(rows[0])
    chosen = None if columns is None else as_list(columns)
    if chosen is not None and not (chosen and all(place in range(width) for place in chosen)):
        raise ValueError(f"this table's columns have no names, so columns= takes their places, from 0 to {width - 1}")
    reading = [*_CSV, "--header-rows=0", "--label-columns=0", *(f"--columns=V{place + 1}" for place in chosen or [])]
    wording = TableWording(chooser="columns=", has_header=False)
    data = Data(chunks=[_csv(to_cells(rows, Labels(), _GAP, chosen))], reading=reading, wording=wording)

    def restore(rounded: Rounded) -> Any:
        if hasattr(table, "dtype"):
            return like_array(table, rounded)
        flat = like_list(itertools.chain(*rows), rounded)
        return [flat[k:k + width] for k in range(0, len(flat), width)] if any(map(is_collection, table)) else flat

    return Table(data, sum(map(len, rows)), restore)
