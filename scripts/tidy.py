"""Runs clang-tidy once on each of the project's C++ units in the given build folders."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def units(builds: list[str]) -> list[tuple[str, str]]:
    """Leaves out nvcc's files, other projects', and second builds of the same source."""
    found = []
    for build in builds:
        for entry in json.loads(Path(build, "compile_commands.json").read_text()):
            file = Path(entry["file"])
            is_ours = file.is_relative_to(ROOT) and "site-packages" not in file.parts
            is_new = (
                "_core.dir" in file.parts if build != builds[0] else "parsers.dir" not in file.parts
            )
            if is_ours and is_new and file.suffix != ".cu" and file.name != "catch2_main.cpp":
                found.append((build, str(file)))
    return found


def passes(unit: tuple[str, str]) -> bool:
    build, file = unit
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
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout, result.stderr, flush=True)
    return result.returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(passes, units(sys.argv[1:])))
    print(f"clang-tidy: {sum(verdicts)} of {len(verdicts)} units are clean")
    sys.exit(0 if verdicts and all(verdicts) else 1)
