import gzip
import re
import warnings
from pathlib import Path

import numpy
import pandas
import pytest
from Bio import SeqIO
from support import GENES, GLOBINS, HUMAN, ORANGUTAN, command, drawn, fasta

import seqcmp
from seqcmp import Aligner, Record
from seqcmp._keywords import keywords as keywords_of

FUNCTIONS = {
    "align": Aligner().compare,
    "edit": Aligner.edit().compare,
    "lcs": Aligner.lcs().compare,
    "identity": seqcmp.identity,
    "mutations": seqcmp.mutations,
    "find": seqcmp.find,
    "search": seqcmp.search,
}


@pytest.mark.parametrize(
    ("name", "files", "keywords"),
    [
        ("identity", [GENES], {}),
        ("identity", [GLOBINS], {"min_overlap": 99}),
        ("identity", [GENES, GENES], {"top": 2, "identity": "gap-free", "threads": 1}),
        ("mutations", [ORANGUTAN, HUMAN], {}),
        ("find", [GENES, GENES], {"max_distance": 60}),
        ("search", [GLOBINS, GLOBINS], {"max_evalue": 1e-5}),
        ("search", [GENES, HUMAN], {"hits": 3}),
        ("align", [GLOBINS], {"mode": "local", "min_score": 100.5}),
        ("align", [GLOBINS, GLOBINS], {"paired": True, "columns": ["qaln", "score"]}),
        ("edit", [GLOBINS], {"max_distance": 90}),
        ("lcs", [GLOBINS], {"columns": ["target", "lcs", "lcs_length"]}),
    ],
)
def test_a_table_is_the_commands(name, files, keywords):
    command(name, *files, **keywords, output="expected.tsv")
    expected = pandas.read_csv("expected.tsv", sep="\t").fillna({"description": ""})
    assert len(expected) > 0
    for sets in (files, [seqcmp.read(file) for file in files]):
        table = pandas.DataFrame(FUNCTIONS[name](*sets, **keywords))
        pandas.testing.assert_frame_equal(table, expected, check_dtype=False, rtol=1e-12, atol=0)


def without_command(report):
    """A report tells how to repeat the run, in the terms of its maker."""
    told = r"Command(</dt>|: ).*?Version|--identity \w+|identity=&#34;\w+&#34;"
    return re.sub(told, "", report, flags=re.DOTALL)


TEXT_FORMATS = [name for name in keywords_of("align")["format"].choices if name != "png"]


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_each_format_is_the_commands(format):
    file = fasta(Path("all.fa"), drawn(4, 12, 15))
    files = [file, fasta(Path("one.fa"), drawn(1, 14, 14))] if format == "vcf" else [file]
    keywords = {"format": format, **({"min_identity": 40} if format == "clusters" else {})}
    name = "align"
    if format == "blast6":
        name, files = "search", [file, file]
    expected = without_command(command(name, *files, **keywords))
    assert without_command(FUNCTIONS[name](*files, **keywords)) == expected
    assert FUNCTIONS[name](*files, **keywords, output=Path("out")) is None
    assert without_command(Path("out").read_text()) == expected


def test_a_picture_is_the_commands():
    command("identity", GENES, output="expected.png")
    assert seqcmp.identity(GENES, output="out.png") is None
    assert Path("out.png").read_bytes() == Path("expected.png").read_bytes()
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


def test_the_name_of_the_output_sets_format_and_compression():
    seqcmp.identity(GENES, output="report.html", min_identity=80)
    assert "seqcmp.identity(..., " in Path("report.html").read_text()
    seqcmp.mutations(ORANGUTAN, HUMAN, output="calls.vcf.gz")
    expected = command("mutations", ORANGUTAN, HUMAN, format="vcf")
    assert gzip.decompress(Path("calls.vcf.gz").read_bytes()).decode() == expected


def test_an_output_is_whole_or_absent_and_never_an_input():
    with pytest.raises(ValueError, match="position 2"):
        Aligner().compare(["ACGT", "A1"], output="out.tsv")
    assert not Path("out.tsv").exists()
    file = fasta(Path("in.fa"), ["ACGT", "AGT"])
    for given in (file, seqcmp.read(file)):
        with pytest.raises(OSError, match="also an input"):
            Aligner().compare(given, output=file)
    assert len(seqcmp.read(file)) == 2


def test_a_bed_file_of_find_holds_the_sites():
    primer = fasta(Path("primer.fa"), ["GGACTACHVGGGTWTCTAAT"])
    seqcmp.find(primer, GENES, output="sites.bed")
    command("find", primer, GENES, output="expected.bed")
    assert Path("sites.bed").read_text() == Path("expected.bed").read_text() != ""


def test_descriptions_reach_a_search():
    path = Path("one.fa")
    path.write_text(f">hbb beta chain\n{seqcmp.read(GLOBINS)[0].sequence}\n")
    with path.open() as text:
        parsed = SeqIO.read(text, "fasta")
    for database in (path, parsed, {"other": seqcmp.read(path)[0]}):
        assert seqcmp.search(path, database)["description"].tolist() == ["beta chain"]


def test_keywords_tell_how_to_read():
    Path("p.csv").write_text("id,forward,reverse\np 1,ACGTACGTAC,TTGCAATTGC\n")
    with pytest.raises(ValueError, match="choose one with sequence_column"):
        seqcmp.read("p.csv")
    (record,) = seqcmp.read("p.csv", sequence_column="reverse", names="header")
    assert (record.name, record.sequence) == ("p 1", "TTGCAATTGC")
    assert seqcmp.find("p.csv", "TTGCAATTGC", sequence_column=3)["tend"].tolist() == [10]
    assert Aligner.edit(sequence_column=3).cdist("p.csv", "TTGCAATTG").tolist() == [[1]]
    with pytest.raises(TypeError, match="read has no keyword 'top'"):
        seqcmp.read("p.csv", top=1)


def test_the_command_merges_shards():
    for share in (1, 2):
        seqcmp.identity(GLOBINS, shard=f"{share}/2", output=f"{share}.shard")
    assert command("merge", "1.shard", "2.shard") == command("identity", GLOBINS)


def test_every_kind_of_set_serves():
    expected, records = pandas.DataFrame(seqcmp.identity(GLOBINS)), seqcmp.read(GLOBINS)
    named = {record.name: record.sequence for record in records}
    files = [Path(f"{index}.fa") for index in range(len(records))]
    for file, record in zip(files, records, strict=True):
        file.write_text(f">{record.name}\n{record.sequence}\n")
    with GLOBINS.open() as text:
        parsed = list(SeqIO.parse(text, "fasta"))
    for given in (str(GLOBINS), files, iter(records), named, pandas.Series(named), parsed):
        assert pandas.DataFrame(seqcmp.identity(given)).equals(expected)


def test_names_come_back_as_they_were_given():
    names = ["a b", "=1+1", '"\t\n\\', "007", "", "é🧬"]
    table = Aligner().compare(dict.fromkeys(names, Record("other", "ACGT")), "ACGT")
    assert list(table["query"]) == names and list(table["target"]) == [0] * 6
    for given in ({5: "A", 9: "C"}, pandas.Series(["A", "C"], index=[5, 9])):
        assert list(Aligner().compare(given, given)["query"]) == [5, 5, 9, 9]
    assert list(Aligner().compare(numpy.array(["A", "C"]), "A")["query"]) == [0, 1]


def test_a_table_without_rows_has_its_columns():
    for function, sets in [(seqcmp.identity, [GLOBINS]), (Aligner().compare, [GLOBINS, GLOBINS])]:
        empty = function(*sets[:-1], [Record("w", "WWWW")] * len(sets), min_identity=100)
        assert list(empty) == list(function(*sets)) and len(pandas.DataFrame(empty)) == 0


@pytest.mark.parametrize("function", [seqcmp.mutations, seqcmp.find, seqcmp.search])
def test_a_question_about_nothing_has_no_rows(function):
    for sets in ([[], HUMAN], [HUMAN, []]):
        table = function(*sets)
        assert list(table)[:2] == ["query", "target"] and len(pandas.DataFrame(table)) == 0


def test_a_large_table_keeps_its_order_and_types():
    table = Aligner().compare(drawn(200, 8, 12), columns=["query", "target", "score", "qpos"])
    numpy.testing.assert_array_equal((table["query"], table["target"]), numpy.triu_indices(200, 1))
    assert [column.dtype.kind for column in table.values()] == ["i", "i", "f", "O"]
    assert all(type(places) is list for places in table["qpos"])


def test_the_reader_gives_qualities_topology_and_notes():
    Path("r.fq.gz").write_bytes(gzip.compress(b"@r\nacgt\n+\nII#I\n"))
    assert seqcmp.read("r.fq.gz") == [Record("r", "ACGT", "II#I")]
    Path("c.fa").write_text(">c topology=circular\nAC-GT\n")
    with pytest.warns(seqcmp.Note, match="gap"):
        (record,) = seqcmp.read("c.fa")
    assert (record.sequence, record.circular, record.quality) == ("ACGT", True, None)


def test_notes_are_warnings_in_pythons_terms_at_the_callers_line():
    (gene,) = drawn(1, 300, 300)
    pair = [gene, gene[::-1].translate(str.maketrans("ACGT", "TGCA"))]
    with pytest.warns(seqcmp.Note, match='strand="both" tries both') as notes:
        Aligner().compare(pair)
    assert notes[0].filename == __file__
    with pytest.warns(seqcmp.Note, match="min_identity is in percent"):
        seqcmp.identity(pair, min_identity=0.97)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Aligner().compare(pair, min_identity=0.97, quiet=True)


def test_each_subcommand_that_compares_has_a_function():
    listed = re.findall(r"^  (\w+)  ", command("--help").split("Options:")[0], re.MULTILINE)
    assert set(listed) - {"merge", "matrices", "completions", "man", "help"} == set(FUNCTIONS)
