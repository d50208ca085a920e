"""Runs the suites, and writes results.md, results.json and plots.png."""

import json
import os
import re
import tempfile
from pathlib import Path

from arguments import parse_arguments
from harness import Harness, Row
from matplotlib.figure import Figure
from suites import SUITES

PLOTS = [
    ("spanner_by_size", "n", "seconds", "Spanner at stretch 1.25"),
    ("trees_by_size", "n", "trees", "Cover at stretch 1.25"),
    ("trees_by_stretch", "stretch", "trees", "Cover of 4,000 points"),
]


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def table(rows: list[Row]) -> str:
    keys = [key for key in rows[0] if any(row[key] != "" for row in rows)]
    lines = [keys, ["---"] * len(keys), *([cell(row[key]) for key in keys] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def plot(results: dict[str, list[Row]], path: Path) -> None:
    figure = Figure(figsize=(12, 3.6), layout="constrained")
    for place, (suite, x, y, title) in enumerate(PLOTS, 1):
        axes = figure.add_subplot(1, len(PLOTS), place, title=title, xlabel=x, ylabel=y)
        lines: dict[str, list[Row]] = {}
        for row in results.get(suite, []):
            lines.setdefault(re.sub(r"-\d+-", " ", row["input"]), []).append(row)
        for name, rows in lines.items():
            axes.plot([row[x] for row in rows], [row[y] for row in rows], "o-", label=name)
        if lines:
            axes.set(
                xscale="log" if x == "n" else "linear", yscale="log" if y == "seconds" else "linear"
            )
            axes.legend()
    figure.savefig(path)


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else 'unknown processor'}, {len(os.sched_getaffinity(0))} cores"


def main() -> None:
    arguments = parse_arguments()
    arguments.out.mkdir(parents=True, exist_ok=True)

    results: dict[str, list[Row]] = {}
    with tempfile.TemporaryDirectory(dir=arguments.out) as work:
        released = arguments.released and arguments.released.resolve()
        bench = Harness(Path(work), arguments.data, arguments.largest, released, arguments.input)
        facts = {"machine": describe_machine(), "D": bench.unit}
        text = f"{facts['machine']}. D = {bench.unit:.3f} s.\n"
        print(text, flush=True)
        for name in arguments.suites or SUITES:
            results[name] = list(SUITES[name](bench))
            section = f"\n## {name}\n\n{table(results[name]) if results[name] else 'Not run here.'}"
            print(section, flush=True)
            text += section
            (arguments.out / "results.md").write_text(text)
            (arguments.out / "results.json").write_text(json.dumps(facts | results, indent=1))
    plot(results, arguments.out / "plots.png")


if __name__ == "__main__":
    main()
