import itertools

import numpy
import pytest
from support import GENES, GLOBINS, command, drawn

import seqcmp
from seqcmp import Aligner, _arrays


@pytest.mark.parametrize(
    "aligner",
    [
        Aligner(),
        Aligner(mode="semiglobal"),
        Aligner(preset="identity"),
        Aligner.edit(),
        Aligner.edit(mode="semiglobal"),
        Aligner.edit(strand="both"),
        Aligner.lcs(),
    ],
    ids=repr,
)
@pytest.mark.parametrize("longest", [20, 1500])
def test_cells_are_the_scores_of_their_pairs(aligner, longest):
    queries, targets = drawn(7, 0, longest), drawn(19, 1, 40, seed=2)
    expected = [[aligner.score(a, b) for b in targets] for a in queries]
    for threads in (1, 3):
        cells = aligner.cdist(queries, iter(targets), threads=threads)
        assert cells.tolist() == expected
        assert cells.dtype == (numpy.int32 if type(expected[0][0]) is int else numpy.float64)
    pairs = itertools.combinations(queries + targets, 2)
    assert aligner.pdist(queries + targets).tolist() == [aligner.score(*pair) for pair in pairs]


@pytest.mark.parametrize("value", [None, "identity"])
def test_few_sequences_give_empty_arrays(value):
    for aligner in (Aligner(), Aligner.edit()):
        assert aligner.cdist([], ["A", "C"], value=value).shape == (0, 2)
        assert aligner.cdist(["A"], [], value=value).shape == (1, 0)
        assert (
            aligner.pdist([], value=value).shape == aligner.pdist(["A"], value=value).shape == (0,)
        )


@pytest.mark.parametrize("value", ["identity", "distance", "kimura"])
@pytest.mark.parametrize("file", [GENES, GLOBINS])
def test_other_values_are_those_of_the_commands_matrix(file, value):
    lines = command("align", file, format="matrix", value=value).replace("NA", "nan").splitlines()
    expected = numpy.array([line.split("\t")[1:] for line in lines[1:]], float)
    upper = expected[numpy.triu_indices(len(expected), 1)]
    numpy.testing.assert_array_equal(Aligner().pdist(file, value=value), upper)
    numpy.testing.assert_array_equal(Aligner().cdist(file, file, value=value)[0], expected[0])


def test_a_missing_value_is_nan_and_no_name_shifts_a_cell():
    named = {"a\tb\nc": "AAAAAAAAAA", "NA": "AAAAAAAAAA", "": "CCCCCCCCCC"}
    cells = Aligner(preset="identity").pdist(named, value="identity")
    numpy.testing.assert_array_equal(cells, [100, numpy.nan, numpy.nan])


@pytest.mark.parametrize("value", [None, "identity"])
def test_an_array_too_large_for_memory_is_refused(value):
    with pytest.raises(MemoryError, match="1,999,999,000,000 pairs"):
        Aligner().pdist(["ACGT"] * 2_000_000, value=value)


def test_the_limit_of_a_job_counts_as_memory(tmp_path):
    for name, text in {
        "proc/meminfo": "MemAvailable: 50 kB\nSwapFree: 10 kB\n",
        "proc/self/cgroup": "0::/job/step\n",
        "sys/fs/cgroup/job/step/memory.max": "max\n",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert _arrays._room(tmp_path) == 60 * 1024
    (tmp_path / "sys/fs/cgroup/job/memory.max").write_text("4096\n")
    assert _arrays._room(tmp_path) == 4096


def test_the_close_pairs_are_those_of_the_array():
    sequences, aligner = drawn(400, 5, 7), seqcmp.Aligner.edit()
    square, close = aligner.cdist(sequences, sequences), aligner.compare(sequences, max_distance=1)
    expected = numpy.nonzero(numpy.triu(square <= 1, 1))
    assert len(expected[0]) > 100
    numpy.testing.assert_array_equal((close["query"], close["target"]), expected)
    numpy.testing.assert_array_equal(close["distance"], square[expected])
