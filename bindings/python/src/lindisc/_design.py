"""A sample's design: its sizes per stratum, and what `estimate` needs to know of the draw."""

import re
from collections.abc import Mapping
from typing import Any

from ._frames import Frame, columns_of
from ._numbers import is_missing
from ._process import as_list

SHARED_OPTIONS = ("balance", "categories", "balance_missing", "strata", "clusters", "weights")
"""The options that a draw and its estimates must agree on."""

_PATTERN_OPTIONS = ("balance", "categories", "strata", "clusters", "spread")
_OUTPUT_OPTIONS = ("frame", "plot", "replicates", "with_probabilities")


def design_of(options: Mapping[str, Any], names: list[Any], seed: int) -> dict[str, Any]:
    """The options that repeat a draw. Each * is spelled out, so that it cannot match a column that is added later."""
    design = {name: value for name, value in options.items() if name not in _OUTPUT_OPTIONS}
    for option in _PATTERN_OPTIONS:
        design[option] = [name for pattern in as_list(design[option]) for name in _matches(pattern, names)]
    return {**design, "seed": seed}


def _matches(patterns: Any, names: list[Any]) -> list[Any]:
    if patterns in names or not isinstance(patterns, str):
        return [patterns]
    found = []
    for pattern in patterns.split(","):
        expression = re.escape(pattern).replace(r"\*", ".*")
        found += [name for name in names if re.fullmatch(expression, str(name))] or [pattern]
    return found


def sizes_by_row(frame: Frame, strata: Any, sizes: Mapping[Any, Any]) -> list[Any]:
    """The size of each row's stratum. With several columns of strata, the keys of `sizes` are tuples."""
    columns = dict(columns_of(frame))
    names = as_list(strata)
    if not names or any(name not in columns for name in names):
        raise ValueError("sizes per stratum need strata, with the exact name of each column")
    keys = list(columns[names[0]]) if len(names) == 1 else list(zip(*(columns[name] for name in names)))
    present = dict.fromkeys(keys)
    for key in sizes:
        if key not in present:
            raise ValueError(f"size_per_stratum names {key!r}, which is no stratum; the first is {keys[:1]}")
    for key in present:
        if key not in sizes:
            raise ValueError(f"size_per_stratum has no size for the stratum {key!r}")
    return [sizes[key] for key in keys]


def matched_outcomes(columns: Mapping[Any, Any], outcomes: Frame, key: Any) -> dict[Any, list[Any]]:
    """The columns of `outcomes` in the order of the frame's rows, with None for a unit that it does not list."""
    measured = {name: list(values) for name, values in columns_of(outcomes)}
    if key not in columns or key not in measured:
        raise ValueError("give as id the column that identifies a unit in both the frame and outcomes")
    units = list(columns[key])
    listed = measured.pop(key)
    places = {unit: place for place, unit in enumerate(listed)}
    known = set(units)
    if len(known) < len(units) or len(places) < len(listed) or any(map(is_missing, listed)):
        raise ValueError(f"the column {key!r} must identify each unit once, in the frame and in outcomes")
    for unit in listed:
        if unit not in known:
            raise ValueError(f"outcomes has the unit {unit!r}, which is not in the frame")
    for name in measured:
        if name in columns:
            raise ValueError(f"the column {name!r} is in both the frame and outcomes; leave it out of outcomes")
    return {
        name: [values[places[unit]] if unit in places else None for unit in units] for name, values in measured.items()
    }
