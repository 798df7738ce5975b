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


Wording = Callable[[str], str]
"""Puts a message of the command in the caller's terms."""


def translate(message: str) -> str:
    """Counts from 0 and names keywords."""
    return _reword(message, lambda text: _from_zero(_with_keywords(text)))


def _reword(message: str, change: Wording) -> str:
    """Leaves out temporary paths, and changes the text outside the quotes that hold the caller's own."""
    scratch = re.escape(os.path.join(tempfile.gettempdir(), SCRATCH_PREFIX))
    message = re.sub(scratch + r"\w+.", "", message.removeprefix("standard input: "))
    parts = re.split(r"((?<!\w)'[^']*'(?!\w))", message)
    parts[::2] = map(change, parts[::2])
    return "".join(parts)


@dataclass(frozen=True)
class TableWording:
    """The messages about a table. One in memory has no range, so its advice names only what this caller can give."""

    is_file: bool = False
    chooser: str | None = None
    """The keyword that says which columns to round, if the table has a choice of them."""
    has_header: bool = True
    has_unnamed_labels: bool = False

    def __call__(self, message: str) -> str:
        if self.is_file:
            return _reword(message, _with_table_keywords)
        if not self.has_header:
            message = re.sub(r"(?:column )?'V(\d+)'", r"column no. \1", message)
        return _reword(message, self._in_memory)

    def _in_memory(self, text: str) -> str:
        choice = f"name the columns to round in {self.chooser}, or " if self.chooser else ""
        advice = r"name what to round with --columns or --range|--columns or --range names what to round"
        text = re.sub(advice, choice + "pass only the part that is to be rounded", text)
        text = text.replace("to rows with --label-columns", "to rows that have labels")
        if self.has_unnamed_labels:
            text = text.replace("of figures in --value", "of figures in --value, after naming each level of the index")
        text = _from_zero(_with_table_keywords(text))
        return re.sub(r"\bno\. (\d+)(?: of \d+\b)?", lambda place: str(int(place[1]) - 1), text)


def _with_table_keywords(text: str) -> str:
    """Keywords such as columns and range are everyday words too, so they are shown with their sign or their value."""
    text = re.sub(r"--(totals|decimal|separator) (recompute|point|comma|semicolon)\b", r'\1="\2"', text)
    text = re.sub(r"--(header-rows|label-columns|base) (N\b|\d+)", r"--\1=\2", text)
    return _with_keywords(re.sub(r"--(columns|range|value|dimensions|sheet|output)\b", r"\1=", text))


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


def explain(event: dict[str, Any], labels: Labels, wording: Wording = translate) -> str:
    """An error's message. A fault in the data that was piped in is named by the caller's row and column."""
    if event.get("input") != "standard input":
        return wording(event["message"])
    cause = wording(event["cause"])
    return f"{labels.place(event['row'] - 1, event['column'] - 1)}: {cause}" if "row" in event else cause


def warn(message: str, wording: Wording = translate) -> None:
    """Warns at the first frame outside this package."""
    level = 1
    while sys._getframe(level).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(wording(message).removeprefix("warning: "), Note, stacklevel=level + 1)


def report(event: dict[str, Any], reporter: Reporter) -> None:
    progress = Progress(to_fraction(event["lower"]), to_fraction(event["upper"]), event.get("done"), event["seconds"])
    if callable(reporter):
        reporter(progress)
    elif reporter:
        line = f"{progress.seconds:.0f} s: between about {float(progress.lower):.4g} and {float(progress.upper):.4g}"
        print(f"\r{line:60}", end="", file=sys.stderr, flush=True)
