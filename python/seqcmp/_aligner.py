"""One scoring, for any number of pairs."""

from typing import TYPE_CHECKING, Any, overload

from numpy.typing import NDArray

from . import _arrays, _biopython, _messages, _output
from ._alignment import Alignment
from ._flags import Flags
from ._keywords import keywords as keywords_of
from ._output import Table
from ._sets import File, Sequence, Sequences, Set, as_record, as_set

if TYPE_CHECKING:
    import Bio.Align


class Aligner:
    """A mode and a scoring, checked once. Threads may share it, and it can be pickled.

    The keywords are the flags of `seqcmp align`, such as `mode`, `free_ends`, `preset`, `matrix`,
    `match`, `mismatch`, `gap_open`, `gap_extend`, `costs`, `alphabet`, `strand` and `circular`.
    Filters and output are keywords of `compare`.

    >>> aligner = Aligner(matrix="BLOSUM62", gap_open=11, gap_extend=1)
    >>> aligner.score("HEAGAWGHEE", "PAWHEAE")
    2.0
    """

    def __init__(self, **keywords: Any) -> None:
        self._adopt("align", keywords)

    @classmethod
    def edit(cls, **keywords: Any) -> "Aligner":
        """An aligner for the edit distance of residues, with the flags of `seqcmp edit`.

        >>> Aligner.edit(mode="semiglobal", iupac=True).score("GAYTA", "CCGATTACA")
        0
        """
        return cls.__new__(cls)._adopt("edit", keywords)

    @classmethod
    def lcs(cls, **keywords: Any) -> "Aligner":
        """An aligner for the longest common subsequence, with the flags of `seqcmp lcs`.

        >>> Aligner.lcs().score("ABCB", "BDCAB")
        3
        """
        return cls.__new__(cls)._adopt("lcs", keywords)

    @classmethod
    def from_biopython(cls, aligner: "Bio.Align.PairwiseAligner", **keywords: Any) -> "Aligner":
        """An aligner with the same scores, for sequences in the same order. Case is ignored.

        A setting that cannot be honoured is a ValueError that names it.

        >>> from Bio.Align import PairwiseAligner
        >>> theirs = PairwiseAligner(scoring="blastp", mode="local")
        >>> Aligner.from_biopython(theirs).score("HEAGAWGHEE", "PAWHEAE")
        17.0
        """
        return cls(**{**_biopython.keywords_of(aligner), **keywords})

    def _adopt(self, command: str, keywords: dict[str, Any]) -> "Aligner":
        flags = Flags(command).updated(keywords)
        for name, _ in flags.items:
            is_of_run = keywords_of(command)[name].heading in ("Filters", "Output")
            if (is_of_run and name != "identity") or name in ("paired", "shard", "every_site"):
                raise TypeError(f"{name} is a keyword of compare(), not of the aligner")
        self.__setstate__(flags)
        _messages.warn(self._settings.notes, command)
        return self

    def __getstate__(self) -> Flags:
        return self._flags

    def __setstate__(self, flags: Flags) -> None:
        self._flags, self._settings = flags, flags.settings()
        self._is_local = self._settings.is_local

    def _maker(self) -> str:
        return "Aligner" if self._flags.command == "align" else f"Aligner.{self._flags.command}"

    def __repr__(self) -> str:
        return f"{self._maker()}({self._flags})"

    def __eq__(self, other: object) -> bool:
        """Two are equal if their keywords are."""
        if not isinstance(other, Aligner):
            return NotImplemented
        ours, theirs = self._flags, other._flags
        return (ours.command, set(ours.items)) == (theirs.command, set(theirs.items))

    def __hash__(self) -> int:
        return hash(frozenset(self._flags.items))

    def score(self, query: Sequence, target: Sequence) -> float:
        """The best score or least cost; an int for an edit distance or an LCS length.

        It takes less time than `align`.
        """
        if type(query) is not str or type(target) is not str:
            query, target = as_record(query, "query"), as_record(target, "target")
        try:
            return self._settings.score(query, target)
        except ValueError as error:
            _messages.reword(error, self._flags.command)
            raise

    def align(self, query: Sequence, target: Sequence) -> Alignment:
        """An optimal alignment. Of equally good ones, that with its gaps farthest to the left.

        >>> Aligner(strand="both").align("TGTAATC", "GATTACA")
        <Alignment query[0:7] target[0:7]: score 35, identity 100.0%, strand -, 7=>
        """
        a = query if type(query) is str else as_record(query, "query")
        b = target if type(target) is str else as_record(target, "target")
        try:
            return Alignment(self._flags, self._is_local, a, b, self._settings.align(a, b, False))
        except ValueError as error:
            _messages.reword(error, self._flags.command)
            raise

    def cdist(
        self,
        queries: Sequences,
        targets: Sequences,
        *,
        value: str | None = None,
        threads: int | None = None,
    ) -> NDArray[Any]:
        """An array with a row for each query and a column for each target.

        It holds what `score` gives, as float64, or as int32 for edit distances and LCS lengths.
        `value` asks for another cell of the command's matrix, such as "identity", "distance" or
        "kimura", with NaN for its NA. All cores work, unless `threads` says otherwise.

        >>> Aligner.edit().cdist(["ACGT", "AGT"], ["ACGT", "TTTT", ""])
        array([[0, 3, 4],
               [1, 3, 3]], dtype=int32)
        """
        sets = [self._set(queries), self._set(targets)]
        cells = _arrays.pairwise(self._flags, self._settings, sets, value, threads)
        return cells.reshape([len(members) for members, _ in sets])

    def pdist(
        self, sequences: Sequences, *, value: str | None = None, threads: int | None = None
    ) -> NDArray[Any]:
        """As `cdist`, for each pair i < j in SciPy's condensed order, with i as the query.

        >>> Aligner().pdist(["ACGT", "ACGA", "TCGA"], value="identity")
        array([75., 50., 75.])
        """
        return _arrays.pairwise(self._flags, self._settings, [self._set(sequences)], value, threads)

    def _set(self, sequences: Sequences) -> Set:
        return as_set(sequences).held(self._flags)

    @overload
    def compare(
        self, queries: Sequences, targets: Sequences | None = None, *, output: File, **keywords: Any
    ) -> None: ...
    @overload
    def compare(
        self,
        queries: Sequences,
        targets: Sequences | None = None,
        *,
        format: str,
        output: None = None,
        **keywords: Any,
    ) -> str: ...
    @overload
    def compare(
        self,
        queries: Sequences,
        targets: Sequences | None = None,
        *,
        format: None = None,
        output: None = None,
        **keywords: Any,
    ) -> Table: ...
    def compare(
        self, queries: Sequences, targets: Sequences | None = None, **keywords: Any
    ) -> Table | str | None:
        """Runs the command: one set all against all, or each query with each target.

        The keywords are its other flags, such as `max_distance`, `min_identity`, `top`, `paired`
        and `columns`. The result is a dict of arrays, one for each column. With `format` it is the
        text of that format, and with `output` it goes to that file.

        >>> close = Aligner.edit().compare(["ACGT", "TTTT", "AGT"], max_distance=1)
        >>> close["query"], close["target"], close["distance"]
        (array([0]), array([2]), array([1]))
        """
        function = f"seqcmp.{self._maker()}().compare"
        return _output.run(self._flags.updated(keywords), function, queries, targets)


def align(query: Sequence, target: Sequence, **keywords: Any) -> Alignment:
    """An optimal alignment of one pair, with the keywords of `Aligner`.

    >>> align("TTAC", "GATTACA", mode="semiglobal")
    <Alignment query[0:4] target[2:6]: score 20, identity 100.0%, 4=>
    """
    return Aligner(**keywords).align(query, target)
