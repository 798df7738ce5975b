"""The commands that round a vector, a table or a model, or choose points."""

import contextlib
import dataclasses
import os
from collections.abc import Mapping
from typing import Any

from . import _tables
from ._matrices import Matrix, encode, is_pandas, is_path
from ._messages import Reporter
from ._numbers import Number
from ._process import Data, FilePath, flags, run
from ._results import ModelResult, PointsResult, RoundResult, TableResult, build


def round(
    matrix: Matrix, w: Any, *, keep_whole: bool = False, method: str | None = None, plot: FilePath | None = None,
    seed: int | None = None, effort: Number | None = None, time_limit: Number | None = None,
    threads: int | None = None, progress: Reporter = False,
) -> RoundResult:
    """The 0/1 vector x that keeps Ax nearest to Aw. With `keep_whole`, each entry goes to its floor or its ceiling.

    The entries of w go with the columns by their places.
    """
    options = flags(locals(), "matrix", "w")
    if is_pandas(matrix, "DataFrame") and hasattr(w, "axes"):
        if any(set(axis) == set(matrix.columns) and list(axis) != list(matrix.columns) for axis in w.axes):
            raise ValueError("w has the columns' labels in another order; sort it as they are")

    # An option for reading one input holds for both, so beside a file the other needs none.
    has_file = is_path(matrix) or is_path(w)
    data = encode(matrix, as_text=has_file)
    try:
        weights = encode(w, flat_is_column=True, as_text=has_file)
    except ValueError as error:
        raise ValueError(f"w: {error}") from None
    data = dataclasses.replace(data, reading=sorted({*data.reading, *weights.reading}))
    with weights.as_file("w") as path:
        return build(RoundResult, run(["round", data.argument, path, *options], data, progress)[0])


def round_table(
    table: Any, *, base: Number | None = None, value: Any = None, dimensions: Any = None,
    hierarchy: Mapping[Any, Any] | None = None, totals: bool | None = None, total: Number | None = None,
    nearest_total: bool = False, unbiased: bool = False, seed: int | None = None, effort: Number | None = None,
    time_limit: Number | None = None, threads: int | None = None, progress: Reporter = False,
) -> TableResult:
    """Rounds a table to multiples of `base` so that it still adds up. `frame` is the table, of the kind that was given.

    The table is a DataFrame, whose index and columns of text are its labels; a Series, whose index has its dimensions;
    an array or a list of rows; or, with `value`, a frame with one cell in each row. Totals and subtotals are found by
    their labels and their sums, with a note; `totals` says whether there are any. `hierarchy` gives for a dimension,
    or for "rows" or "columns", a dict of each code's parent.
    """
    options = flags(locals(), "table", "value", "dimensions", "hierarchy")
    encoded = _tables.encode(table, value, dimensions)
    with contextlib.ExitStack() as files:
        for name, parents in (hierarchy or {}).items():
            data = Data(path=parents) if is_path(parents) else _tables.hierarchy(parents)
            options.append(f"--hierarchy={name}={files.enter_context(data.as_file('hierarchy'))}")
        [answer] = run(["round-table", "-", "--with-values", *options], encoded.data, progress)
    if len(answer["values"]) != encoded.size:
        raise RuntimeError(f"lindisc read {len(answer['values'])} of the table's {encoded.size} figures")
    return build(TableResult, {**answer, "frame": encoded.restore(answer["values"])})


def round_lp(
    model: FilePath, *, tolerance: Number | None = None, seed: int | None = None, effort: Number | None = None,
    time_limit: Number | None = None, threads: int | None = None, progress: Reporter = False,
) -> ModelResult:
    """Solves the relaxation of a model in an MPS file, and rounds each integer variable down or up. See `feasible`."""
    options = flags(locals(), "model")
    return build(ModelResult, run(["round-lp", os.path.abspath(model), *options], Data(), progress, parse_float=str)[0])


def points(
    population: Matrix | None = None, *, count: int, dim: int | None = None, plot: FilePath | None = None,
    seed: int | None = None, effort: Number | None = None, time_limit: Number | None = None,
    threads: int | None = None, progress: Reporter = False,
) -> PointsResult:
    """Chooses rows of a population, or makes points in the unit cube of `dim`, so that every box has its share."""
    options = flags(locals(), "population")
    if population is None:
        return build(PointsResult, run(["points", *options], Data(), progress)[0])
    data = encode(population, flat_is_column=True)
    [answer] = run(["points", f"--from={data.argument}", *options], data, progress)
    chosen = None if data.path is not None else _rows(population, [row - 1 for row in answer["rows"]])
    return build(PointsResult, {**answer, "frame": chosen})


def _rows(population: Matrix, rows: list[int]) -> Any:
    if hasattr(population, "iloc"):
        return population.iloc[rows]
    if hasattr(population, "tocsr"):
        return population.tocsr()[rows]
    return population[rows] if hasattr(population, "dtype") else [population[row] for row in rows]
