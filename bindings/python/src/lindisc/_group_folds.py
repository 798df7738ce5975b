"""Makes folds of whole groups at least as even as those of StratifiedGroupKFold, in sizes and in class counts.

The command's search puts the sizes first. With many classes, it can leave the class counts less even than
scikit-learn's greedy pass does. Some of its lead in the sizes is then traded for the classes.

Here `counts` has a row for each group and a column for each class, and a placement holds each group's fold.
"""

from typing import Any

import numpy

# A step tries every exchange for one group. This bounds the time on thousands of groups; a few hundred need far fewer.
_MOST_STEPS = 2000

# A smaller difference in unevenness is rounding error.
_TOLERANCE = 1e-12


def match_greedy(fold_of_row: Any, groups: Any, classes: Any, folds: int) -> Any:
    """Each row's fold: the given one if the greedy pass is no better in sizes or classes, or else an improvement."""
    counts = numpy.zeros((groups.max() + 1, classes.max() + 1))
    numpy.add.at(counts, (groups, classes), 1)
    placement = numpy.zeros(len(counts), int)
    placement[groups] = fold_of_row

    greedy = _place_greedily(counts, folds)
    if len(set(greedy)) < folds:
        return fold_of_row
    size_range, unevenness = _measure(counts, greedy, folds)

    def is_as_even(candidate: Any) -> bool:
        own_range, own_unevenness = _measure(counts, candidate, folds)
        return own_range <= size_range and own_unevenness <= unevenness + _TOLERANCE

    if not is_as_even(placement):
        placement = _exchange(counts, placement, folds, size_range)
    if not is_as_even(placement):
        placement = _exchange(counts, greedy, folds, size_range)
    return placement[groups]


def _fold_totals(values: Any, placement: Any, folds: int) -> Any:
    return numpy.array([values[placement == fold].sum(axis=0) for fold in range(folds)])


def _measure(counts: Any, placement: Any, folds: int) -> tuple[float, float]:
    """The range of the folds' sizes, and the unevenness of the classes."""
    totals = _fold_totals(counts, placement, folds)
    shares = totals / totals.sum(axis=0)
    return float(numpy.ptp(totals.sum(axis=1))), float(shares.std(axis=0).mean())


def _unevenness(squares: Any, folds: int) -> Any:
    """The standard deviation of a class's shares in the folds, from their sum of squares, averaged over the classes."""
    variances = squares / folds - 1 / folds ** 2
    return numpy.sqrt(variances.clip(min=0)).mean(axis=-1)


def _place_greedily(counts: Any, folds: int) -> Any:
    """The rule of StratifiedGroupKFold: the most lopsided group first, each where it leaves the classes most even."""
    class_sizes = counts.sum(axis=0)
    totals = numpy.zeros((folds, counts.shape[1]))
    placement = numpy.zeros(len(counts), int)
    for group in numpy.argsort(-counts.std(axis=1), kind="stable"):
        # One copy of the totals for each fold that the group could join.
        trials = totals + numpy.eye(folds)[:, :, None] * counts[group]
        unevenness = (trials / class_sizes).std(axis=1).mean(axis=1)
        best = _best_fold(unevenness, totals.sum(axis=1))
        placement[group] = best
        totals[best] += counts[group]
    return placement


def _best_fold(unevenness: Any, sizes: Any) -> int:
    """Near ties go to the smaller fold. They are broken in scikit-learn's order, so as to reach the same folds."""
    best = 0
    for fold in range(1, len(sizes)):
        wins_tie = sizes[fold] < sizes[best] and numpy.isclose(unevenness[fold], unevenness[best])
        if unevenness[fold] < unevenness[best] or wins_tie:
            best = fold
    return best


def _exchange(counts: Any, start: Any, folds: int, size_range: float) -> Any:
    """Exchanges groups between folds while that evens out the classes, and keeps the sizes within `size_range`."""
    groups = len(counts)
    # Each fold gets an empty group, so that a plain move is an exchange too.
    padded = numpy.vstack([counts, numpy.zeros((folds, counts.shape[1]))])
    placement = numpy.concatenate([start, numpy.arange(folds)])
    sizes = padded.sum(axis=1)
    shares = padded / padded.sum(axis=0)

    last_change = -1
    for step in range(_MOST_STEPS):
        if step - last_change > groups:
            break
        group = step % groups
        allowed = _keeps_sizes(sizes, placement, group, folds, size_range)
        gains = numpy.where(allowed, _gains(shares, placement, group, folds), 0)
        partner = gains.argmax()
        if gains[partner] > _TOLERANCE:
            placement[[group, partner]] = placement[[partner, group]]
            placement[groups:] = numpy.arange(folds)
            last_change = step
    return placement[:groups]


def _keeps_sizes(sizes: Any, placement: Any, group: int, folds: int, size_range: float) -> Any:
    """For each partner, whether it is in another fold, and an exchange leaves the sizes in range and no fold empty."""
    moved = sizes[group] - sizes
    after = numpy.tile(_fold_totals(sizes, placement, folds), (len(sizes), 1))
    after[:, placement[group]] -= moved
    after[numpy.arange(len(sizes)), placement] += moved
    is_elsewhere = placement != placement[group]
    return is_elsewhere & (numpy.ptp(after, axis=1) <= size_range) & (after.min(axis=1) > 0)


def _gains(shares: Any, placement: Any, group: int, folds: int) -> Any:
    """For each partner in another fold, how much an exchange lowers the unevenness."""
    totals = _fold_totals(shares, placement, folds)
    squares = (totals ** 2).sum(axis=0)
    moved = shares[group] - shares
    # Moving d from a to b turns a² + b² into (a - d)² + (b + d)², which is larger by 2d(b - a + d).
    growth = 2 * moved * (totals[placement] - totals[placement[group]] + moved)
    return _unevenness(squares, folds) - _unevenness(squares + growth, folds)
