"""From Biopython's aligner, and to its alignment. Nothing else needs Biopython."""

import math
import string
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy

from . import _matrix
from ._native import Record

if TYPE_CHECKING:
    import Bio.Align

# Biopython's insertion is a gap in its first sequence, so there the second hangs over.
_ENDS = {
    ("left", "deletion"): "query-start",
    ("right", "deletion"): "query-end",
    ("left", "insertion"): "target-start",
    ("right", "insertion"): "target-end",
}


def keywords_of(aligner: Any) -> dict[str, Any]:
    """The keywords that give the scores of a `PairwiseAligner`."""
    if not hasattr(aligner, "substitution_matrix"):
        raise TypeError(f"a PairwiseAligner is needed, not {type(aligner).__name__}")
    return {**_mode_and_gaps(aligner), **_letter_scores(aligner)}


def _exact(setting: str, score: float) -> float:
    if not math.isfinite(score) or abs(round(score, 6) - score) > 1e-12:
        raise ValueError(f"{setting} is {score}, but must be finite, with at most six decimals")
    return round(score, 6)


def _gap(aligner: Any, place: str, kind: str) -> dict[str, float]:
    """The scores to open and to extend one kind of gap, by the names of their settings."""
    scores = {}
    for step in ("open", "extend"):
        setting = f"{step}_{place}_{kind}_score"
        if not hasattr(type(aligner), setting):
            # Its name before Biopython 1.86.
            setting = f"{'target' if kind == 'insertion' else 'query'}_{place}_{step}_gap_score"
        try:
            score = getattr(aligner, setting)
        except ValueError:
            raise ValueError(f"{kind}_score is a function, but gap costs must be affine") from None
        scores[setting] = _exact(setting, score)
    return scores


def _check_equal(gap: dict[str, float], inner: dict[str, float], rule: str) -> None:
    for (setting, score), (other, usual) in zip(gap.items(), inner.items(), strict=True):
        if score != usual:
            raise ValueError(f"{setting} is {score:g} and {other} is {usual:g}, but {rule}")


def _mode_and_gaps(aligner: Any) -> dict[str, Any]:
    inner = _gap(aligner, "internal", "insertion")
    _check_equal(_gap(aligner, "internal", "deletion"), inner, "both sequences have one gap cost")
    (opening, first), (extending, further) = inner.items()
    if further > 0:
        raise ValueError(f"{extending} is {further:g}, but a gap cannot be rewarded")
    if first > further:
        raise ValueError(f"{opening} is {first:g}, but must not be above {extending}, {further:g}")
    gaps = {"gap_open": abs(first), "gap_extend": abs(further)}
    if aligner.mode == "local":
        return {"mode": "local", **gaps}
    if aligner.mode not in ("global", "fogsaa"):
        raise ValueError(f"mode is {aligner.mode!r}, but must be global or local")
    free = []
    for (place, kind), end in _ENDS.items():
        gap = _gap(aligner, place, kind)
        if any(gap.values()) or not first:
            _check_equal(gap, inner, "an end gap is free, or scores like an internal one")
        else:
            free.append(end)
    return {"mode": "overlap", **gaps} if len(free) == len(_ENDS) else {"free_ends": free, **gaps}


def _letter_scores(aligner: Any) -> dict[str, Any]:
    """Biopython knows no molecules. As protein, every letter is allowed, and U is not T."""
    if aligner.substitution_matrix is not None:
        values = {
            pair: score if score == -math.inf else _exact(f"substitution_matrix{list(pair)}", score)
            for pair, score in aligner.substitution_matrix.items()
        }
        matrix = _matrix.settled("substitution_matrix", values)
        return {"matrix": matrix} if isinstance(matrix, str) else _as_protein(matrix=values)
    match, mismatch = _exact("match_score", aligner.match_score), aligner.mismatch_score
    mismatch = mismatch if mismatch == -math.inf else _exact("mismatch_score", mismatch)
    letters, wildcard = string.ascii_uppercase + "*", aligner.wildcard
    if wildcard is None and -math.inf < mismatch <= min(match, 0):
        return _as_protein(match=match, mismatch=mismatch)
    if wildcard is not None and wildcard.upper() not in letters:
        raise ValueError(f"wildcard is {wildcard!r}, but must be among A to Z and *")

    def score(a: str, b: str) -> float:
        return 0 if wildcard and wildcard.upper() in (a, b) else match if a == b else mismatch

    return _as_protein(matrix={(a, b): score(a, b) for a in letters for b in letters})


def _as_protein(**keywords: Any) -> dict[str, Any]:
    return {**keywords, "alphabet": "protein"}


def as_alignment(
    sequences: Iterable[str | Record], corners: list[tuple[int, int]], score: float
) -> "Bio.Align.Alignment":
    """`corners` are cells on the path, with a straight line from each to the next."""
    from Bio import Align, Seq, SeqRecord

    def converted(given: str | Record) -> Any:
        if isinstance(given, str):
            return Seq.Seq(given.upper())
        return SeqRecord.SeqRecord(Seq.Seq(given.sequence), given.name, description="")

    # Biopython lists only the turns.
    points = numpy.array(list(dict.fromkeys(corners)), numpy.intp)
    steps = numpy.sign(numpy.diff(points, axis=0))
    is_turn = numpy.ones(len(points), bool)
    is_turn[1:-1] = (steps[1:] != steps[:-1]).any(axis=1)
    rows, turns = list(map(converted, sequences)), points[is_turn].T.copy()
    alignment = Align.Alignment(rows, turns)  # type: ignore[no-untyped-call]
    vars(alignment)["score"] = score
    return alignment
