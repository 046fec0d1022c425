"""Times seqcmp and its peers on one thread, and prints Markdown tables.

seqcmp is timed as a whole process, a peer only while it aligns. Each time is the best of three
runs, or one run if that takes over two seconds. The sums of all scores must agree.
"""

import argparse
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from itertools import combinations, starmap
from pathlib import Path
from typing import NamedTuple

import numpy
import parasail  # type: ignore[import-untyped]
import pyopal
from rapidfuzz import process
from rapidfuzz.distance import LCSseq, Levenshtein
from workloads import (
    Packages,
    Workload,
    batches,
    divergence_sweep,
    long_pairs,
    near_pairs,
    single_calls,
)

SCORING = {
    "protein": ["--matrix=BLOSUM62", "--gap-open=11", "--gap-extend=1"],
    "dna": ["--match=2", "--mismatch=-4", "--gap-open=6", "--gap-extend=2"],
}
NAMES = {
    "biwfa": "BiWFA",
    "opal": "Opal",
    "rapidfuzz": "RapidFuzz",
    "seqan": "SeqAn",
    "wfa": "WFA2",
}


class Run(NamedTuple):
    seconds: float
    total: int
    megabytes: float = 0


def timed(scores: Callable[[], int]) -> Run:
    start = time.perf_counter()
    total = scores()
    return Run(time.perf_counter() - start, total)


def pairs_of(work: Workload) -> Iterable[tuple[str, str]]:
    if work.paired:
        return zip(work.sequences[::2], work.sequences[1::2], strict=True)
    return combinations(work.sequences, 2)


def run_opal(work: Workload) -> Run:
    # Opal fills its lanes best with the longest sequences first.
    ordered = sorted(work.sequences, key=len, reverse=True)
    align = partial(
        pyopal.Aligner("BLOSUM62", gap_open=11, gap_extend=1).align,
        database=pyopal.Database(ordered),
        mode="full" if work.path else "score",
        algorithm="sw" if work.measure == "local" else "nw",
    )
    return timed(
        lambda: sum(
            hit.score
            for i, query in enumerate(ordered[:-1])
            for hit in align(query, start=i + 1)
        )
    )


def run_rapidfuzz(work: Workload) -> Run:
    lcs = work.measure == "lcs"
    if not work.path:
        scorer = LCSseq.similarity if lcs else Levenshtein.distance
        square = partial(
            process.cdist, work.sequences, work.sequences, scorer=scorer, workers=1
        )
        return timed(lambda: int(numpy.triu(square(), 1).sum(dtype=numpy.int64)))
    if lcs:
        return timed(
            lambda: sum(
                (len(a) + len(b) - len(LCSseq.editops(a, b))) // 2
                for a, b in pairs_of(work)
            )
        )
    return timed(
        lambda: sum(
            len(Levenshtein.editops(a, b, score_hint=64)) for a, b in pairs_of(work)
        )
    )


def run_peer(peer: str, work: Workload, folder: Path) -> Run:
    if peer == "opal":
        return run_opal(work)
    if peer == "rapidfuzz":
        return run_rapidfuzz(work)
    settings = [
        work.measure,
        "path" if work.path else "score",
        work.alphabet,
        "paired" if work.paired else "all",
    ]
    printed = subprocess.check_output(
        [folder / "native", peer, *settings], input="\n".join(work.sequences), text=True
    )
    return Run(float(printed.split()[0]), int(printed.split()[1]))


def run_seqcmp(work: Workload, folder: Path, level: str) -> Run:
    sides = (
        [work.sequences[::2], work.sequences[1::2]] if work.paired else [work.sequences]
    )
    files = [folder / f"side{side}.fa" for side in range(len(sides))]
    for file, sequences in zip(files, sides, strict=True):
        file.write_text(
            "".join(
                f">sequence{i}\n{sequence}\n" for i, sequence in enumerate(sequences)
            )
        )
    result, path = {"edit": ("distance", "cigar"), "lcs": ("lcs_length", "lcs")}.get(
        work.measure, ("score", "cigar")
    )
    task = (
        ["align", f"--mode={work.measure}", *SCORING[work.alphabet]]
        if result == "score"
        else [work.measure]
    )
    columns = ",".join([result, "query", "target"] + [path] * work.path)
    command = [
        os.environ["SEQCMP"],
        *task,
        "--threads=1",
        "--quiet",
        f"--columns={columns}",
        *["--paired"] * work.paired,
    ]
    with (folder / "rows.tsv").open("w") as rows:
        start = time.perf_counter()
        kilobytes = subprocess.run(
            ["/usr/bin/time", "--format=%M", *command, *files],
            env=os.environ | {"SEQCMP_SIMD": level},
            stdout=rows,
            stderr=subprocess.PIPE,
            check=True,
        ).stderr
        seconds = time.perf_counter() - start
    with (folder / "rows.tsv").open() as written:
        total = sum(int(row.partition("\t")[0]) for row in list(written)[1:])
    return Run(seconds, total, int(kilobytes) / 1024)


def best(run: Callable[[], Run]) -> Run:
    first = run()
    return first if first.seconds > 2 else min(first, run(), run())


def print_table(workloads: Iterable[Workload], folder: Path) -> None:
    print(
        "\n| Sequences | Task | Fastest peer | Peer, s | seqcmp, s | G cells/s | MB | Times as fast | With AVX2 |"
    )
    print("|---|---|---|--:|--:|--:|--:|--:|--:|")
    for work in workloads:
        peers = {
            peer: best(partial(run_peer, peer, work, folder)) for peer in work.peers
        }
        ours, narrow = (
            best(partial(run_seqcmp, work, folder, level)) for level in ("", "avx2")
        )
        if len({run.total for run in (ours, narrow, *peers.values())}) > 1:
            sys.exit(
                f"{work.title}, {work.measure}: the sums differ: seqcmp {ours}, with AVX2 {narrow}, {peers}"
            )
        theirs, fastest = min(
            (run.seconds, peer.partition("_")[0]) for peer, run in peers.items()
        )
        cells = sum(len(a) * len(b) for a, b in pairs_of(work))
        print(
            f"| {work.title} | {work.measure}, {'path' if work.path else 'score'} | {NAMES.get(fastest, fastest)}"
            f" | {theirs:.3f} | {ours.seconds:.3f} | {cells / ours.seconds / 1e9:.0f} | {ours.megabytes:.0f}"
            f" | **{theirs / ours.seconds:.1f}** | {theirs / narrow.seconds:.1f} |",
            flush=True,
        )


def call_peer(work: Workload) -> Run:
    pairs = list(pairs_of(work))
    if work.measure == "edit":
        return timed(lambda: sum(starmap(Levenshtein.distance, pairs)))
    local, matrix = parasail.sw_striped_sat, parasail.blosum62
    return timed(lambda: sum(local(a, b, 11, 1, matrix).score for a, b in pairs))


def call_library(work: Workload) -> Run:
    program = os.environ.get("SEQCMP_CALLS", "cargo bench -q --bench calls --")
    printed = subprocess.check_output(
        [*shlex.split(program), work.measure],
        input="\n".join(work.sequences),
        text=True,
        cwd=Path(__file__).parent,
    )
    return Run(float(printed.split()[0]), int(printed.split()[1]))


def print_calls(workloads: Iterable[Workload]) -> None:
    print("\n| Call | Peer | Peer, µs | seqcmp, µs | Times as fast |")
    print("|---|---|--:|--:|--:|")
    for work in workloads:
        theirs, ours = best(partial(call_peer, work)), best(partial(call_library, work))
        if theirs.total != ours.total:
            sys.exit(f"{work.title}: the sums differ: seqcmp {ours}, peer {theirs}")
        peer, scale = work.peers[0], 2e6 / len(work.sequences)
        print(
            f"| {work.title} | {NAMES.get(peer, peer)} | {theirs.seconds * scale:.3g}"
            f" | {ours.seconds * scale:.3g} | **{theirs.seconds / ours.seconds:.1f}** |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/peers/run", description=__doc__)
    parser.add_argument(
        "tables",
        nargs="*",
        metavar="TABLE",
        help="batch, long, near, sweep or calls; all by default",
    )
    parser.add_argument(
        "--genomes",
        type=Path,
        help="a folder with the inputs that Debian does not package",
    )
    parser.add_argument("--work", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    packages = Packages(options.work)
    tables = {
        "batch": batches(packages),
        "long": long_pairs(packages, options.genomes),
        "near": near_pairs(packages, options.genomes),
        "sweep": divergence_sweep(packages),
        "calls": single_calls(packages),
    }
    for name in options.tables or tables:
        if name not in tables:
            parser.error(f"no table is named {name}")
        if name == "calls":
            print_calls(tables[name])
        else:
            print_table(tables[name], options.work)


if __name__ == "__main__":
    main()
