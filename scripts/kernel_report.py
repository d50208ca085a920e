#!/usr/bin/env python3
"""Prints the registers, stack and spills of each of the project's CUDA kernels.

Usage: scripts/kernel_report.py [ARCHITECTURE], as in 86; the default is 75.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENTRY = re.compile(
    r"Compiling entry function '(\w+)'.*?(\d+) bytes stack frame, (\d+) bytes spill stores, "
    r"(\d+) bytes spill loads.*?Used (\d+) registers",
    re.S,
)


def short_name(symbol: str) -> str | None:
    """The functor, or the function that holds the lambda. None for CUB's and Thrust's kernels."""
    name = subprocess.run(["c++filt", symbol], capture_output=True, text=True, check=True).stdout
    name = re.sub(r"spancover::(gpu::)?", "", name)
    match = re.match(r"void (each|team)_kernel<(.*)", name)
    if match is None:
        return None
    functor, removed = match[2], 1
    while removed:
        functor, removed = re.subn(r"<[^<>]*>", "", functor)
    functor = re.split(r"[(>]", functor)[0].split()[-1]
    metric = re.search(r"\w+Metric", name)
    unit = "thread" if match[1] == "each" else "warp"
    return f"{functor} ({metric[0] + ', ' if metric else ''}{unit})"


def main() -> None:
    architecture = sys.argv[1] if len(sys.argv) > 1 else "75"
    flags = (
        "-std=c++20 -O3 -DNDEBUG --extended-lambda --expt-relaxed-constexpr --fmad=false -Xptxas -v"
    )
    with tempfile.TemporaryDirectory() as folder:
        command = [
            "nvcc",
            *flags.split(),
            f"-arch=sm_{architecture}",
            f"-I{ROOT / 'include'}",
            "-cubin",
        ]
        command += [str(ROOT / "cuda/gpu.cu"), "-o", f"{folder}/gpu.cubin"]
        log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    print(
        "| kernel | registers | stack bytes | spill stores | spill loads |\n|---|--:|--:|--:|--:|"
    )
    rows = [
        (name, *numbers) for symbol, *numbers in ENTRY.findall(log) if (name := short_name(symbol))
    ]
    for name, stack, stores, loads, registers in sorted(rows):
        print(f"| `{name}` | {registers} | {stack} | {stores} | {loads} |")


if __name__ == "__main__":
    main()
