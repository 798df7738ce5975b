"""The X and y of scikit-learn, as columns of finite numbers that can be balanced."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy

from ._matrices import is_pandas
from ._numbers import is_missing, is_number

# The cost of a draw grows with the square of the number of columns, and each is balanced less well as they multiply.
MOST_COLUMNS = 100

# Each round of subspace iteration sharpens the principal components. Balancing needs only rough ones.
_POWER_ITERATIONS = 3


def is_sparse(table: Any) -> bool:
    return hasattr(table, "tocsc")


def as_table(table: Any) -> Any:
    """A DataFrame, a sparse matrix or an array. A list keeps its items as they are, be they texts or ragged lists."""
    if is_sparse(table):
        return table.tocsc()
    if is_pandas(table, "DataFrame"):
        return table
    if is_pandas(table, "Series"):
        return table.to_frame()
    if hasattr(table, "shape"):
        return numpy.asarray(table)
    try:
        return numpy.array(table, dtype=object)
    except ValueError:
        # Arrays of unequal shapes, such as images, have no columns in common.
        return numpy.empty((len(table), 0))


def column(table: Any, name: Any) -> Any:
    """A DataFrame's column by its name, or any other table's by its place."""
    if is_pandas(table, "DataFrame"):
        return table[name]
    if is_sparse(table):
        return table[:, [name]].toarray().ravel()
    return table[:, name]


def all_columns(table: Any) -> list[Any]:
    """The columns of a table. Of a sparse one, only those with the most entries, since each is made dense."""
    if is_pandas(table, "DataFrame"):
        return [values for _, values in table.items()]
    if is_sparse(table):
        entries = numpy.diff(table.indptr)
        fullest = numpy.argsort(-entries, kind="stable")[:MOST_COLUMNS]
        return [column(table, place) for place in fullest]
    if table.ndim == 1:
        return [table]
    return list(table.T) if table.ndim == 2 else []


def as_numbers(values: Any) -> Any:
    """A column as floats, with NaN for a gap. None if it holds categories."""
    if str(values.dtype) == "category":
        return None
    if values.dtype.kind in "mM":
        times = numpy.asarray(values, dtype=f"{values.dtype.kind}8[us]")
        return numpy.where(numpy.isnat(times), numpy.nan, times.astype("int64"))
    array = numpy.asarray(values)
    if array.dtype.kind in "biuf":
        return array.astype(float)
    if not all(is_number(item) or is_missing(item) for item in array):
        return None
    return numpy.array([numpy.nan if is_missing(item) else float(item) for item in array])


def as_codes(values: Any) -> Any:
    """Numbers the distinct values from 0, the most frequent first. All gaps count as one value."""
    array = numpy.asarray(values)
    labels = [None if is_missing(item) else str(item) for item in array.tolist()]
    codes = {label: code for code, (label, _) in enumerate(Counter(labels).most_common())}
    return numpy.array([codes[label] for label in labels], dtype=int)


def indicators(codes: Any, least_count: int) -> list[Any]:
    """A column of 0 and 1 for each of the most frequent codes that occur at least `least_count` times."""
    counts = numpy.bincount(codes)[:MOST_COLUMNS]
    return [(codes == code).astype(float) for code in numpy.flatnonzero(counts >= least_count)]


def to_balance(columns: Iterable[Any], folds: int) -> list[Any]:
    """At most MOST_COLUMNS columns of numbers. Folds that are alike in these are alike in the given columns."""
    encoded = [numbers for values in columns for numbers in _encode(values, folds)]
    varying = [numbers for numbers in encoded if numbers.min() < numbers.max()]
    standardised = [_standardise(numbers) for numbers in varying]
    if len(standardised) <= MOST_COLUMNS:
        return standardised
    return _principal_components(numpy.column_stack(standardised))


def _encode(values: Any, folds: int) -> list[Any]:
    numbers = as_numbers(values)
    if numbers is None:
        # A category that is rarer than the folds cannot be in each of them. This leaves out free text and identifiers.
        return indicators(as_codes(values), least_count=folds)
    is_known = numpy.isfinite(numbers)
    if not is_known.any():
        return []
    filled = numpy.where(is_known, numbers, numbers[is_known].mean())
    return [filled, is_known.astype(float)]


def _standardise(numbers: Any) -> Any:
    # Scaling comes first, so that the squares of very large or very small numbers stay in range.
    scaled = numbers / numpy.abs(numbers).max()
    return (scaled - scaled.mean()) / scaled.std()


def _principal_components(matrix: Any) -> list[Any]:
    """The leading components, by randomised subspace iteration (Halko, Martinsson and Tropp, 2011)."""
    start = numpy.random.default_rng(0).normal(size=(matrix.shape[1], MOST_COLUMNS))
    basis = numpy.linalg.qr(matrix @ start)[0]
    for _ in range(_POWER_ITERATIONS):
        basis = numpy.linalg.qr(matrix @ (matrix.T @ basis))[0]
    rotation = numpy.linalg.svd(basis.T @ matrix, full_matrices=False)[0]
    return list((basis @ rotation).T)
