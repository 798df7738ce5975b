"""What the command says beside its answer, in Python's terms."""

import os
import re
import sys
import tempfile
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._numbers import to_fraction

SCRATCH_PREFIX = "lindisc-"
"""Starts the name of a temporary folder, which messages leave out."""


class Note(UserWarning):
    """Something that the command thinks you should know about your input or its answer."""


class InfeasibleError(ValueError):
    """What was demanded is impossible, or was not reached."""


@dataclass(frozen=True)
class Progress:
    """The proven bracket of a running search, and a rough share that is done."""

    lower: Fraction
    upper: Fraction
    done: float | None
    seconds: float


Reporter = bool | Callable[[Progress], object]
"""True shows a line on standard error, and a function is called a few times a second."""


@dataclass(frozen=True)
class Labels:
    """What the caller calls the rows and the columns of an input, if anything."""

    rows: Sequence[Any] | None = None
    columns: Sequence[Any] | None = None

    def place(self, row: int, column: int | None = None) -> str:
        text = f"row {row}"
        label = row if self.rows is None else _plain(self.rows[row])
        if label != row:
            text += f" ({label!r})"
        if column is not None:
            text += f", column {column if self.columns is None else _plain(self.columns[column])!r}"
        return text


def _plain(label: Any) -> Any:
    """A NumPy scalar as the Python value that it holds."""
    return label.item() if type(label).__module__ == "numpy" else label


def translate(message: str) -> str:
    """Counts from 0 and names keywords, outside the quotes that hold the caller's own text."""
    scratch = re.escape(os.path.join(tempfile.gettempdir(), SCRATCH_PREFIX))
    message = re.sub(scratch + r"\w+.", "", message.removeprefix("standard input: "))
    parts = re.split(r"((?<!\w)'[^']*'(?!\w))", message)
    parts[::2] = [_from_zero(_with_keywords(part)) for part in parts[::2]]
    return "".join(parts)


def _with_keywords(text: str) -> str:
    values = {" yes": "=True", " no": "=False", None: ""}
    return re.sub(
        r"(?<![\w=-])--([a-z][a-z-]+)( yes\b| no\b)?",
        lambda option: option[1].replace("-", "_") + values[option[2]], text)


def _from_zero(text: str) -> str:
    def lowered(place: re.Match[str]) -> str:
        return re.sub(r"\d+", lambda number: str(int(number[0]) - 1), place[0])

    places = r"\b(?:row|entry|unit|clause|variable) \d+\b|\brows \d+ and \d+|\brows \(\d+(?:, \d+)*"
    return re.sub(places, lowered, text)


def explain(event: dict[str, Any], labels: Labels) -> str:
    """An error's message. A fault in the data that was piped in is named by the caller's row and column."""
    if event.get("input") != "standard input":
        return translate(event["message"])
    cause = translate(event["cause"])
    return f"{labels.place(event['row'] - 1, event['column'] - 1)}: {cause}" if "row" in event else cause


def warn(message: str) -> None:
    """Warns at the first frame outside this package."""
    level = 1
    while sys._getframe(level).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(translate(message).removeprefix("warning: "), Note, stacklevel=level + 1)


def report(event: dict[str, Any], reporter: Reporter) -> None:
    progress = Progress(to_fraction(event["lower"]), to_fraction(event["upper"]), event.get("done"), event["seconds"])
    if callable(reporter):
        reporter(progress)
    elif reporter:
        line = f"{progress.seconds:.0f} s: between about {float(progress.lower):.4g} and {float(progress.upper):.4g}"
        print(f"\r{line:60}", end="", file=sys.stderr, flush=True)
