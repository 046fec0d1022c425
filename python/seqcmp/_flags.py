"""Keywords, spelled as the command's flags. The command's own code then reads them."""

import difflib
import numbers
import os
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from . import _matrix, _messages, _native
from ._keywords import keywords

_MOST_THREADS = 4096


@dataclass(frozen=True)
class Flags:
    """A command with its keywords. It holds plain values, and so can be hashed and pickled."""

    command: str
    items: tuple[tuple[str, Any], ...] = ()

    def updated(self, given: dict[str, Any]) -> "Flags":
        values = dict(self.items)
        values.update((name, self._settled(name, value)) for name, value in given.items())
        return replace(self, items=tuple(item for item in values.items() if item[1] is not None))

    def get(self, name: str) -> Any:
        return dict(self.items).get(name)

    def __str__(self) -> str:
        shown = ((name, str(x) if isinstance(x, Path) else x) for name, x in self.items)
        return ", ".join(f"{name}={value!r}" for name, value in shown)

    def _settled(self, name: str, value: Any) -> Any:
        """The value in a plain form that does not change. None leaves the flag out."""
        known = keywords(self.command)
        if name not in known:
            close = difflib.get_close_matches(name, known, 1)
            hint = f"did you mean {close[0]}?" if close else f"it has {', '.join(known)}"
            raise TypeError(f"{self.command} has no keyword {name!r}; {hint}")
        if hasattr(value, "dtype") and not getattr(value, "ndim", 1):
            value = value.item()
        if value is None:
            return None
        if name == "threads":
            return checked_threads(value)
        if name in ("matrix", "costs"):
            return _matrix.settled(name, value)
        if value is False:
            if known[name].is_hidden and name in ("skip_unknown", "drop_stop"):
                raise ValueError(f"{name} is always on in {self.command}")
            return "none" if "none" in known[name].choices else None
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, str | numbers.Number):
            return value
        if isinstance(value, list | tuple | set | frozenset):
            return tuple(map(str, value)) or None
        raise TypeError(f"{name} cannot be of type {type(value).__name__}")

    def settings(self, sets: int = 2) -> _native.Settings:
        """Reads the flags, for a run on this many sets of sequences."""
        # A file may have changed. And True equals 1, but is not spelled so.
        has_file = any(isinstance(value, Path) for _, value in self.items)
        return _parse(self, sets) if has_file else _parse_once(self, sets, str(self))


def checked_threads(threads: Any) -> int:
    """0 stands for all cores."""
    if not isinstance(threads, numbers.Integral) or not 0 <= int(threads) <= _MOST_THREADS:
        raise ValueError(f"threads is a whole number from 0 to {_MOST_THREADS}, not {threads!r}")
    return int(threads)


@lru_cache(maxsize=32)
def _parse_once(flags: Flags, sets: int, _spelling: str) -> _native.Settings:
    return _parse(flags, sets)


def _parse(flags: Flags, sets: int) -> _native.Settings:
    with ExitStack() as files:
        arguments = []
        for name, value in flags.items:
            if isinstance(value, _matrix.MatrixText):
                value = files.enter_context(value.as_file())
            elif isinstance(value, Path):
                # The command's error would be no OSError.
                value.stat()
            arguments.append(keywords(flags.command)[name].flag + _spelled(value))
        arguments += ["--", *["(sequences)"] * sets]
        try:
            return _native.Settings(flags.command, arguments, flags.get("threads") or 0)
        except ValueError as error:
            _messages.reword(error, flags.command)
            raise


def _spelled(value: Any) -> str:
    if value is True:
        return ""
    if isinstance(value, tuple):
        return "=" + ",".join(value)
    return f"={_matrix.decimal(value) if isinstance(value, float) else value}"
