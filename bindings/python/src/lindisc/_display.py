"""A result's table, as text for `print` and as HTML for notebooks."""

import html
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

# About a screenful. The result's attributes hold the rest.
_MOST_ROWS = 30

# Enough to compare a total with its estimate at a glance.
_DIGITS = 6


@dataclass(frozen=True)
class Table:
    """A caption, and rows under headings. The first `label_columns` cells of a row name it; the rest are numbers."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    label_columns: int = 1


class Tabulated(ABC):
    """A result that shows itself as a table."""

    @abstractmethod
    def _table(self) -> Table:
        """What to show."""

    def __str__(self) -> str:
        return _as_text(self._table())

    def _repr_html_(self) -> str:
        return _as_html(self._table())


def _as_text(table: Table) -> str:
    if not table.rows:
        return table.caption
    grid = [[_cell(heading) for heading in table.headings], *_shown_rows(table)]
    widths = [max(map(len, cells)) for cells in zip(*grid)]
    lines = [table.caption]
    for row in grid:
        padded = [
            cell.ljust(widths[place]) if place < table.label_columns else cell.rjust(widths[place])
            for place, cell in enumerate(row)
        ]
        lines.append("  ".join(padded).rstrip())
    return "\n".join([*lines, *_footnotes(table)])


def _as_html(table: Table) -> str:
    parts = [_element("p", table.caption)]
    if table.rows:
        parts += ["<table>", "<thead>", _html_row("th", table.headings), "</thead>", "<tbody>"]
        parts += [_html_row("td", row) for row in _shown_rows(table)]
        parts += ["</tbody>", "</table>"]
    parts += [_element("p", footnote) for footnote in _footnotes(table)]
    # These classes keep MathJax from reading the text between two dollar signs as a formula.
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *parts, "</div>"])


def _html_row(tag: str, cells: Sequence[str]) -> str:
    elements = "".join(_element(tag, cell) for cell in cells)
    return f"<tr>{elements}</tr>"


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{html.escape(text)}</{tag}>"


def _shown_rows(table: Table) -> list[list[str]]:
    return [[_cell(value) for value in row] for row in table.rows[:_MOST_ROWS]]


def _footnotes(table: Table) -> list[str]:
    hidden = len(table.rows) - _MOST_ROWS
    return [f"... and {hidden:,} more"] if hidden > 0 else []


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # A large total keeps all its whole digits, and gets no exponent.
        is_large = 10 ** (_DIGITS - 1) <= abs(value) < 2 ** 53
        return f"{value:,.0f}" if is_large else f"{value:,.{_DIGITS}g}"
    # A line break or a terminal's control code in a name is shown as its escape sequence.
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in str(value))
