"""Signals, threads, forks, and the installed command."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import GENES, GLOBINS, SEQCMP, drawn, fasta

import seqcmp

# Generous, and far below the hours that the work would take.
PATIENCE = 120

PRELUDE = """
import multiprocessing, os, random, signal, threading, time, seqcmp
from seqcmp import Aligner
def letters(count):
    return random.randbytes(count).translate(b"ACGT" * 64).decode()
"""


def python(script):
    arguments = [sys.executable, "-c", PRELUDE + script]
    return subprocess.run(arguments, capture_output=True, text=True, timeout=PATIENCE, check=False)


@pytest.mark.parametrize(
    "work",
    [
        "seqcmp.align(a, b)",
        "Aligner().score(a, b)",
        "seqcmp.edit_distance(a, b)",
        "seqcmp.lcs(a, b)",
        "Aligner().pdist(many)",
        "Aligner.edit().cdist([a, b], [b, a])",
        "Aligner().cdist(many, many, value='identity')",
        "seqcmp.identity(many, output='out.tsv')",
        "seqcmp.search(many, many)",
        "seqcmp.find(many, a, max_distance=5000)",
        "seqcmp.read('fifo')",
        "seqcmp.identity('./fifo')",
    ],
)
def test_ctrl_c_stops_the_work(work):
    """The timer's thread runs only if the call lets go of the interpreter."""
    os.mkfifo("fifo")
    done = python(f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
idle = len(os.listdir("/proc/self/task"))
a, b, many = letters(20_000_000), letters(20_000_000), [letters(20_000) for _ in range(1000)]
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {work}
except KeyboardInterrupt:
    print("interrupted", Aligner().pdist(["A", "A"]))
# The work ends too, unless it waits for a writer.
while len(os.listdir("/proc/self/task")) > idle and {"fifo" not in work}:
    time.sleep(0.01)
""")
    assert (done.stdout, done.stderr) == ("interrupted [5.]\n", "")
    assert not Path("out.tsv").exists()


def test_ctrl_c_returns_from_long_sequences_among_short_ones():
    done = python("""
signal.signal(signal.SIGINT, signal.default_int_handler)
sequences = [letters(15)] * 100 + [letters(20_000_000), letters(20_000_000)]
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    Aligner.edit().pdist(sequences)
except KeyboardInterrupt:
    print("interrupted")
""")
    assert (done.stdout, done.stderr) == ("interrupted\n", "")


def test_a_forked_child_works_after_its_parent():
    done = python(f"""
import warnings
warnings.simplefilter("ignore")
aligner, genes, long = Aligner(), seqcmp.read({str(GENES)!r})[:4], letters(20_000)
def work(aligner):
    return [
        aligner.pdist(genes).sum(),
        Aligner.edit().pdist([gene.sequence[:20] for gene in genes] * 9).sum(),
        seqcmp.align(*genes[:2], strand="both"),
        aligner.align(long, long[::-1]),
        seqcmp.mutations(genes, genes[0], format="vcf"),
        seqcmp.find("GGACTACHVGGGTWTCTAAT", genes, format="tsv"),
        seqcmp.search(genes[0].sequence[:100], genes, format="tsv"),
        *(seqcmp.identity(genes, format=name) for name in ("tsv", "html", "svg", "phylip")),
    ]
here = work(aligner)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(work, [aligner] * 2) == [here] * 2)
""")
    assert (done.stdout, done.stderr) == ("True\n", "")


def test_threads_share_an_aligner():
    aligner, sets = seqcmp.Aligner(), [drawn(6, 1000, 1200, seed=seed) for seed in range(8)]

    def work(sequences):
        found = aligner.align(*sequences[:2])
        return aligner.pdist(sequences, threads=1).tolist(), found, found.similarity

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(work, sets)) == list(map(work, sets))


def test_threads_keep_within_a_limit_on_memory():
    done = python("""
import resource
taken = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (taken + (2 << 30),) * 2)
print(Aligner().pdist([letters(300) for _ in range(100)], threads=4096).shape)
""")
    assert (done.stdout, done.stderr) == ("(4950,)\n", "")


def test_numpy_is_the_only_requirement():
    done = python("""
import importlib.metadata, sys
seqcmp.identity(["ACGT", "ACGA"]), str(seqcmp.align("A", "C"))
print(importlib.metadata.requires("seqcmp"), {"Bio", "pandas", "typing_extensions"} & set(sys.modules))
""")
    assert done.stdout == "['numpy>=1.23'] set()\n"


def test_the_command_is_the_binary_itself():
    assert SEQCMP.read_bytes()[:2] != b"#!"
    for arguments, status in [([GLOBINS], 0), (["absent.fa"], 1), (["--no-such-flag"], 2)]:
        done = subprocess.run([SEQCMP, "edit", *arguments], capture_output=True, check=False)
        assert done.returncode == status


@pytest.mark.parametrize("ending", ["closed pipe", "Ctrl-C"])
def test_the_command_ends_quietly(ending):
    arguments = [SEQCMP, "edit", fasta(Path("many.fa"), drawn(3000, 20, 20))]
    # A shell makes its background jobs ignore the signal, and a child would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT) if ending == "Ctrl-C" else process.stdout.close()
        assert process.wait(PATIENCE) == (-signal.SIGINT if ending == "Ctrl-C" else 0)
        assert process.stderr.read() == b""
