from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, SupportsBytes, TypeAlias, final, overload

from numpy.typing import NDArray
from typing_extensions import Self

__all__ = ["VERSION", "Record", "Settings", "edit_distance", "flags", "lcs", "matrices"]

VERSION: str

_Letters: TypeAlias = str | bytes | bytearray | SupportsBytes
_Details: TypeAlias = tuple[str, float | None, float | None, str, str]
_Aligned: TypeAlias = tuple[
    float,
    str,
    tuple[int, int, int, int],
    tuple[int, int, int, int, int],
    float | None,
    _Details | None,
]

@final
class Record:
    def __new__(
        cls,
        name: str,
        sequence: _Letters,
        quality: str | None = None,
        circular: bool = False,
        description: str = "",
    ) -> Self: ...
    @property
    def name(self) -> str: ...
    @property
    def description(self) -> str: ...
    @property
    def sequence(self) -> str: ...
    @property
    def quality(self) -> str | None: ...
    @property
    def circular(self) -> bool: ...
    def __len__(self) -> int: ...
    def __bytes__(self) -> bytes: ...
    def __getnewargs__(self) -> tuple[str, str, str | None, bool, str]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Settings:
    def __new__(cls, command: str, arguments: Sequence[str], threads: int) -> Self: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def is_local(self) -> bool: ...
    @property
    def is_whole(self) -> bool: ...
    def score(self, query: _Letters, target: _Letters) -> float: ...
    def align(self, query: _Letters, target: _Letters, details: bool) -> _Aligned: ...
    def fill(
        self,
        queries: Sequence[Any],
        targets: Sequence[Any] | None,
        cells: NDArray[Any],
        threads: int,
    ) -> None: ...
    def read(self, path: str | PathLike[str]) -> tuple[list[Record], list[str]]: ...
    def write(
        self,
        queries: list[Any] | tuple[str | PathLike[str], ...],
        targets: list[Any] | tuple[str | PathLike[str], ...] | None,
        call: str,
        sink: Callable[[bytes], object],
    ) -> list[str]: ...

def edit_distance(a: _Letters, b: _Letters, /) -> int: ...
@overload
def lcs(a: bytes, b: _Letters, /) -> bytes: ...  # type: ignore[overload-overlap]
@overload
def lcs(a: _Letters, b: _Letters, /) -> str: ...
def flags(command: str) -> list[tuple[str, str, list[str], bool]]: ...
def matrices() -> list[tuple[str, str]]: ...
