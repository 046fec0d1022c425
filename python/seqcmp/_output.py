"""Runs a command on sets of sequences, into a table, a text or a file."""

import json
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy
from numpy.typing import NDArray

from . import _matrix, _messages
from ._flags import Flags
from ._sets import Sequences, Set, as_set, is_path, is_sequence

Table: TypeAlias = dict[str, NDArray[Any]]

# Their text is that of a whole number where the value happens to be one.
_FLOATS = ("score", "cost", "evalue", "bits")


def run(
    flags: Flags, function: str, queries: Sequences, targets: Sequences | None
) -> Table | str | None:
    """`function` is what a report says that the user called."""
    count = 1 if targets is None else 2
    is_table = not (flags.get("format") or flags.get("output"))
    if flags.get("shard") and not flags.get("output"):
        raise ValueError("a shard is a file, so shard needs output")
    if flags.get("format") == "png" and not flags.get("output"):
        raise ValueError("a picture is a file, so format='png' needs output")
    call = f"{function}(...{', ' if flags.items else ''}{flags})"
    if is_table:
        flags = flags.updated({"format": "jsonl"})
    # Bad keywords are refused before any file is read.
    _messages.warn(flags.settings(count).notes, flags.command)
    sets = [as_set(given) for given in (queries, targets)[:count]]
    if count == 1 and is_sequence(queries) and not is_path(queries):
        raise ValueError("one sequence has no pair: give a list of them, or targets")
    if is_table:
        return _table(flags, sets)
    text = bytearray()
    write(flags, sets, text.extend, call)
    return None if flags.get("output") else _matrix.without_folder(text.decode())


def write(flags: Flags, sets: list[Set], sink: Callable[[bytes], object], call: str = "") -> None:
    settings = flags.settings(len(sets))
    try:
        notes = settings.write(sets[0].members, sets[1].members if sets[1:] else None, call, sink)
    except ValueError as error:
        _messages.reword(error, flags.command)
        raise
    _messages.warn(notes, flags.command)


def by_lines(take: Callable[[list[bytes]], None]) -> Callable[[bytes], None]:
    """A sink that hands on whole lines, one or more at a time."""
    unfinished = bytearray()

    def sink(chunk: bytes) -> None:
        whole, newline, rest = chunk.rpartition(b"\n")
        if newline:
            take((bytes(unfinished) + whole).split(b"\n"))
            unfinished.clear()
        unfinished.extend(rest)

    return sink


def _table(flags: Flags, sets: list[Set]) -> Table:
    """JSON Lines has every column with its type, and names as they are."""
    parts: dict[str, list[NDArray[Any]]] = {}
    numbered = {"query": sets[0].has_numbers_for_names, "target": sets[-1].has_numbers_for_names}

    def take(lines: list[bytes]) -> None:
        rows = json.loads(b"[" + b",".join(lines) + b"]")
        for name in rows[0]:
            values = [row[name] for row in rows]
            if numbered.get(name):
                values = list(map(int, values))
            parts.setdefault(name, []).append(_column(name, values))

    write(flags, sets, by_lines(take))
    if parts:
        return {name: numpy.concatenate(parts.pop(name)) for name in list(parts)}
    header = bytearray()
    nothing = [Set([]) for _ in sets]
    write(flags.updated({"format": "tsv", "quiet": True}), nothing, header.extend)
    # Integers serve as indices, and do not change the type of a column that they are joined to.
    return {name: numpy.empty(0, numpy.int64) for name in header.decode().split()}


def _column(name: str, values: list[Any]) -> NDArray[Any]:
    if isinstance(values[0], str | list):
        return numpy.fromiter(values, object, len(values))
    is_float = name in _FLOATS or not isinstance(values[0], int)
    return numpy.array(values, numpy.float64 if is_float else None)
