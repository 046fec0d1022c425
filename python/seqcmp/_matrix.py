"""Scoring matrices that are given as values, as the text that the command reads."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from . import _native

_FOLDER = "seqcmp-matrix-"

Values = dict[tuple[str, str], float]


def decimal(number: float) -> str:
    """Without an exponent, which the command does not read."""
    return format(Decimal(repr(float(number))), "f").removesuffix(".0").replace("Infinity", "inf")


@dataclass(frozen=True)
class MatrixText:
    text: str

    def __repr__(self) -> str:
        return f"<matrix of {''.join(self.text.splitlines()[0].split())}>"

    @contextmanager
    def as_file(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix=_FOLDER) as folder:
            path = Path(folder, "custom")
            path.write_text(self.text, encoding="ascii")
            yield path


def without_folder(text: str) -> str:
    """The text with a matrix's name in place of its temporary file."""
    if _FOLDER not in text:
        return text
    return re.sub(re.escape(os.path.join(tempfile.gettempdir(), _FOLDER)) + r"\w+.", "", text)


@cache
def built_in() -> dict[str, Values]:
    def values(text: str) -> Values:
        letters, *rows = (line.split() for line in text.splitlines())
        return {(a, b): float(x) for a, *row in rows for b, x in zip(letters, row, strict=True)}

    return {name.upper(): values(text) for name, text in _native.matrices()}


def settled(keyword: str, matrix: Any) -> str | Path | MatrixText:
    """A built-in name, a path that holds in any directory, or a text."""
    may_be_built_in = keyword != "costs"
    if isinstance(matrix, str) and may_be_built_in and not os.path.exists(matrix):
        return matrix
    if isinstance(matrix, str | os.PathLike):
        is_name = isinstance(matrix, str) and may_be_built_in and matrix.upper() in built_in()
        return str(matrix) if is_name else Path(matrix).absolute()
    values = _values(keyword, matrix)
    for name, known in built_in().items():
        if may_be_built_in and values == known:
            return name
    letters = list(dict.fromkeys(letter for pair in values for letter in pair))

    def cell(a: str, b: str) -> str:
        value = values.get((a, b), values.get((b, a)))
        if value is None:
            raise ValueError(f"{keyword} has no value for {a} and {b}")
        return decimal(value)

    rows = [letters, *([a, *(cell(a, b) for b in letters)] for a in letters)]
    return MatrixText("".join(" ".join(row) + "\n" for row in rows))


def _values(keyword: str, matrix: Any) -> Values:
    if not hasattr(matrix, "items"):
        kind = type(matrix).__name__
        raise TypeError(f"{keyword} is a name, a path or a mapping from letter pairs, not {kind}")
    values: Values = {}
    for pair, value in matrix.items():
        is_pair = isinstance(pair, str | tuple) and len(pair) == 2
        if not (is_pair and all(re.fullmatch("[A-Za-z*]", str(letter)) for letter in pair)):
            raise ValueError(f"{keyword} needs pairs of letters among A to Z and *, not {pair!r}")
        if values.setdefault((pair[0].upper(), pair[1].upper()), float(value)) != value:
            raise ValueError(f"{keyword} has no single number for {pair!r}; case is ignored")
    if not values:
        raise ValueError(f"{keyword} is empty")
    return values
