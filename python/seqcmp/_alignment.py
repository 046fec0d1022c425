"""The result for one pair."""

import re
from typing import TYPE_CHECKING, Any

from . import _output, _view
from ._flags import Flags
from ._native import Record
from ._sets import as_record

if TYPE_CHECKING:
    import Bio.Align

    from ._native import _Aligned, _Details

_COMPLEMENT = str.maketrans("ACGTURYKMBVDH", "TGCAAYRMKVBHD")
_MARKS = {"=": "|", "X": ".", "I": " ", "D": " "}


class Alignment:
    """An optimal alignment of a query with a target. Free overhangs are no part of it.

    Attributes:
        score: The score or the cost; an int for an edit distance or an LCS length.
        cigar: The path, in `=`, `X`, `I` and `D`; `*` if it is empty.
        query_start, query_end, target_start, target_end: The aligned parts of the sequences as
            they were given, as a slice takes them. On a circle, an end may lie past the length.
        length, matches, mismatches, gaps, gap_opens: The counts of columns.

    >>> import seqcmp
    >>> alignment = seqcmp.align("HEAGAWGHEE", "PAWHEAE", mode="local", matrix="BLOSUM50", gap=8)
    >>> alignment
    <Alignment query[4:9] target[1:5]: score 28, identity 80.0%, 2=1I2=>
    >>> print(alignment)
    score 28, identity 80.0%
    <BLANKLINE>
    query        5 AWGHE 9
                   || ||
    target       2 AW-HE 5
    """

    def __init__(
        self,
        flags: Flags,
        is_local: bool,
        query: str | Record,
        target: str | Record,
        aligned: "_Aligned",
    ) -> None:
        self._flags, self._is_local, self._given = flags, is_local, (query, target)
        self.score, self.cigar, parts, counts, self._identity, self._details = aligned
        self.query_start, self.query_end, self.target_start, self.target_end = parts
        self.length, self.matches, self.mismatches, self.gaps, self.gap_opens = counts

    def _all_details(self) -> "_Details":
        """A short pair comes without them, which is faster, and is aligned again for them."""
        if self._details is None:
            *_, self._identity, self._details = self._flags.settings().align(*self._given, True)
        assert self._details is not None
        return self._details

    @property
    def identity(self) -> float | None:
        """Matches in percent of the columns, or of what the keyword `identity` names.

        None if the two overlap less than `min_overlap`.
        """
        if self._identity is None:
            self._all_details()
        return self._identity

    @property
    def similarity(self) -> float | None:
        """As `identity`, with the pairs of letters that score above 0."""
        return self._all_details()[1]

    @property
    def coverage(self) -> float | None:
        """Matches and mismatches, in percent of the sequence with fewer letters."""
        return self._all_details()[2]

    @property
    def strand(self) -> str:
        """`-` if the reverse complement of the query is aligned, and else `+`."""
        return self._details[0] if self._details else "+"

    @property
    def rows(self) -> tuple[str, str]:
        """The aligned letters of query and target, in upper case, with `-` for gaps.

        >>> import seqcmp
        >>> seqcmp.align("CAAAAG", "CAAG").rows
        ('CAAAAG', 'C--AAG')
        """
        whole = self._details[3:] if self._details else [x.sequence for x in self._records()]
        query, target = (
            letters[start:end] + letters[: max(end - len(letters), 0)]
            for letters, (start, end) in zip(whole, self._parts(), strict=True)
        )
        if self.strand == "-":
            query = query[::-1].translate(_COMPLEMENT)
            query = query.replace("T", "U") if "U" in whole[0] else query
        return self._gapped(query, "D"), self._gapped(target, "I")

    def _gapped(self, letters: str, gap: str) -> str:
        pieces, done = [], 0
        for count, operation in self._runs():
            pieces.append("-" * count if operation == gap else letters[done : done + count])
            done += 0 if operation == gap else count
        return "".join(pieces)

    def _runs(self) -> list[tuple[int, str]]:
        return [(int(count), kind) for count, kind in re.findall(r"(\d+)(\D)", self.cigar)]

    def _records(self) -> tuple[Record, Record]:
        return as_record(self._given[0], "query"), as_record(self._given[1], "target")

    def _parts(self) -> tuple[tuple[int, int], tuple[int, int]]:
        return (self.query_start, self.query_end), (self.target_start, self.target_end)

    def _lengths(self) -> list[int]:
        """As compared, so without a dropped stop."""
        return [len(letters) for letters in (self._details[3:] if self._details else self._given)]

    def format(self, format: str = "pair", **keywords: Any) -> str:
        """This pair in one of the command's formats. It is aligned again for that.

        >>> import seqcmp
        >>> print(seqcmp.align("GATTACA", "GATACA").format("tsv", columns=["score", "cigar"]))
        ... # doctest: +NORMALIZE_WHITESPACE
        score   cigar
        20      2=1I4=
        """
        flags = self._flags.updated({**keywords, "format": format})
        return str(_output.run(flags, "Alignment.format", *self._records()) or "")

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same as Biopython's, whose first row is the query here.

        Unless the mode is local, free overhangs become end gaps, as in `PairwiseAligner`.

        >>> import seqcmp
        >>> list(seqcmp.align("GATTACA", "TTAC", mode="overlap").to_biopython())
        ['GATTACA', '--TTAC-']
        """
        from ._biopython import as_alignment

        (rows, columns), (query, target) = self._lengths(), self._parts()
        if query[1] > rows or target[1] > columns:
            raise ValueError("Biopython has no alignment that crosses the origin of a circle")
        i, j = rows - query[1] if self.strand == "-" else query[0], target[0]
        corners = [(i, j)] if self._is_local else [(0, 0), (i, 0), (i, j)]
        for count, operation in self._runs():
            i, j = i + count * (operation != "D"), j + count * (operation != "I")
            corners.append((i, j))
        corners += [] if self._is_local else [(rows, j), (rows, columns)]
        if self.strand == "-":
            corners = [(rows - i, j) for i, j in corners]
        return as_alignment(self._given, corners, self.score)

    def _title(self) -> str:
        word = {"edit": "distance", "lcs": "length"}.get(self._flags.command, "score")
        word = "cost" if self._flags.get("costs") else word
        # Rounded down, so that only the whole is 100.
        identity = "NA" if self.identity is None else f"{int(self.identity * 10 + 1e-9) / 10}%"
        strand = ", strand -" if self.strand == "-" else ""
        return f"{word} {self.score:.15g}, identity {identity}{strand}"

    def _picture(self) -> tuple[str, list[_view.Row], str]:
        (rows, columns), (query, target) = self._lengths(), self._records()
        first, step = (self.query_end - 1, -1) if self.strand == "-" else (self.query_start, 1)
        above, below = self.rows
        shown = [
            _view.Row(query.name, above, lambda n: (first + step * n) % rows + 1),
            _view.Row(target.name, below, lambda n: (self.target_start + n) % columns + 1),
        ]
        return self._title(), shown, "".join(_MARKS[kind] * count for count, kind in self._runs())

    def __str__(self) -> str:
        return _view.as_text(*self._picture())

    def _repr_html_(self) -> str:
        return _view.as_html(*self._picture())

    def __repr__(self) -> str:
        parts = " ".join(
            f"{_view.printable(record.name)}[{start}:{end}]"
            for record, (start, end) in zip(self._records(), self._parts(), strict=True)
        )
        cigar = (
            self.cigar if len(self.cigar) <= 40 else self.cigar[:37].rstrip("0123456789") + "..."
        )
        return f"<Alignment {parts}: {self._title()}, {cigar}>"

    def _key(self) -> tuple[object, ...]:
        return self.score, self.cigar, self.strand, self._parts(), self.rows

    def __eq__(self, other: object) -> bool:
        """Two are equal if their scores, places and aligned letters are."""
        return self._key() == other._key() if isinstance(other, Alignment) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())
