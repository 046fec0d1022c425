"""An alignment to look at, as text and in a notebook."""

import html
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

_WIDTH = 60

# A notebook keeps all that it shows, so a genome is cut short.
_MOST_COLUMNS = 50 * _WIDTH

# See-through, so that they suit light and dark themes.
_COLOURS = {"|": "#009e7326", ".": "#e69f0099", " ": "#0072b259"}


class Row(NamedTuple):
    name: str
    letters: str
    # The position of its nth letter, from 1.
    place: Callable[[int], int]


def printable(name: str) -> str:
    return name if name.isprintable() else repr(name)[1:-1]


def _lines(rows: list[Row], marks: str) -> Iterator[tuple[str, str, str, str]]:
    """For each line: what precedes the columns, the columns, their marks, and what follows."""
    names = [printable(row.name) for row in rows]
    room, done = max(map(len, names)), [0, 0]
    for start in range(0, len(marks), _WIDTH):
        own = marks[start : start + _WIDTH]
        yield "", "", "", ""
        for side, row in enumerate(rows):
            letters = row.letters[start : start + _WIDTH]
            count = len(letters) - letters.count("-")
            first, last = (row.place(done[side] + n) if count else "" for n in (0, count - 1))
            done[side] += count
            yield f"{names[side]:{room}} {first:>7} ", letters, own, f" {last}"
            if side == 0:
                yield " " * (room + 9), own, "", ""


def as_text(title: str, rows: list[Row], marks: str) -> str:
    lines = (before + columns + after for before, columns, _, after in _lines(rows, marks))
    return "\n".join([title, *(line.rstrip() for line in lines)])


def as_html(title: str, rows: list[Row], marks: str) -> str:
    lines = [html.escape(title)]
    shown = [row._replace(letters=row.letters[:_MOST_COLUMNS]) for row in rows]
    for before, columns, own, after in _lines(shown, marks[:_MOST_COLUMNS]):
        lines.append(html.escape(before) + (_coloured(columns, own) or columns) + after)
    if len(marks) > _MOST_COLUMNS:
        lines.append(f"\n... and {len(marks) - _MOST_COLUMNS:,} more columns, which print() shows")
    text = "\n".join(lines)
    return f'<pre style="line-height:1.25">{text}</pre>'


def _coloured(letters: str, marks: str) -> str:
    spans, start = [], 0
    for mark, run in groupby(marks):
        end = start + len(list(run))
        own = html.escape(letters[start:end])
        spans.append(f'<span style="background:{_COLOURS[mark]}">{own}</span>')
        start = end
    return "".join(spans)
