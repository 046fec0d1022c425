"""One number for each pair, in an array."""

import math
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import NDArray

from . import _messages, _native, _output
from ._flags import Flags, checked_threads
from ._sets import Set

# Smaller arrays are not worth a look at the system.
_SMALL = 1 << 26


def pairwise(
    flags: Flags,
    settings: _native.Settings,
    sets: list[Set],
    value: str | None,
    threads: int | None,
) -> NDArray[Any]:
    """Of two sets, each pair, row by row. Of one, each pair i < j."""
    rows, columns = len(sets[0].members), len(sets[-1].members)
    count = rows * columns if sets[1:] else rows * (rows - 1) // 2
    threads = checked_threads(flags.get("threads") or 0 if threads is None else threads)
    if value not in (None, "score"):
        flags = flags.updated({"format": "matrix", "value": value, "threads": threads})
        flags.settings(len(sets))
        return _of_matrix_format(flags, sets, _allocate(count, numpy.float64))
    cells = _allocate(count, numpy.int32 if settings.is_whole else numpy.float64)
    try:
        settings.fill(sets[0].members, sets[1].members if sets[1:] else None, cells, threads)
    except ValueError as error:
        _messages.reword(error, flags.command)
        raise
    return cells


def _of_matrix_format(flags: Flags, sets: list[Set], cells: NDArray[Any]) -> NDArray[Any]:
    """These values need a path for each pair, beside which their text costs little."""
    row, filled = -1, 0

    def take(lines: list[bytes]) -> None:
        nonlocal row, filled
        for line in lines:
            if row >= 0:
                own = line.replace(b"NA", b"nan").split(b"\t")[1 if sets[1:] else row + 2 :]
                cells[filled : filled + len(own)] = list(map(float, own))
                filled += len(own)
            row += 1

    if cells.size:
        _output.write(flags, sets, _output.by_lines(take))
    return cells


def _allocate(count: int, kind: type[numpy.generic]) -> NDArray[Any]:
    """The system may grant more than it has, and end the process when the work is half done."""
    size = count * numpy.dtype(kind).itemsize
    if size > _SMALL and size > (room := _room()):
        raise MemoryError(
            f"an array for {count:,} pairs takes {size / 1e9:,.1f} GB, and there is room for "
            f"{room / 1e9:,.1f} GB; compare() with a threshold gives the close pairs alone"
        )
    return numpy.empty(count, kind)


def _room(root: Path = Path("/")) -> float:
    """The bytes that the machine has free, within the limit of a container or a cluster's job."""
    limits = [math.inf]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, KeyError):
        lines = (root / "proc/meminfo").read_text().splitlines()
        kilobytes = {name: int(number) for name, number, *_ in map(str.split, lines)}
        limits.append(1024 * (kilobytes["MemAvailable:"] + kilobytes["SwapFree:"]))
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            name = "memory.limit_in_bytes" if controller else "memory.max"
            for folder in (Path(group.lstrip("/")), *Path(group.lstrip("/")).parents):
                with suppress(OSError, ValueError):
                    limit = root / "sys/fs/cgroup" / controller / folder / name
                    limits.append(int(limit.read_text()))
    return min(limits)
