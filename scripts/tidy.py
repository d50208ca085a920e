"""Runs clang-tidy once on each of the project's C++ units in the given build folder."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def units(build: str) -> list[str]:
    """Leaves out nvcc's files, other projects', and second builds of the same source."""
    found = []
    for entry in json.loads(Path(build, "compile_commands.json").read_text()):
        file = Path(entry["file"])
        is_ours = file.is_relative_to(ROOT) and "site-packages" not in file.parts
        is_new = not any(twin in entry["command"] for twin in ("parsers.dir", "asserting_builders"))
        if is_ours and is_new and file.suffix != ".cu" and file.name != "catch2_main.cpp":
            found.append(str(file))
    return found


def passes(build: str, file: str) -> bool:
    command = [
        "clang-tidy-19",
        "--quiet",
        f"--config-file={ROOT / '.clang-tidy'}",
        "-p",
        build,
        file,
    ]
    command.append(f"--header-filter=^{ROOT}/(include|cuda|host|python|tests|bench)/")
    # Clang 19 finds a deprecated call inside GCC 12's own stable_sort.
    command.append("--extra-arg=-Wno-deprecated-declarations")
    if "_core.dir" in file:
        # nanobind defines a macro on the command line, where no comment can excuse it.
        command.append("--checks=-bugprone-macro-parentheses")
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout, result.stderr, flush=True)
    return result.returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(partial(passes, sys.argv[1]), units(sys.argv[1])))
    print(f"clang-tidy: {sum(verdicts)} of {len(verdicts)} units are clean")
    sys.exit(0 if verdicts and all(verdicts) else 1)
