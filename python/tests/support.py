import random
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
GLOBINS, GENES = ROOT / "data/globins.fa", ROOT / "data/16s.fa"
HUMAN, ORANGUTAN = ROOT / "data/mito_human.fa", ROOT / "data/mito_orangutan.fa"

# The one that was installed with the package.
SEQCMP = Path(sys.executable).with_name("seqcmp")


def flags(keywords):
    def spelled(value):
        text = ",".join(value) if isinstance(value, list) else value
        return "" if value is True else f"={text}"

    return [f"--{name.replace('_', '-')}{spelled(value)}" for name, value in keywords.items()]


def command(*arguments, **keywords):
    return subprocess.check_output([SEQCMP, *arguments, *flags(keywords), "-q"], text=True)


def rows(*arguments, **keywords):
    header, *lines = (line.split("\t") for line in command(*arguments, **keywords).splitlines())
    return [dict(zip(header, line, strict=True)) for line in lines]


def drawn(count, shortest, longest, letters="ACGT", seed=1):
    draw = random.Random(seed)
    return ["".join(draw.choices(letters, k=draw.randint(shortest, longest))) for _ in range(count)]


def fasta(path, sequences):
    path.write_text("".join(f">{index}\n{letters}\n" for index, letters in enumerate(sequences)))
    return path
