import itertools
import math
import random

import pytest
from Bio.Align import Alignment, PairwiseAligner, substitution_matrices
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from support import drawn

import seqcmp
from seqcmp import Aligner

ENDS = list(itertools.product(("left", "right"), ("insertion", "deletion")))


def lopsided(draw):
    matrix = substitution_matrices.Array("ACGTU", dims=2)
    for a, b in itertools.product("ACGTU", repeat=2):
        matrix[a, b] = draw.randint(1, 12) / 4 if a == b else draw.randint(-12, 2) / 4
    return matrix


def drawn_aligner(draw):
    settings, letters = draw.choice(
        [
            ({}, "ACGTU"),
            ({"match_score": 2, "mismatch_score": -1.5}, "ACGTU"),
            ({"match_score": 1, "mismatch_score": 2}, "ACGT"),
            ({"mismatch_score": -math.inf}, "ACGT"),
            ({"mismatch_score": -1, "wildcard": "N"}, "ACGTNX"),
            ({"substitution_matrix": lopsided(draw)}, "ACGTU"),
            ({"substitution_matrix": substitution_matrices.load("BLOSUM62")}, "ACGTWKXB*"),
            ({"substitution_matrix": substitution_matrices.load("GONNET1992")}, "ACGTWK"),
            ({"scoring": "blastn"}, "ACGTRN"),
        ]
    )
    aligner = PairwiseAligner(**settings)
    aligner.mode = draw.choice(["global", "global", "local"])
    aligner.extend_gap_score = draw.choice([0, -0.5, -1])
    aligner.open_gap_score = aligner.extend_gap_score - draw.choice([0, 0.25, 3])
    for place, kind in draw.sample(ENDS, draw.randint(0, 4)):
        setattr(aligner, f"{place}_{kind}_score", 0)
    return aligner, letters


@pytest.mark.parametrize("seed", range(120))
def test_scores_are_biopythons_and_paths_are_among_its_best(seed):
    theirs, letters = drawn_aligner(random.Random(seed))
    ours = Aligner.from_biopython(theirs)
    for a, b in itertools.permutations(drawn(4, 1, 7, letters, seed), 2):
        found = ours.align(a, b)
        # Biopython's score() can differ from its own alignment's, as the manual tells.
        assert found.score == ours.score(a, b) == pytest.approx(theirs.align(a, b).score)
        converted = found.to_biopython()
        assert isinstance(converted, Alignment) and converted.score == found.score
        if theirs.mode == "global":
            paths = (best.coordinates.tolist() for best in theirs.align(a, b))
            assert converted.coordinates.tolist() in paths
        elif found.length:
            assert tuple(converted) == found.rows


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"insertion_score": -2}, "open_internal_insertion_score"),
        ({"left_gap_score": -0.5}, "open_left_deletion_score"),
        ({"extend_right_insertion_score": 0}, "extend_right_insertion_score"),
        ({"gap_score": 1}, "extend_internal_insertion_score"),
        ({"open_gap_score": -1, "extend_gap_score": -2}, "open_internal_insertion_score"),
        ({"gap_score": -math.inf}, "open_internal_insertion_score"),
        ({"deletion_score": lambda start, length: -length}, "deletion_score is a function"),
        ({"match_score": 1 / 3}, "match_score"),
        ({"wildcard": "?"}, "wildcard"),
        ({"substitution_matrix": substitution_matrices.load("SCHNEIDER")}, "substitution_matrix"),
    ],
)
def test_what_cannot_be_honoured_is_named(settings, named):
    with pytest.raises(ValueError, match=named):
        Aligner.from_biopython(PairwiseAligner(**settings))


def test_names_and_the_reverse_strand_reach_biopython():
    query, target = SeqRecord(Seq("CCTGTATC"), "read"), SeqRecord(Seq("TTGATTACA"), "gene")
    found = seqcmp.align(query, target, mode="local", strand="both", gap=2)
    converted = found.to_biopython()
    assert found.strand == "-" and tuple(converted) == found.rows == ("GA-TACA", "GATTACA")
    assert [record.id for record in converted.sequences] == ["read", "gene"]


def test_a_path_across_the_origin_is_refused():
    with pytest.raises(ValueError, match="origin"):
        seqcmp.align("GATTACA", "TACAGAT", circular=True).to_biopython()
