"""Starts a one-node Slurm, runs the workflow and the manual's sbatch example on it, and stops it.

Run as root, with Debian's slurm-wlm, munge and iproute2, and with snakemake and
snakemake-executor-plugin-slurm on the PATH. SEQCMP names the binary.

The cluster lives in namespaces of its own. Its only network is loopback, and when the script ends,
however that happens, the system ends every process in it.
"""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from workflow import ROOT, SEQCMP, check_resumption, write_proteins

INSIDE = "--inside-namespaces"
TOOLS = ["munged", "slurmctld", "slurmd", "sbatch", "ip", "ss", "unshare", "snakemake"]

CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
MailProg=/bin/true
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
# The node claims the size that the examples ask for, whatever the machine's.
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=16 RealMemory=16000
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def output(*command: str) -> str:
    return subprocess.check_output(command, text=True)


def wait_for(what: str, condition: Callable[[], bool]) -> None:
    for _ in range(300):
        if condition():
            return
        time.sleep(1)
    raise TimeoutError(f"gave up waiting for {what}")


@contextlib.contextmanager
def daemon(folder: Path, *command: str) -> Iterator[None]:
    log = folder / f"{command[0]}.log"
    with log.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=file)
    try:
        yield
    except BaseException:
        print(f"{log.name}:\n{log.read_text()[-3000:]}", file=sys.stderr)
        raise
    finally:
        process.terminate()
        process.wait(60)


@contextlib.contextmanager
def cluster(folder: Path) -> Iterator[None]:
    output("hostname", "localhost")
    output("ip", "link", "set", "lo", "up")
    # The resolver, as Slurm calls it, knows no IPv4 while 127.0.0.1 is the only address.
    output("ip", "address", "add", "127.0.0.2/8", "dev", "lo")
    folder.chmod(0o755)
    key, socket = folder / "munge.key", folder / "munge.socket"
    key.touch(0o600)
    key.write_bytes(os.urandom(128))
    (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
    # Seen in this namespace alone. SLURM_CONF would not do: Snakemake hides it from srun.
    output("mount", "--bind", str(folder), "/etc/slurm")
    os.environ.pop("SLURM_CONF", None)

    files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
    with daemon(folder, "munged", "--foreground", f"--socket={socket}", *files):
        wait_for("munge", socket.exists)
        with daemon(folder, "slurmctld", "-D"), daemon(folder, "slurmd", "-D"):
            wait_for("the daemons", lambda: len(listeners()) == 2)
            wait_for("the node", lambda: output("sinfo", "-h", "-o%T") == "idle\n")
            assert all(address.startswith("127.") for address in listeners()), (
                listeners()
            )
            print(output("sinfo", "--version").strip(), "listens on", *listeners())
            yield


def listeners() -> list[str]:
    return [line.split()[3] for line in output("ss", "-Hltn").splitlines()]


def check_array(folder: Path) -> None:
    """Runs the example as the manual prints it."""
    manual = (ROOT / "docs/cluster.md").read_text()
    (example,) = re.findall(r"```sh\n([^`]*sbatch --parsable[^`]*)```", manual)
    folder.mkdir()
    write_proteins(folder / "proteins.fa")
    (folder / "seqcmp").symlink_to(SEQCMP)
    environment = {**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"}
    subprocess.run(["bash", "-ec", example], cwd=folder, env=environment, check=True)
    wait_for("the job array", lambda: not output("squeue", "-h"))
    whole = subprocess.check_output([SEQCMP, "align", folder / "proteins.fa"])
    assert (folder / "pairs.tsv").read_bytes() == whole
    print(f"the job array's {len(whole)} bytes are equal")


def main() -> None:
    if sys.argv[1:] != [INSIDE]:
        if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
            sys.exit(f"not on the PATH: {', '.join(missing)}\n\n{__doc__}")
        namespaces = ["--net", "--uts", "--pid", "--mount-proc", "--kill-child"]
        # The shell is process 1 there, and collects the job steps that their parents leave.
        first = [
            "bash",
            "-c",
            '"$@"; exit',
            "bash",
            sys.executable,
            "-B",
            __file__,
            INSIDE,
        ]
        os.execvp("unshare", ["unshare", *namespaces, *first])
    if os.getppid() != 1:
        sys.exit("run this script without arguments")
    with tempfile.TemporaryDirectory() as folder, cluster(Path(folder)):
        profile = ["--profile", str(ROOT / "workflow/profiles/slurm")]
        # This cluster keeps no accounts for sacct to read, and its jobs are short.
        polling = [
            "--slurm-status-command=squeue",
            "--slurm-init-seconds-before-status-checks=5",
            "--latency-wait=5",
        ]
        check_resumption([*profile, *polling], on_slurm=True)
        check_array(Path(folder) / "array")


if __name__ == "__main__":
    main()
