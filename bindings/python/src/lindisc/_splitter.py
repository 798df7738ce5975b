"""Balanced folds for scikit-learn, which is not needed to use them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ._matrices import is_pandas
from ._process import as_list
from ._sampling import assign


@dataclass
class BalancedKFold:
    """A splitter for the `cv` of scikit-learn, whose folds are alike in their columns and in the target.

    `balance` and `strata` name columns of X, or for an array give their places. By default all columns of a dense X are
    balanced, and none of a sparse one. A target of classes is balanced class by class, and any other by its mean. The
    `groups` of `split` stay whole. With no `seed`, each call splits anew.
    """

    n_splits: int = 5
    balance: Any = None
    strata: Any = None
    seed: int | None = None

    def get_n_splits(self, X: Any = None, y: Any = None, groups: Any = None) -> int:
        """The number of folds."""
        return self.n_splits

    def split(self, X: Any, y: Any = None, groups: Any = None) -> Iterator[tuple[Any, Any]]:
        """For each fold, the places of the rows to train on, and of those to test on."""
        import numpy

        if not hasattr(X, "shape"):
            X = numpy.asarray(X)
        balance = {f"X[{name!r}]": _column(X, name) for name in self._balanced(X)}
        strata = {f"stratum {name!r}": _column(X, name) for name in as_list(self.strata)}
        if y is not None:
            targets = numpy.asarray(y).reshape(X.shape[0], -1).T
            balance |= {f"y[{k}]": _target(target, self.n_splits) for k, target in enumerate(targets)}
        frame = {"row": numpy.arange(X.shape[0]), **balance, **strata}
        if groups is not None:
            frame["groups"] = numpy.asarray(groups)
        folds = numpy.array(assign(
            frame, arms=self.n_splits, balance=list(balance), strata=list(strata), balance_missing=True,
            clusters=None if groups is None else "groups", seed=self.seed).assignment)
        if len(set(folds)) < self.n_splits:
            raise ValueError(f"there are too few rows or groups for {self.n_splits} folds")
        for fold in range(1, self.n_splits + 1):
            yield numpy.flatnonzero(folds != fold), numpy.flatnonzero(folds == fold)

    def _balanced(self, X: Any) -> list[Any]:
        if self.balance is not None or hasattr(X, "tocsc") or X.ndim != 2:
            return as_list(self.balance)
        return list(X.columns if is_pandas(X, "DataFrame") else range(X.shape[1]))


def _column(X: Any, name: Any) -> Any:
    if is_pandas(X, "DataFrame"):
        return X[name]
    return X.tocsc()[:, [name]].toarray().ravel() if hasattr(X, "tocsc") else X[:, name]


def _target(values: Any, folds: int) -> Any:
    """Whole numbers are classes if, on average, each is there often enough for every fold to have it."""
    if values.dtype.kind not in "iuf":
        return values
    is_whole = bool((values % 1 == 0).all())
    return values.astype(str) if is_whole and len(set(values.tolist())) * folds <= len(values) else values
