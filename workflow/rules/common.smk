import shlex
from argparse import ArgumentParser
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake.iocontainers import InputFiles, Wildcards
from snakemake_interface_common.exceptions import WorkflowError

config: dict[str, Any]

SEQUENCES = [config[key] for key in ("queries", "targets") if key in config]
OUTPUT = Path(config["output"])
LOGS = Path(f"{OUTPUT}.logs")

# A shard's name ends as the output's does, so seqcmp gives it the same format and compression.
SHARD = f"{OUTPUT}.shards/shard_{{scatteritem}}_{OUTPUT.name}"


def options() -> list[str]:
    """The words of the options. Snakemake's --config strips the quotes that end a value."""
    for stripped in ("", "'", '"', "'\"", "\"'"):
        with suppress(ValueError):
            return shlex.split(config["options"] + stripped)
    raise WorkflowError(f"options cannot be split as in a shell: {config['options']}")


def scoring_files() -> list[str]:
    """The files that the options name. A matrix may be a built-in one instead."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--matrix", action="append", default=[])
    parser.add_argument("--costs", action="append", default=[])
    named, _ = parser.parse_known_args(options())
    return [*named.costs, *(name for name in named.matrix if Path(name).is_file())]


def shard_arguments(wildcards: Wildcards) -> list[str]:
    share = wildcards["scatteritem"].replace("-of-", "/")
    return [config["command"], *options(), "--shard", share]


def shard_memory(wildcards: Wildcards, input: InputFiles, attempt: int) -> int:
    """In MB: room for the results under way, and for sequences that may be compressed."""
    return attempt * int(2000 + 20 * input.size_mb)
