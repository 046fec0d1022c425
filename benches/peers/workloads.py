"""The sequences that are compared: real ones from Debian's packages, and mutated copies."""

import gzip
import random
import subprocess
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

PLAIN_LETTERS = {"protein": "ACDEFGHIKLMNPQRSTVWY", "dna": "ACGT"}
AUREUS = "doc/sibelia/examples/Sibelia/Staphylococcus_aureus/Staphylococcus.fasta.gz"
UNIPROT = "doc/mmseqs2/example-data/DB.fasta.gz"
PYLORI = "mummer-doc/html/examples/data/H_pylori{}slice.fasta.gz"


@dataclass(frozen=True)
class Workload:
    title: str
    measure: str  # global, local, edit or lcs
    path: bool
    alphabet: str
    peers: tuple[str, ...]
    sequences: list[str]
    paired: bool = False  # queries and targets take turns; else all against all


def read(path: Path, alphabet: str) -> list[str]:
    """A file's sequences, without the ambiguity codes that the tools score differently."""
    sequences: list[list[str]] = []
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
        for line in lines:
            if line.startswith(">"):
                sequences.append([])
            else:
                sequences[-1] += (
                    c for c in line.upper() if c in PLAIN_LETTERS[alphabet]
                )
    return ["".join(letters) for letters in sequences]


@dataclass(frozen=True)
class Packages:
    """Unpacks Debian packages into a folder, without installing them."""

    folder: Path

    def read(self, package: str, member: str, alphabet: str) -> list[str]:
        unpacked = self.folder / package
        if not unpacked.exists():
            subprocess.run(
                ["apt-get", "download", "-qq", package], cwd=self.folder, check=True
            )
            (archive,) = self.folder.glob(f"{package}_*.deb")
            subprocess.run(["dpkg", "-x", archive, unpacked], check=True)
            archive.unlink()
        return read(unpacked / "usr/share" / member, alphabet)

    def pylori(self, region: str) -> list[str]:
        members = (PYLORI.format(f"{strain}_{region}") for strain in ("26695", "J99"))
        return [
            self.read("mummer-doc", f"doc/{member}", "dna")[0] for member in members
        ]


def batches(packages: Packages) -> Iterator[Workload]:
    uniprot = packages.read("mmseqs2-examples", UNIPROT, "protein")
    globins = packages.read(
        "emboss-test", "EMBOSS/test/data/hmm/globins630.fa", "protein"
    )
    rrna = packages.read(
        "microbiomeutil-data", "microbiomeutil-data/RESOURCES/rRNA16S.gold.fasta", "dna"
    )
    local = ("opal", "parasail_striped_sat")
    for count, name, pool, measure, path, peers in [
        (500, "proteins", uniprot, "local", False, local),
        (500, "proteins", uniprot, "global", False, ("opal", "parasail_scan_16")),
        (250, "proteins", uniprot, "local", True, local),
        (250, "proteins", uniprot, "global", True, ("parasail_scan_16",)),
        (630, "globins", globins, "global", True, ("parasail_scan_16",)),
        (
            160,
            "16S genes",
            rrna,
            "global",
            False,
            ("seqan", "ksw2", "parasail_scan_16"),
        ),
        (100, "16S genes", rrna, "global", True, ("ksw2", "parasail_scan_16")),
        (1500, "proteins", uniprot, "lcs", False, ("rapidfuzz",)),
        (400, "16S genes", rrna, "edit", False, ("rapidfuzz", "edlib")),
    ]:
        alphabet = "dna" if pool is rrna else "protein"
        yield Workload(
            f"{count} {name}",
            measure,
            path,
            alphabet,
            peers,
            random.Random(0).sample(pool, count),
        )


def long_pairs(packages: Packages, genomes: Path | None) -> Iterator[Workload]:
    def pair(title: str, measure: str, sequences: list[str], *peers: str) -> Workload:
        return Workload(title, measure, True, "dna", peers, sequences, paired=True)

    apes = [
        packages.read("minimap2", f"doc/minimap2/test/MT-{ape}.fa.gz", "dna")[0]
        for ape in ("human", "orang")
    ]
    yield pair(
        "mitochondria, 16 kb", "global", apes, "ksw2", "biwfa", "parasail_scan_32"
    )
    yield pair("H. pylori, 70 kb", "global", packages.pylori("B"), "ksw2", "biwfa")
    yield pair("H. pylori, 70 kb", "lcs", packages.pylori("B"), "rapidfuzz")
    yield pair("H. pylori, 270 kb", "edit", packages.pylori("E"), "rapidfuzz", "edlib")
    if genomes is None:
        return

    def files(*names: str) -> list[str]:
        return in_turns(*(read(genomes / f"{name}.fa.gz", "dna") for name in names))

    yield pair(
        "SARS-CoV-1 and 2, 30 kb",
        "local",
        files("sarscov1_urbani", "sarscov2_wuhan"),
        "parasail_scan_32",
    )
    yield pair(
        "mpox clades I and IIb, 197 kb",
        "global",
        files("mpox_cladeI", "mpox_cladeIIb"),
        "biwfa",
    )
    reads = files("ont_query", "ont_target")
    yield pair(
        f"{len(reads) // 2} nanopore reads", "global", reads, "ksw2", "parasail_scan_16"
    )
    yield pair(f"{len(reads) // 2} nanopore reads", "edit", reads, "rapidfuzz", "edlib")


def mutated(sequence: str, rate: float, rng: random.Random) -> str:
    """Of ten changes, eight are substitutions, one an insertion and one a deletion."""

    def change(base: str) -> str:
        other = rng.choice("ACGT".replace(base, ""))
        return rng.choices([other, base + other, ""], [8, 1, 1])[0]

    return "".join(change(base) if rng.random() < rate else base for base in sequence)


def in_turns(queries: Iterable[str], targets: Iterable[str]) -> list[str]:
    return [one for both in zip(queries, targets, strict=True) for one in both]


def near_pairs(packages: Packages, genomes: Path | None) -> Iterator[Workload]:
    rng = random.Random(0)
    strains = packages.read("sibelia-examples", AUREUS, "dna")[:2]
    starts = rng.sample(range(len(strains[0]) - 150), 200_000)
    origins = [strains[0][start : start + 150] for start in starts]
    reads = in_turns((mutated(one, 0.02, rng) for one in origins), origins)
    title = "200,000 reads of 150 bases, 2% changed"
    yield Workload(title, "global", True, "dna", ("wfa",), reads, paired=True)
    title = "two S. aureus chromosomes"
    yield Workload(title, "edit", True, "dna", ("rapidfuzz",), strains, paired=True)
    if genomes is None:
        return
    # Ambiguity codes are taken out, so the longest genomes are the complete ones.
    complete = sorted(read(genomes / "sarscov2_100.fa.gz", "dna"), key=len)[-40:]
    for measure in ("edit", "global"):
        title = "40 SARS-CoV-2 genomes, all against all"
        yield Workload(title, measure, True, "dna", ("wfa",), complete)


def divergence_sweep(packages: Packages) -> Iterator[Workload]:
    """Stretches of 30 kb of H. pylori, each with a mutated or a shuffled copy."""
    genome, rng = packages.pylori("E")[0], random.Random(0)
    for measure, general in [("global", ("ksw2",)), ("edit", ("edlib", "rapidfuzz"))]:
        for rate in (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, None):
            # Close pairs are so quick that it takes many for start-up not to count.
            is_close = rate is not None and rate <= 0.03
            starts = range(0, 240_000, 1200 if is_close else 30_000)
            stretches = [genome[start : start + 30_000] for start in starts]
            copies = (
                mutated(one, rate, rng) if rate else "".join(rng.sample(one, len(one)))
                for one in stretches
            )
            wavefronts = ("wfa", "biwfa") if rate and rate <= 0.1 else ()
            peers = wavefronts if is_close else general + wavefronts
            title = f"{rate:.1%} changed" if rate else "unrelated"
            sequences = in_turns(stretches, copies)
            yield Workload(title, measure, True, "dna", peers, sequences, paired=True)


def single_calls(packages: Packages) -> Iterator[Workload]:
    rng = random.Random(0)
    uniprot = packages.read("mmseqs2-examples", UNIPROT, "protein")
    proteins = rng.sample(uniprot, 10_000)
    title = "`Aligner::score`, local, of two proteins"
    yield Workload(title, "local", False, "protein", ("parasail",), proteins, True)
    # The first letter is nearly always M.
    peptides = [one[1:16] for one in uniprot if len(one) > 15]
    peptides = rng.choices(peptides, k=400_000)
    title = "`edit_distance` of two peptides of 15 letters"
    yield Workload(title, "edit", False, "protein", ("rapidfuzz",), peptides, True)
