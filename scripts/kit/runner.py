"""Runs the commands of a step, within its time."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from write_up import KIT, Report


class OutOfTime(Exception):
    pass


class Outcome(NamedTuple):
    status: int
    output: str
    errors: str
    seconds: float

    @property
    def cause(self) -> str:
        if self.status < 0:
            return f"killed by signal {-self.status}"
        last_lines = (self.errors.strip() or self.output.strip()).splitlines()[-1:]
        return "".join(last_lines) or f"exit status {self.status}"


def find_program() -> list[object]:
    """The command that starts spancover, with the kit's C library if the machine's will not do."""
    program = KIT / "bin/spancover"
    with contextlib.suppress(OSError, subprocess.SubprocessError):
        subprocess.run([str(program), "--version"], capture_output=True, timeout=3, check=True)
        return [program]
    return [KIT / "libc/loader", "--library-path", KIT / "libc", program]


class Runner:
    def __init__(self, work: Path, report: Report, largest: int) -> None:
        self.work, self.largest = work, largest
        self.program = find_program()
        self._report = report
        self._deadline = 0.0

    def allow(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds

    def run(self, *command: object) -> Outcome:
        """Raises OutOfTime. Output goes to files, which a stuck process cannot hold open on us."""
        words = [str(word) for word in command]
        title = " ".join(os.path.basename(word) for word in words)
        self._report.log(f"$ {title}")
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.monotonic()
            process = subprocess.Popen(
                words,
                cwd=self.work,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                start_new_session=True,
            )
            try:
                status = self._wait(process)
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            seconds = time.monotonic() - start
            output.seek(0)
            errors.seek(0)
            texts = [file.read().decode(errors="replace") for file in (output, errors)]
        self._report.log("".join(texts))
        if status is None:
            raise OutOfTime(title)
        return Outcome(status, texts[0], texts[1], seconds)

    def spancover(self, *arguments: object) -> Outcome:
        return self.run(*self.program, *arguments)

    def _wait(self, process: subprocess.Popen[bytes]) -> int | None:
        # Popen.wait() would sleep for up to 50 ms at a time, which would show in the times.
        while process.poll() is None and time.monotonic() < self._deadline:
            time.sleep(0.002)
        return process.returncode
