"""The commands that answer a question, with defaults that suit real data.

Each takes its command's flags as keywords, and gives a dict of arrays, one for each column. With
`format` it gives the text of that format, and with `output` it writes that file.
"""

from typing import Any, overload

from ._flags import Flags
from ._output import Table, run
from ._sets import File, Sequences


def _ask(
    question: str, queries: Sequences, targets: Sequences | None, keywords: dict[str, Any]
) -> Table | str | None:
    return run(Flags(question).updated(keywords), f"seqcmp.{question}", queries, targets)


@overload
def identity(
    sequences: Sequences, targets: Sequences | None = None, *, output: File, **keywords: Any
) -> None: ...
@overload
def identity(
    sequences: Sequences,
    targets: Sequences | None = None,
    *,
    format: str,
    output: None = None,
    **keywords: Any,
) -> str: ...
@overload
def identity(
    sequences: Sequences,
    targets: Sequences | None = None,
    *,
    format: None = None,
    output: None = None,
    **keywords: Any,
) -> Table: ...
def identity(
    sequences: Sequences, targets: Sequences | None = None, **keywords: Any
) -> Table | str | None:
    """How alike are these? All against all, or each sequence with each target.

    Unknown letters and ragged ends are missing data, and the better strand counts. The keywords
    are the flags of `seqcmp identity`; see `Aligner.compare` for the result.

    >>> table = identity("data/16s.fa", min_identity=96)
    >>> table["query"][0], table["target"][0], float(table["identity"][0])
    ('E_coli', 'S_enterica', 96.466)
    """
    return _ask("identity", sequences, targets, keywords)


@overload
def mutations(
    samples: Sequences, reference: Sequences, *, output: File, **keywords: Any
) -> None: ...
@overload
def mutations(
    samples: Sequences, reference: Sequences, *, format: str, output: None = None, **keywords: Any
) -> str: ...
@overload
def mutations(
    samples: Sequences,
    reference: Sequences,
    *,
    format: None = None,
    output: None = None,
    **keywords: Any,
) -> Table: ...
def mutations(samples: Sequences, reference: Sequences, **keywords: Any) -> Table | str | None:
    """What differs? A row for each substitution, insertion or deletion of a sample.

    The keywords are the flags of `seqcmp mutations`; see `Aligner.compare` for the result.

    >>> table = mutations({"clone": "GATTACAGGTTCAGCA"}, "GATTACAGATTCAGCA")
    >>> table["kind"][0], int(table["start"][0]), table["ref"][0], table["alt"][0]
    ('substitution', 9, 'A', 'G')
    """
    return _ask("mutations", samples, reference, keywords)


@overload
def find(patterns: Sequences, targets: Sequences, *, output: File, **keywords: Any) -> None: ...
@overload
def find(
    patterns: Sequences, targets: Sequences, *, format: str, output: None = None, **keywords: Any
) -> str: ...
@overload
def find(
    patterns: Sequences,
    targets: Sequences,
    *,
    format: None = None,
    output: None = None,
    **keywords: Any,
) -> Table: ...
def find(patterns: Sequences, targets: Sequences, **keywords: Any) -> Table | str | None:
    """Where does this occur? Every site within `max_distance` edits, on both strands.

    The keywords are the flags of `seqcmp find`; see `Aligner.compare` for the result.

    >>> table = find({"probe": "GAYTACA"}, {"clone": "CCGATTACACCTGTAGTC"})
    >>> table["strand"].tolist(), table["tstart"].tolist()
    (['+', '-'], [3, 12])
    """
    return _ask("find", patterns, targets, keywords)


@overload
def search(queries: Sequences, database: Sequences, *, output: File, **keywords: Any) -> None: ...
@overload
def search(
    queries: Sequences, database: Sequences, *, format: str, output: None = None, **keywords: Any
) -> str: ...
@overload
def search(
    queries: Sequences,
    database: Sequences,
    *,
    format: None = None,
    output: None = None,
    **keywords: Any,
) -> Table: ...
def search(queries: Sequences, database: Sequences, **keywords: Any) -> Table | str | None:
    """What is this related to? Local hits up to `max_evalue`, best first.

    The keywords are the flags of `seqcmp search`; see `Aligner.compare` for the result.

    >>> import seqcmp
    >>> haemoglobin = seqcmp.read("data/globins.fa")[0]
    >>> search(haemoglobin, "data/globins.fa", top=2)["target"].tolist()
    ['HBB_HUMAN', 'HBB_HORSE']
    """
    return _ask("search", queries, database, keywords)
