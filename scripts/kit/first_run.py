"""Compares a GPU with the CPU beside it, within nine minutes, and writes OUT/report.md.

Exits with 0 if all went well, with 1 if anything failed or differed, and with 3 without a card.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
import traceback
from pathlib import Path

from runner import OutOfTime, Runner
from steps import STEPS, NoCard
from write_up import Report


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="run", description=__doc__)
    parser.add_argument("out", metavar="OUT", type=Path, help="the folder for the results")
    parser.add_argument("--steps", nargs="+", choices=list(STEPS), default=list(STEPS))
    parser.add_argument("--largest", type=int, default=10**7, help="points in a generated input")
    parser.add_argument("--patience", type=float, default=1, help="multiplies each time limit")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    try:
        arguments.out.mkdir(parents=True, exist_ok=True)
        report = Report(arguments.out.resolve())
    except OSError as error:
        print(f"run: cannot write to {arguments.out}: {error.strerror}", file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory() as work:
        runner = Runner(Path(work), report, arguments.largest)
        for name, (step, title, seconds) in STEPS.items():
            if name not in arguments.steps:
                continue
            limit = seconds * arguments.patience
            report.begin(title)
            runner.allow(limit)
            try:
                step(runner, report)
            except NoCard as reason:
                report.fail(str(reason))
                return 3
            except OutOfTime as command:
                report.fail(f"The step's {limit:g} s ran out, in {command}.")
            except Exception:  # A full disk, or a fault of the kit, costs one step too.
                report.fail(f"The step broke off: {traceback.format_exc().splitlines()[-1]}")
                report.log(traceback.format_exc())
    report.finish()
    return 1 if report.has_failed else 0


if __name__ == "__main__":
    sys.exit(main())
