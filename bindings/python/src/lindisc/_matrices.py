"""Matrices and vectors as the command's input."""

import io
import json
import math
import os
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from ._messages import Labels
from ._numbers import is_missing, to_fraction, to_text
from ._process import Data, FilePath, flags

Matrix = Any
"""A list of rows, a NumPy array, a SciPy sparse matrix, a DataFrame, or the path of a file."""


class File(os.PathLike[str]):
    """A matrix or a table in a file, with any of the options for reading it: File("a.csv", header=True)."""

    def __init__(self, path: FilePath, **reading: Any) -> None:
        self.path = path
        self.reading = reading

    def __fspath__(self) -> str:
        return os.fspath(self.path)


def is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_pandas(value: Any, kind: str) -> bool:
    """Only a caller that has imported pandas can have its objects, so it is never imported here."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def is_plain_type(dtype: Any) -> bool:
    """Whether it is one of NumPy's types of numbers that the command reads in binary."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(dtype, numpy.dtype) and dtype.kind in "biuf" and dtype.itemsize <= 8


def labels_of(matrix: Matrix) -> Labels:
    return Labels(matrix.index, matrix.columns) if is_pandas(matrix, "DataFrame") else Labels()


def encode(matrix: Matrix, flat_is_column: bool = False, as_text: bool = False) -> Data:
    """Arrays of one numeric type go in binary, and all else as text that has one reading."""
    if is_path(matrix):
        return Data(path=matrix, reading=flags(matrix.reading) if isinstance(matrix, File) else ())
    if hasattr(matrix, "tocoo"):
        return Data(chunks=[_matrix_market(matrix.tocoo(copy=True))])
    array = None if as_text else _plain_array(matrix)
    if array is None:
        return Data(chunks=[to_json(matrix, flat_is_column)])
    file = io.BytesIO()
    sys.modules["numpy"].save(file, array.reshape(-1, 1) if flat_is_column and array.ndim == 1 else array)
    return Data(chunks=[file.getbuffer()], reading=["--floats=decimal"], labels=labels_of(matrix))


def rows_of(matrix: Matrix, flat_is_column: bool = False) -> list[list[Any]]:
    """The entries, each still of its own type."""
    if is_pandas(matrix, "DataFrame"):
        columns = [_items(matrix.iloc[:, j]) for j in range(matrix.shape[1])]
        return [list(row) for row in zip(*columns)]
    if hasattr(matrix, "toarray"):
        matrix = matrix.toarray()
    if not is_collection(matrix):
        raise TypeError(f"expected a list of rows, an array or a DataFrame, not {type(matrix).__name__}")
    rows = _items(matrix)
    if not any(is_collection(row) for row in rows):
        return [[entry] for entry in rows] if flat_is_column else [rows]
    rows = [_items(row) if is_collection(row) else [row] for row in rows]
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ValueError(f"row {i} has a length of {len(row)}, but row 0 has {len(rows[0])}")
    return rows


def to_json(matrix: Matrix, flat_is_column: bool = False) -> bytes:
    """One line, as a batch has them."""
    return json.dumps(list(to_texts(rows_of(matrix, flat_is_column), labels_of(matrix)))).encode() + b"\n"


def to_texts(rows: list[list[Any]], labels: Labels) -> Iterator[list[str]]:
    for i, row in enumerate(rows):
        yield [_entry(value, labels, i, j) for j, value in enumerate(row)]


def is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, dict))


def _items(values: Any) -> list[Any]:
    """A narrow float stays NumPy's own, since as a Python float it would gain digits."""
    dtype = getattr(values, "dtype", None)
    if dtype is None:
        return list(values.tolist() if hasattr(values, "tolist") else values)
    if str(dtype).lower() in ("float16", "float32") and not hasattr(values, "mask"):
        return list(sys.modules["numpy"].asarray(values))
    if str(dtype).lower() == "float32" and is_pandas(values, "Series"):
        return list(values.to_numpy("float32", na_value=math.nan))
    return list(values.tolist())


def _entry(value: Any, labels: Labels, row: int, column: int) -> str:
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return to_text(value)
    if is_missing(value):
        raise ValueError(f"{labels.place(row, column)}: the value is missing; put a number there")
    text = to_text(value).strip()
    try:
        to_fraction(text)
    except (ArithmeticError, ValueError):
        raise ValueError(f"{labels.place(row, column)}: {value!r} is not a finite number") from None
    return text


def _plain_array(matrix: Matrix) -> Any:
    """The matrix as a NumPy array, if that changes no entry. Otherwise None."""
    numpy = sys.modules.get("numpy")
    if numpy is None:
        return None
    if is_pandas(matrix, "DataFrame"):
        types = set(matrix.dtypes)
    elif is_pandas(matrix, "Series") or type(matrix) in (numpy.ndarray, numpy.matrix):
        types = {matrix.dtype}
    else:
        return None
    return numpy.asarray(matrix) if len(types) == 1 and is_plain_type(*types) else None


def _matrix_market(sparse: Any) -> bytes:
    sparse.sum_duplicates()
    lines = ["%%MatrixMarket matrix coordinate real general", f"{sparse.shape[0]} {sparse.shape[1]} {sparse.nnz}"]
    for i, j, value in zip(sparse.row.tolist(), sparse.col.tolist(), _items(sparse.data)):
        lines.append(f"{i + 1} {j + 1} {_entry(value, Labels(), i, j)}")
    return "\n".join(lines).encode()
