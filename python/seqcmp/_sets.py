"""Sequences and sets of them, from files and from Python's objects."""

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, SupportsBytes, TypeAlias

from . import _messages
from ._flags import Flags
from ._native import Record

Sequence: TypeAlias = str | bytes | bytearray | SupportsBytes
File: TypeAlias = str | os.PathLike[str]
Sequences: TypeAlias = (
    Sequence | File | Iterable[Sequence] | Iterable[os.PathLike[str]] | Mapping[Any, Sequence]
)

_HIGHEST_QUALITY = 93


def read(path: File, *, quiet: bool = False, **keywords: Any) -> list[Record]:
    """The records of a file in any format that the command reads, compressed or not.

    The keywords are the command's flags for reading, such as `input_format` and `names`.

    >>> read("data/globins.fa")[0]
    <Record "HBB_HUMAN", 146 letters: VHLTPEEKSAVTALWGKVNV...>
    """
    reading = Flags("read").updated(keywords)
    # All commands read alike.
    return _read(Flags("lcs", reading.items).updated({"quiet": quiet}), path)


def _read(flags: Flags, path: File) -> list[Record]:
    try:
        records, notes = flags.settings().read(path)
    except ValueError as error:
        _messages.reword(error, flags.command)
        raise
    _messages.warn([] if flags.get("quiet") else notes, flags.command)
    return records


def is_sequence(given: object) -> bool:
    return isinstance(given, str | bytes | bytearray) or hasattr(given, "__bytes__")


def as_record(given: Any, name: str, *, renames: bool = False) -> Record:
    """A sequence as a record. One that has a name keeps it, unless this `renames` it."""
    if isinstance(given, Record):
        if not renames or given.name == name:
            return given
        return Record(name, given, given.quality, given.circular, given.description)
    if isinstance(given, os.PathLike) or not is_sequence(given):
        kinds = "a str, bytes, Seq, SeqRecord or Record"
        raise TypeError(f"sequence {name!r} must be {kinds}, not {type(given).__name__}")
    if not hasattr(given, "letter_annotations"):
        return Record(name, given)
    phred = given.letter_annotations.get("phred_quality")
    quality = phred and "".join(chr(33 + min(round(value), _HIGHEST_QUALITY)) for value in phred)
    if not renames and given.id not in (None, "<unknown id>"):
        name = given.id
    is_circular = given.annotations.get("topology") == "circular"
    # Biopython's description of a FASTA record is its whole header.
    first, _, rest = (given.description or "").removeprefix("<unknown description>").partition(" ")
    description = rest if first == given.id else f"{first} {rest}"
    return Record(name, given.seq, quality or None, is_circular, description)


class Set(NamedTuple):
    # A list of sequences, in which a bare one is named by its index. Or a tuple of paths.
    members: list[Any] | tuple[File, ...]
    has_numbers_for_names: bool = False

    def held(self, flags: Flags) -> "Set":
        """With the records of its files."""
        if isinstance(self.members, list):
            return self
        return Set([record for path in self.members for record in _read(flags, path)])


def is_path(given: object) -> bool:
    """No sequence has a dot or a slash."""
    return isinstance(given, os.PathLike) or (
        isinstance(given, str) and ("." in given or "/" in given)
    )


def as_set(given: Any) -> Set:
    if is_path(given):
        return Set((given,))
    if is_sequence(given):
        given = [given]
    if hasattr(given, "items"):
        items = list(given.items())
        return Set(
            [as_record(sequence, str(key), renames=True) for key, sequence in items],
            all(
                isinstance(key, numbers.Integral) and not isinstance(key, bool) for key, _ in items
            ),
        )
    if not isinstance(given, Iterable):
        raise TypeError(
            f"a set of sequences is an iterable or a mapping, not {type(given).__name__}"
        )
    listed = list(given)
    kinds = set(map(type, listed))
    if kinds <= {str, bytes} or kinds == {Record}:
        return Set(listed, Record not in kinds)
    if all(issubclass(kind, os.PathLike) for kind in kinds):
        return Set(tuple(listed))
    records = [as_record(member, str(index)) for index, member in enumerate(listed)]
    return Set(records, not any(isinstance(x, Record) or hasattr(x, "id") for x in listed))
