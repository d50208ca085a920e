"""Whatever goes wrong, an old output stays whole and the status is not 0."""

import gzip
import os
import resource
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def old_output(cli):
    Path("out").mkdir()
    for name in ("old.spc", "old.txt"):
        Path("out", name).write_text("old")
    yield
    assert {path.name: path.read_text() for path in Path("out").iterdir()} == {
        "old.spc": "old",
        "old.txt": "old",
    }


def limited(kind, amount):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (amount, amount))}


BAD_FILES = {
    "empty.txt": lambda: b"",
    "ragged.txt": lambda: b"1 2\n3\n4 5\n",
    "word.csv": lambda: b"x,y\n1,2\n3,four\n",
    "overflow.txt": lambda: b"1 2\n1e300 0\n",
    "range.gr": lambda: b"p sp 2 1\na 1 9 1\n",
    "claim.gr": lambda: b"p sp 2000000000 1\na 1 2 1\n",
    "claim.ply": lambda: (
        b"ply\nformat ascii 1.0\nelement vertex 2000000000\n"
        b"property float x\nproperty float y\nend_header\n1 2\n"
    ),
    "bomb.txt.gz": lambda: gzip.compress(b"0 0\n" * (1 << 22)) * 500,
    "damaged.spc": lambda: b"\x89SPC\r\n\x1a\n\1\0\0\0" + bytes(200),
    "new\nline.txt": lambda: b"\1\2\0\3",
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_input(cli, name):
    Path(name).write_bytes(BAD_FILES[name]())
    line = cli.error("cover", name, "-o", "out/old.spc", **limited(resource.RLIMIT_AS, 2 << 30))
    assert name.replace("\n", " ") in line
    assert any(place in line for place in (": line ", ": byte ", ": header: "))


def test_full_disk(cli):
    cli.run("generate", "uniform", 500, "-o", "p.npy")
    line = cli.error(
        "cover", "p.npy", "-o", "out/old.spc", status=3, **limited(resource.RLIMIT_FSIZE, 4096)
    )
    assert "old.spc: writing failed" in line
    assert "No space left" in cli.error("cover", "p.npy", "-o", "/dev/full", status=3)


def test_unwritable_folder_is_found_before_the_input_is_read(cli):
    for output in ("missing/c.spc", "out/old.spc/c.spc", "/proc/c.spc", "out"):
        assert f"{output}: cannot be written" in cli.error("cover", "absent.npy", "-o", output)
    assert "would replace the input" in cli.error("spanner", "out/old.txt", "-o", "out/old.txt")


def test_export_refuses_before_it_writes(cli):
    cli.run("cover", "-", "-o", "c.spc", input="0 0\n1 1\n")
    assert "e.pdf" in cli.error(
        "export", "c.spc", "--trees", "out/old.txt", "--tree", 0, "--spanner", "e.pdf"
    )
    assert "no tree 5" in cli.error("export", "c.spc", "--trees", "out/old.txt", "--tree", 5)


def test_memory_runs_out(cli):
    cli.run("generate", "uniform", 3_000_000, "-o", "p.npy")
    limit = limited(resource.RLIMIT_AS, 300 << 20)
    assert "out of memory" in cli.error(
        "cover", "p.npy", "--threads", 1, "--backend", "cpu", "-o", "out/old.spc", status=3, **limit
    )


@pytest.mark.parametrize(("dimension", "gibibytes"), [(2, (2.4, 4)), (3, (14, 27))])
def test_a_cloud_that_cannot_fit_is_refused_with_what_it_needs(cli, dimension, gibibytes):
    cli.run("generate", "uniform", 3_000_000, "--dim", dimension, "-o", "p.npy")
    options = "--threads", 1, "--backend", "cpu", "-o", "c.spc"
    limit = limited(resource.RLIMIT_AS, 2 << 30)
    message = cli.error("cover", "p.npy", *options, status=3, **limit)
    needed = float(message.split("needs about ")[1].split()[0])
    assert gibibytes[0] < needed < gibibytes[1]


def signal_when(command, is_ready, number):
    process = subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    while process.poll() is None and not is_ready(process.pid):
        time.sleep(0.001)
    process.send_signal(number)
    assert process.wait() == -number


def test_ctrl_c(cli):
    def has_worked(pid):
        return int(Path(f"/proc/{pid}/stat").read_text().split()[13]) > 30

    cli.run("generate", "uniform", 300_000, "-o", "p.npy")
    signal_when([cli.path, "cover", "p.npy", "-o", "out/old.spc"], has_worked, signal.SIGINT)


def test_kill_during_the_write(cli):
    def is_writing(pid):
        with suppress(OSError):
            files = Path(f"/proc/{pid}/fd").iterdir()
            return any("/out/" in os.readlink(file) and file.stat().st_size > 0 for file in files)

    signal_when(
        [cli.path, "generate", "uniform", "5000000", "-o", "out/old.txt"],
        is_writing,
        signal.SIGKILL,
    )


def test_one_thread_under_a_tight_limit_never_aborts(cli):
    """The limits leave room for the work, and in some cases none for another thread's stack."""
    cli.run("generate", "uniform", 300, "-o", "p.npy")

    def status(size, *words):
        limit = limited(resource.RLIMIT_AS, size << 20)
        return subprocess.run([cli.path, *words], capture_output=True, **limit).returncode

    sizes = [size for size in range(16, 120) if status(size, "--version") == 0]
    statuses = {status(size, "spanner", "p.npy", "--threads", "1", "-o", "e.npy") for size in sizes}
    assert statuses - {3} == {0}


@pytest.mark.parametrize(
    "command",
    [
        "spanner absent.npy -o cells.las",
        "spanner absent.npy --weight-scale 2 -o cells.csv",
        "nearest absent.ply --sources s.txt -o cells.las",
        "within absent.ply --sources s.txt --radius 1 -o cells.ply",
        "sample absent.ply 5 -o cells.las",
        "family absent.npy 0 1 -o cells.las",
        "export absent.spc --spanner cells.las",
        "export absent.spc --trees cells.las",
        "query absent.spc 0 1 --polyline cells.las",
        "query absent.spc --from s.txt --to s.txt -o cells.las",
        "transport absent.npy absent.npy -o cells.las",
        "draw absent.spc -o cells.las",
        "generate absent 5 -o cells.las",
    ],
)
def test_an_outputs_format_is_checked_before_the_input_is_read(cli, command):
    assert cli.error(*command.split()).startswith("spancover: cells.")
