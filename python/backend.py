"""The build backend: maturin's, with the `seqcmp` command added to each wheel.

Maturin packs either a module or a binary. An entry point into the module would start Python for
every call of the command, and have Python's signal handlers.
"""

import argparse
import base64
import hashlib
import json
import os
import subprocess
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"
# The command needs the same Rust, so maturin must not fetch one for itself alone.
os.environ["MATURIN_NO_INSTALL_RUST"] = "1"

Config = Mapping[str, Any] | None

build_sdist = maturin.build_sdist
prepare_metadata_for_build_editable = maturin.prepare_metadata_for_build_editable
prepare_metadata_for_build_wheel = maturin.prepare_metadata_for_build_wheel


def build_wheel(
    wheel_directory: str, config_settings: Config = None, metadata_directory: str | None = None
) -> str:
    name = maturin.build_wheel(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), build_command(config_settings))
    return name


def build_editable(
    wheel_directory: str, config_settings: Config = None, metadata_directory: str | None = None
) -> str:
    name = maturin.build_editable(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), build_command(config_settings))
    return name


def build_command(config: Config) -> Path:
    """Builds the binary with those of maturin's arguments that are cargo's."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    for option in ("profile", "target", "target-dir", "config", "jobs"):
        parser.add_argument(f"--{option}", dest=option, action="append", default=[])
    given, others = parser.parse_known_args(maturin.get_maturin_pep517_args(config))
    given.profile = given.profile or ["release"]
    # With the whole workspace, crates get the module's features, so none is compiled again.
    cargo = ["cargo", "build", "--locked", "--workspace", "--bin", "seqcmp"]
    cargo += [f"--{option}={value}" for option, values in vars(given).items() for value in values]
    cargo += [switch for switch in others if switch in ("--offline", "--frozen")]
    messages = subprocess.check_output([*cargo, "--message-format=json-render-diagnostics"])
    built = (json.loads(line).get("executable") for line in messages.splitlines())
    return Path(next(path for path in built if path))


def add_script(wheel: Path, script: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        members = {member: archive.read(member) for member in archive.infolist()}
    record = next(member for member in members if member.filename.endswith(".dist-info/RECORD"))
    name = record.filename.replace(".dist-info/RECORD", f".data/scripts/{script.name}")
    added, content = zipfile.ZipInfo(name, record.date_time), script.read_bytes()
    added.external_attr = 0o100755 << 16
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    members[record] = f"{name},sha256={digest},{len(content)}\n".encode() + members[record]
    with zipfile.ZipFile(wheel, "w") as archive:
        for member, data in {added: content, **members}.items():
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
