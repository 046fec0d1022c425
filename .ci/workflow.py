"""Runs the Snakemake workflow with one shard killed part-way, resumes it, and compares the result
with a single run. SEQCMP names the binary.
"""

import json
import os
import random
import re
import shlex
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SEQCMP = os.path.abspath(os.environ.get("SEQCMP", ROOT / "target/release/seqcmp"))
SNAKEMAKE = ["snakemake", "--snakefile", str(ROOT / "workflow/Snakefile")]
SHARDS = [f"{number}/4" for number in range(1, 5)]
VICTIM = "3/4"

# No conda package or image holds seqcmp, so the workflow takes it from the PATH.
ACCEPTED_LINT = "Specify a conda environment or container for each rule."

# Stands in for seqcmp, and records how each shard ends. Under the size limit, the system kills
# the process in the middle of its output, however fast the machine is.
RECORDER = f"""#!/bin/bash
[[ $* =~ --shard\\ ([0-9/]+) ]] || exec {shlex.quote(SEQCMP)} "$@"
shard=${{BASH_REMATCH[1]}}
(
    [[ $shard == {VICTIM} && -e doomed ]] && ulimit -c 0 -f 16
    exec {shlex.quote(SEQCMP)} "$@"
)
status=$?
echo "$shard $status ${{SLURM_JOB_ID:-local}}" >> ended
exit $status
"""


def write_proteins(path: Path) -> None:
    draw = random.Random(1)
    with path.open("w") as file:
        for number in range(150):
            letters = draw.choices("ACDEFGHIKLMNPQRSTVWY", k=draw.randint(30, 600))
            print(f">p{number}", "".join(letters), sep="\n", file=file)


def take_endings(folder: Path, on_slurm: bool) -> dict[str, int]:
    """The exit status of each shard that has run since the last call."""
    lines = [line.split() for line in (folder / "ended").read_text().splitlines()]
    (folder / "ended").unlink()
    assert all((job != "local") == on_slurm for _, _, job in lines), lines
    endings = {shard: int(status) for shard, status, _ in lines}
    assert len(endings) == len(lines), f"a shard ran twice: {lines}"
    return endings


def check_resumption(executor: Sequence[str], on_slurm: bool = False) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        queries, output = "my $set; 1.fa", "my results/all pairs.paf"
        options = "--mode local --gap-open 11 --gap-extend '1'"
        write_proteins(folder / queries)
        (folder / "seqcmp").write_text(RECORDER)
        (folder / "seqcmp").chmod(0o755)
        config = {"queries": queries, "output": output, "options": options, "shards": 4}
        (folder / "job.json").write_text(json.dumps(config))

        def run(succeeds: bool) -> dict[str, int]:
            done = subprocess.run(
                [*SNAKEMAKE, *executor, "--configfile", "job.json"],
                cwd=folder,
                env={**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"},
                capture_output=True,
                text=True,
                check=False,
            )
            job_logs = folder.glob(".snakemake/slurm_logs/**/*.log")
            logs = done.stderr + "".join(log.read_text() for log in job_logs)
            assert (done.returncode == 0) == (folder / output).exists() == succeeds, (
                logs
            )
            assert (folder / "ended").exists(), logs
            return take_endings(folder, on_slurm)

        (folder / "doomed").touch()
        first = run(succeeds=False)
        assert first == dict.fromkeys(SHARDS, 0) | {VICTIM: 128 + signal.SIGXFSZ}, first
        (folder / "doomed").unlink()
        second = run(succeeds=True)
        assert second == {VICTIM: 0}, second

        single = [SEQCMP, "align", queries, *shlex.split(options), "--format", "paf"]
        whole = subprocess.check_output(single, cwd=folder)
        assert whole and (folder / output).read_bytes() == whole
        print(
            f"shard {VICTIM} was killed and alone ran again; {len(whole)} bytes are equal"
        )


def check_lint() -> None:
    with tempfile.TemporaryDirectory() as folder:
        config = ["--config", f"queries={ROOT / 'data/globins.fa'}"]
        command = [*SNAKEMAKE, "--lint", *config]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=False
        )
    lints = set(re.findall(r"^ +\* (.*):$", done.stderr, re.MULTILINE))
    assert done.returncode == 0 or lints == {ACCEPTED_LINT}, done.stderr


def check_unsafe_name() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "it's.fa").touch()
        command = [*SNAKEMAKE, "--dry-run", "--config", "queries=it's.fa"]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=False
        )
    assert done.returncode != 0 and "does not match" in done.stdout + done.stderr, done


def check_scoring_files() -> None:
    for options, inputs in [
        ("--matrix own.txt", "q.fa, own.txt"),
        ("--gap 1 --costs=own.txt", "q.fa, own.txt"),
        ("--matrix PAM30", "q.fa"),
        ("--matrix 'my own.txt'", "q.fa, my own.txt"),
        ('--gap 1 --costs "my own.txt"', "q.fa, my own.txt"),
    ]:
        with tempfile.TemporaryDirectory() as folder:
            for name in ["q.fa", "own.txt", "my own.txt"]:
                (Path(folder) / name).touch()
            config = ["--config", "queries=q.fa", f"options={options}"]
            plan = subprocess.check_output(
                [*SNAKEMAKE, "--dry-run", *config], cwd=folder, text=True
            )
        assert f"input: {inputs}\n" in plan, plan


if __name__ == "__main__":
    check_lint()
    check_unsafe_name()
    check_scoring_files()
    check_resumption(["--cores", "2", "--keep-going"])
