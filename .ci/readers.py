"""Gives each output format to the tools that read it, and checks the presets against EMBOSS and BLAST.

Run with pytest. SEQCMP names the binary.
"""

import io
import itertools
import json
import os
import random
import re
import subprocess
from pathlib import Path

import pandas
import pytest
from Bio import Align, AlignIO, Phylo, SearchIO, SeqIO
from Bio.Seq import reverse_complement

ROOT = Path(__file__).resolve().parent.parent
SEQCMP = os.path.abspath(os.environ.get("SEQCMP", ROOT / "target/release/seqcmp"))
GLOBINS, GENES = ROOT / "data/globins.fa", ROOT / "data/16s.fa"
COMMANDS = [
    *(
        ["align", "--mode", mode]
        for mode in ("global", "local", "semiglobal", "overlap")
    ),
    ["edit", "--mode", "semiglobal"],
    ["lcs"],
]
COLUMNS = "query,target,qlen,tlen,strand,qstart,qend,tstart,tend,length,matches,cigar,qaln,taln"


def run(*command, silent=True):
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert not (silent and done.stderr)
    return done.stdout


def seqcmp(*arguments):
    return run(SEQCMP, *arguments, "--quiet")


def table(*arguments, **options):
    return pandas.read_csv(io.StringIO(seqcmp(*arguments)), sep="\t", **options)


def sequences(path):
    return {record.id: str(record.seq) for record in SeqIO.parse(path, "fasta")}


@pytest.fixture(params=COMMANDS, ids=" ".join)
def search(request, tmp_path, monkeypatch):
    """A search for pieces of 16S genes, every other one reversed, and its rows."""
    monkeypatch.chdir(tmp_path)
    Path("genes.fa").write_text(GENES.read_text())
    with open("reads.fq", "w") as reads:
        for index, gene in enumerate(sequences(GENES).values()):
            piece = "TTTTGGGG" + gene[index * 150 :][:330] + "CCCCAAAA"
            piece = reverse_complement(piece) if index % 2 else piece
            quality = "".join(chr(33 + place % 41) for place in range(len(piece)))
            reads.write(f"@read{index}\n{piece}\n+\n{quality}\n")
    command = [*request.param, "reads.fq", "genes.fa", "--strand", "both"]
    rows = list(table(*command, "--columns", COLUMNS).itertuples())
    assert len(rows) == 49 and {row.strand for row in rows} == {"+", "-"}
    return command, rows


def test_samtools_reads_sam(search):
    command, rows = search
    seqcmp(*command, "-o", "out.sam")
    # calmd warns of every NM that it would count otherwise.
    assert run("samtools", "calmd", "out.sam", "genes.fa").count("MD:Z") == len(rows)
    run("samtools", "sort", "-o", "out.bam", "out.sam")
    run("samtools", "index", "out.bam")
    # The primary records give back each read once, as it came.
    run("samtools", "fastq", "-0", "back.fq", "out.sam", silent=False)
    assert Path("back.fq").read_text() == Path("reads.fq").read_text()
    for row, alignment in zip(rows, Align.parse("out.sam", "sam"), strict=True):
        assert list(alignment.coordinates[0, [0, -1]]) == [row.tstart - 1, row.tend]
        assert sorted(alignment.coordinates[1, [0, -1]]) == [row.qstart - 1, row.qend]


def test_paf_follows_its_column_definitions(search):
    command, rows = search
    reads = {read.id: str(read.seq) for read in SeqIO.parse("reads.fq", "fastq")}
    genes = sequences(GENES)
    for row, line in zip(rows, seqcmp(*command, "-f", "paf").splitlines(), strict=True):
        fields = [
            int(field) if field.isdigit() else field for field in line.split("\t")
        ]
        query, target = reads[fields[0]], genes[fields[5]]
        assert (fields[1], fields[6]) == (len(query), len(target))
        query, target = query[fields[2] : fields[3]], target[fields[7] : fields[8]]
        bases = iter(reverse_complement(query) if fields[4] == "-" else query)
        references = iter(target)
        cigar = re.findall(r"(\d+)(\D)", fields[-1].removeprefix("cg:Z:"))
        columns = [
            ("-" if op == "D" else next(bases), "-" if op == "I" else next(references))
            for count, op in cigar
            for _ in range(int(count))
        ]
        assert next(bases, None) is next(references, None) is None
        assert fields[9:11] == [sum(a == b for a, b in columns), len(columns)]
        assert "".join(base for base, _ in columns) == row.qaln


@pytest.mark.parametrize("width", [[], ["--width", "0"]], ids=["default", "0"])
def test_biopython_reads_pair(search, width):
    command, rows = search
    view = io.StringIO(seqcmp(*command, "-f", "pair", *width))
    for row, alignment in zip(rows, Align.parse(view, "emboss"), strict=True):
        assert [record.id for record in alignment.sequences] == [row.query, row.target]
        assert list(alignment) == [row.qaln, row.taln]
        assert alignment.annotations["Identity"] == row.matches
        assert sorted(alignment.coordinates[0, [0, -1]]) == [row.qstart - 1, row.qend]
        assert list(alignment.coordinates[1, [0, -1]]) == [row.tstart - 1, row.tend]


def test_biopython_reads_past_odd_names_and_empty_alignments(tmp_path):
    path = tmp_path / "odd.fa"
    path.write_text(">chr1:5-9\nAAAAA\n>c\nCCCC\n>\nGAAAAG\n")
    view = seqcmp("align", path, "--mode", "local", "-f", "pair")
    [alignment] = Align.parse(io.StringIO(view), "emboss")
    assert [record.id for record in alignment.sequences] == ["chr1_5-9", "unnamed"]
    [alignment] = AlignIO.parse(io.StringIO(view), "emboss")
    assert [str(record.seq) for record in alignment] == ["AAAA", "AAAA"]


def test_biopython_reads_fasta(search):
    command, rows = search
    records = SeqIO.parse(io.StringIO(seqcmp(*command, "-f", "fasta")), "fasta")
    found = [(record.id, str(record.seq)) for record in records]
    if command[0] == "lcs":
        common = table(*command, "--columns", "lcs").lcs
        assert [letters for _, letters in found] == list(common)
    else:
        assert found[0::2] == [(row.query, row.qaln) for row in rows]
        assert found[1::2] == [(row.target, row.taln) for row in rows]


def test_jsonl_holds_the_rows_of_tsv(search):
    command, _ = search
    objects = [
        json.loads(line) for line in seqcmp(*command, "-f", "jsonl").splitlines()
    ]
    assert objects == table(*command).to_dict("records")


def test_pandas_reads_csv():
    command = ["search", GLOBINS, GLOBINS]
    rows = pandas.read_csv(io.StringIO(seqcmp(*command, "-f", "csv")))
    assert rows.equals(table(*command)) and "," in rows.description[0]


def test_pandas_reads_matrix():
    matrix = table("align", GLOBINS, "-f", "matrix", index_col=0)
    assert list(matrix.index) == list(matrix.columns) == list(sequences(GLOBINS))
    assert matrix.equals(matrix.T) and set(matrix.values.diagonal()) == {100}
    for row in table("align", GLOBINS).itertuples():
        assert matrix.loc[row.query, row.target] == row.identity


@pytest.mark.parametrize(
    "command", [["edit"], ["lcs"], ["align"], ["align", "--value", "kimura"]]
)
def test_quicktree_reads_phylip(command, tmp_path):
    seqcmp(*command, GENES, "-o", tmp_path / "genes.phy")
    newick = run("quicktree", "-in", "m", "-out", "t", tmp_path / "genes.phy")
    tree = Phylo.read(io.StringIO(newick), "newick")
    assert {leaf.name for leaf in tree.get_terminals()} == set(sequences(GENES))
    tree.root_with_outgroup("T_aquaticus")
    gamma = ["E_coli", "S_enterica", "V_cholerae", "P_aeruginosa"]
    assert tree.common_ancestor(*gamma).count_terminals() == len(gamma)


def test_neighbor_reads_phylip_with_strict_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("genes.fa").write_text(GENES.read_text().replace(">", ">Bactérie_", 4))
    seqcmp("align", "genes.fa", "-f", "phylip", "--strict-names", "-o", "infile")
    subprocess.run(
        ["phylip", "neighbor"], input=b"Y\n", capture_output=True, check=True
    )
    names = {line.split()[0] for line in Path("infile").read_text().splitlines()[1:]}
    leaves = Phylo.read("outtree", "newick").get_terminals()
    assert {leaf.name for leaf in leaves} == names and len(names) == 7


def assert_scores_as_blast(tmp_path, letters, plain, theirs, ours):
    """Each pair of letters meets twice amid equal flanks, as blastn rounds odd scores down."""
    draw = random.Random(1)
    flanks = ["".join(draw.choices(plain, k=60)) for _ in range(3)]
    path = tmp_path / "letters.fa"
    path.write_text("".join(f">s{ord(x)}\n{x.join(flanks)}\n" for x in letters))
    files = ["-query", path, "-subject", path, "-max_hsps", "1"]
    report = run(*theirs.split(), *files, "-outfmt", "6 qseqid sseqid score")
    rows = seqcmp("align", path, path, *ours.split(), "--columns", "query,target,score")
    assert sorted(report.splitlines()) == sorted(rows.splitlines()[1:])


def test_blastn_preset_scores_every_code_as_blastn(tmp_path, monkeypatch):
    monkeypatch.setenv("BLAST_USAGE_REPORT", "false")
    blastn = "blastn -task blastn -dust no"
    codes = "ACGTRYSWKMBDHVN"
    assert_scores_as_blast(tmp_path, codes, "ACGT", blastn, "--preset blastn")


def test_blosum80_blast_scores_as_blastp(tmp_path, monkeypatch):
    monkeypatch.setenv("BLAST_USAGE_REPORT", "false")
    blastp = "blastp -matrix BLOSUM80 -comp_based_stats 0 -seg no"
    ours = "--preset blastp --matrix BLOSUM80-BLAST --gap-open 11"
    acids = "ARNDCQEGHILKMFPSTWYV"
    assert_scores_as_blast(tmp_path, acids + "BJZX*", acids, blastp, ours)


def emboss(tool, query, target):
    view = run(
        tool,
        f"asis:{query}",
        f"asis:{target}",
        "-auto",
        "-stdout",
        "-aformat",
        "srspair",
    )
    return next(Align.parse(io.StringIO(view), "emboss"))


@pytest.mark.parametrize("tool", ["needle", "water", "stretcher"])
@pytest.mark.parametrize("path", [GLOBINS, GENES], ids=["globins", "16s"])
def test_presets_score_as_emboss(tool, path):
    ours = Align.parse(
        io.StringIO(seqcmp("align", path, "--preset", tool, "-f", "pair")), "emboss"
    )
    pairs = list(itertools.combinations(sequences(path).values(), 2))
    same_paths = 0
    for alignment, pair in zip(ours, pairs, strict=True):
        theirs = emboss(tool, *pair)
        assert alignment.annotations["Score"] == theirs.annotations["Score"]
        # Of several optimal paths the two may pick different ones.
        if list(alignment) == list(theirs):
            same_paths += 1
            for count in ("Identity", "Similarity", "Gaps"):
                assert alignment.annotations[count] == theirs.annotations[count]
    assert same_paths > 0 or (tool, path) == ("stretcher", GENES)


@pytest.mark.parametrize(
    ("tool", "query", "target", "theirs", "best"),
    [
        ("needle", "ATCCAATATTC", "GATCCAGGCCG", 11, 13),
        ("needle", "G", "TGAT", 0, 5),
        ("water", "WLDCNMNMFV", "HTYNWGHHIAKLY", 7, 11),
    ],
)
def test_documented_cases_where_emboss_is_not_optimal(
    tool, query, target, theirs, best
):
    view = run(tool, f"asis:{query}", f"asis:{target}", "-auto", "-stdout")
    assert f"# Score: {theirs}.0\n" in view
    assert list(table("align", "--text", query, target, "--preset", tool).score) == [
        best
    ]


@pytest.mark.parametrize("options", [[], ["--circular"], ["--gap", "2"]], ids=" ".join)
def test_bcftools_turns_the_vcf_back_into_each_sample(options, tmp_path, monkeypatch):
    """Changes lie close together, in a sequence full of short repeats."""
    monkeypatch.chdir(tmp_path)
    draw = random.Random(1)

    def bases(count):
        return "".join(draw.choices("AAACGT", k=count))

    def changed(base):
        return draw.choice([bases(1), "", base + bases(draw.randint(1, 4))])

    left, middle, right = bases(60), bases(800), bases(60)
    samples = {
        f"s{index}": left
        + "".join(changed(base) if draw.random() < 0.06 else base for base in middle)
        + right
        for index in range(12)
    }
    Path("reference.fa").write_text(f">reference\n{left}{middle}{right}\n")
    with open("samples.fa", "w") as file:
        for index, (name, sample) in enumerate(samples.items()):
            given = sample[-30:] + sample[:-30] if "--circular" in options else sample
            file.write(
                f">{name}\n{reverse_complement(given) if index % 2 else given}\n"
            )
    seqcmp("mutations", "samples.fa", "reference.fa", *options, "-o", "calls.vcf")

    def variants(*command):
        lines = run("bcftools", *command, "calls.vcf", silent=False).splitlines()
        return sorted(line for line in lines if not line.startswith("#"))

    assert variants("norm", "-c", "e", "-f", "reference.fa") == variants("view") != []
    run("bcftools", "view", "-Oz", "-o", "calls.vcf.gz", "calls.vcf")
    run("bcftools", "index", "calls.vcf.gz")
    for name, sample in samples.items():
        command = ["consensus", "-f", "reference.fa", "-s", name, "calls.vcf.gz"]
        rebuilt = run("bcftools", *command, silent=False)
        assert "".join(rebuilt.splitlines()[1:]) == sample, name


def test_samtools_agrees_with_both_parts_of_a_hit_across_the_origin(tmp_path):
    gene = sequences(GENES)["E_coli"]
    (tmp_path / "circle.fa").write_text(f">circle\n{gene}\n")
    read = reverse_complement(gene[-90:-40] + "GG" + gene[-39:] + gene[:50])
    (tmp_path / "read.fa").write_text(f">read\n{read}\n")
    files = [tmp_path / name for name in ("read.fa", "circle.fa", "hit.sam")]
    seqcmp("identity", *files[:2], "--circular", "-o", files[2])
    # calmd complains on standard error of each NM that it does not find itself.
    lines = run("samtools", "calmd", files[2], files[1]).splitlines()
    assert [line.split("\t")[1] for line in lines if line[0] != "@"] == ["16", "2064"]


def test_bcftools_calls_variants_from_sam(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    human = ROOT / "data/mito_human.fa"
    Path("ref.fa").write_text((ROOT / "data/mito_orangutan.fa").read_text())
    seqcmp("align", human, "ref.fa", "-o", "pair.sam")
    calling = "bcftools mpileup -f ref.fa pair.sam | bcftools call -mv --ploidy 1"
    calls = run("bash", "-o", "pipefail", "-c", calling, silent=False).splitlines()
    assert sum(not line.startswith("#") for line in calls) > 2000


@pytest.mark.parametrize("name", ["plain", "track1", "Browser", "#1"])
def test_bedtools_reads_regions_and_sites(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [genome] = sequences(ROOT / "data/mito_orangutan.fa").values()
    Path("ref.fa").write_text(f">{name}\n{genome}\n")
    seqcmp("align", ROOT / "data/mito_human.fa", "ref.fa", "-o", "regions.bed")
    merged = run("bash", "-c", "cut -f 1-6 regions.bed | bedtools merge -i -")
    assert merged.split()[1:] == ["0", str(len(genome))]

    seqcmp("find", "--pattern", "GGATCA", "ref.fa", "-o", "sites.bed")
    Path("ref.fa").write_text(f">{merged.split()[0]}\n{genome}\n")
    options = ["-s", "-tab", "-fi", "ref.fa", "-bed", "sites.bed"]
    sites = run("bedtools", "getfasta", *options, silent=False).split()[1::2]
    assert sites == ["GGATCA"] * (genome.count("GGATCA") + genome.count("TGATCC")) != []


def test_samtools_reads_sites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("genes.fa").write_text(GENES.read_text())
    seqcmp("find", "-p", "GGACTACHVGGGTWTCTAAT", "genes.fa", "-k", "2", "-o", "out.sam")
    assert run("samtools", "calmd", "out.sam", "genes.fa").count("MD:Z") == 7


@pytest.mark.parametrize("search", [["align"]], indirect=True)
def test_biopython_reads_a_search(search):
    command = ["search", "reads.fq", "genes.fa", "--max-evalue", "1e-9"]
    rows = list(table(*command).itertuples())
    results = SearchIO.parse(io.StringIO(seqcmp(*command, "-f", "blast6")), "blast-tab")
    hits = [hsp for result in results for hsp in result.hsps]
    for row, hit in zip(rows, hits, strict=True):
        assert (hit.hit_id, hit.hit_range) == (row.target, (row.tstart - 1, row.tend))
        assert hit.evalue == pytest.approx(row.evalue)
        assert hit.hit_strand == int(f"{row.strand}1")
    view = io.StringIO(seqcmp(*command, "-f", "pair"))
    assert len(list(Align.parse(view, "emboss"))) == len(rows) > 40
