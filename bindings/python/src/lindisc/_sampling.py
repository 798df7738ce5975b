"""The commands on a frame of units."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._frames import Frame, column_names, encode, with_columns
from ._messages import Reporter
from ._numbers import Number, is_number, to_text
from ._process import FilePath, as_list, flags, run
from ._results import AssignResult, EstimateResult, IntegerizeResult, SampleResult, build

Columns = Any
"""A column's name, or a list of names. A * in a name stands for any text."""

_NAMING_OPTIONS = (
    "balance", "categories", "strata", "clusters", "weights", "proportional_to", "spread", "of", "selected",
    "given", "by", "per",
)


def _ask(command: str, options: dict[str, Any], also_used: Iterable[Any] = ()) -> dict[str, Any]:
    used = [name for option in _NAMING_OPTIONS for name in as_list(options.get(option))]
    data = encode(options["frame"], [*used, *also_used])
    return run([command, "-", *flags(options, "frame")], data, options.get("progress", False))[0]


def sample(
    frame: Frame, *, size: int | None = None, size_per_stratum: int | str | None = None, proportional_to: Any = None,
    weights: Any = None, exact_weights: bool = False, balance: Columns = None, categories: Columns = None,
    balance_missing: bool = False, strata: Columns = None, clusters: Any = None, spread: Columns = None,
    with_probabilities: bool = False, draws: int | None = None, method: str | None = None,
    plot: FilePath | None = None, seed: int | None = None, threads: int | None = None,
) -> SampleResult:
    """Draws an unbiased sample whose estimates of the totals of `balance` are close to the truth.

    Give `size` or `size_per_stratum`, with an optional `proportional_to`, or the column of probabilities as `weights`.
    The result's `frame` has a column `selected`, and with `with_probabilities` the two that `estimate` needs.
    """
    options = {**locals(), "with_values": True}
    answer = _ask("sample", options, [size_per_stratum] if isinstance(size_per_stratum, str) else [])
    for name in {"probability", "design_weight"} & answer["values"].keys():
        answer["values"][name] = [math.nan if value is None else float(value) for value in answer["values"][name]]
    return build(SampleResult, {**answer, "frame": with_columns(frame, answer["values"])})


def assign(
    frame: Frame, *, arms: int | str | Sequence[Any] | Mapping[Any, Number] = 2, balance: Columns = None,
    categories: Columns = None, balance_missing: bool = False, strata: Columns = None, clusters: Columns = None,
    tight: bool = False, given: Any = None, draws: int | None = None, plot: FilePath | None = None,
    seed: int | None = None, threads: int | None = None,
) -> AssignResult:
    """Assigns every unit at random to an arm, so that the arms are alike in `balance`.

    `arms` is a number of arms, which are named from 1; a list of names; or a dict of names and shares. The result's
    `frame` has a column `arm`. `tight` searches for the best balance, on means and variances. `given` names a column
    of the arms that some units have already; those with a missing value there are assigned.
    """
    if hasattr(arms, "to_dict"):
        arms = arms.to_dict()
    options = {**locals(), "arms": _arms_option(arms), "with_values": True}
    answer = _ask("assign", options)
    names = {arm["name"]: own for arm, own in zip(answer["arms"], _arm_names(arms, answer["arms"]))}
    columns = {column: [names[name] for name in values] for column, values in answer["values"].items()}
    answer["arms"] = [{**arm, "name": names[arm["name"]]} for arm in answer["arms"]]
    answer["assignment"] = next(iter(columns.values()))
    return build(AssignResult, {**answer, "frame": with_columns(frame, columns)})


def _arms_option(arms: Any) -> str:
    if isinstance(arms, str) or not isinstance(arms, Iterable):
        return str(arms)
    if not isinstance(arms, Mapping) and any(is_number(name) and name % 1 for name in arms):
        raise ValueError("a list holds the names of the arms; give shares as in {'train': 0.8, 'test': 0.2}")
    shares = arms if isinstance(arms, Mapping) else dict.fromkeys(arms, 1)
    if any(mark in str(name) for name in shares for mark in ",="):
        raise ValueError("the name of an arm cannot hold a comma or an equals sign")
    return ",".join(f"{name}={to_text(shares[name])}" for name in arms)


def _arm_names(arms: Any, answered: list[dict[str, Any]]) -> list[Any]:
    if isinstance(arms, str):
        return [arm["name"] for arm in answered]
    return list(arms) if isinstance(arms, Iterable) else list(range(1, arms + 1))


def integerize(
    frame: Frame, *, weights: Any, balance: Columns = None, categories: Columns = None, balance_missing: bool = False,
    strata: Columns = None, within_strata: bool = False, plot: FilePath | None = None, seed: int | None = None,
    effort: Number | None = None, time_limit: Number | None = None, threads: int | None = None,
    progress: Reporter = False,
) -> IntegerizeResult:
    """Turns `weights` into whole counts that keep the totals of `balance`, in the column `count` of `frame`."""
    answer = _ask("integerize", {**locals(), "with_values": True})
    return build(IntegerizeResult, {**answer, "frame": with_columns(frame, answer["values"])})


def estimate(
    frame: Frame, *, of: Columns, weights: Any = None, selected: Any = None, balance: Columns = None,
    categories: Columns = None, balance_missing: bool = False, strata: Columns = None, clusters: Any = None,
) -> EstimateResult:
    """Estimates the totals of `of` from a sample, with standard errors that credit its design.

    Give the `balance`, `strata` and `clusters` of the draw, and the whole frame if you can. Only the selected rows need
    values in `of`.
    """
    options = dict(locals())
    by_default = [name for name in column_names(frame) if str(name).lower() in ("selected", "probability")]
    return build(EstimateResult, _ask("estimate", options, by_default))
