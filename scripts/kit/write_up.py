"""The report, which is on disk after every change."""

from __future__ import annotations

import json
import os
import re
import sys
from pathlib import Path
from typing import Any

KIT = Path(__file__).resolve().parent.parent


def as_text(value: object) -> str:
    """A file's name or a program's message must not turn into Markdown or HTML."""
    if isinstance(value, bool):
        return "yes" if value else "**no**"
    if isinstance(value, float):
        return f"{value:.3g}" if value < 100 else f"{value:,.0f}"
    if isinstance(value, int):
        return f"{value:,}"
    return re.sub(r"[\\`*_\[\]<>|&#!~]", r"\\\g<0>", " ".join(str(value).split()))


def as_table(rows: list[dict[str, object]]) -> str:
    keys = list(dict.fromkeys(key for row in rows for key in row))
    lines = [keys, ["---"] + ["--:"] * (len(keys) - 1)]
    lines += [[as_text(row.get(key, "")) for key in keys] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


class Report:
    def __init__(self, out: Path) -> None:
        self.out = out
        self.has_failed = False
        self._verdict = "The run has not ended."
        self._steps: list[dict[str, Any]] = []
        (out / "log.txt").write_text("")

    def begin(self, title: str) -> None:
        print(title, flush=True)
        self._steps.append({"title": title, "notes": [], "rows": []})
        self._save()

    def note(self, text: str) -> None:
        self._steps[-1]["notes"].append(text)
        self._save()

    def fail(self, text: str) -> None:
        print(f"  {text}", file=sys.stderr, flush=True)
        self.has_failed = True
        self._verdict = "Something failed or differed; see below."
        self.note(text)

    def add_row(self, row: dict[str, object]) -> None:
        self._steps[-1]["rows"].append(row)
        self._save()

    def extend_row(self, more: dict[str, object]) -> None:
        self._steps[-1]["rows"][-1].update(more)
        self._save()

    def log(self, text: str) -> None:
        with (self.out / "log.txt").open("a", encoding="utf-8", errors="replace") as file:
            print(text.rstrip(), file=file)

    def finish(self) -> None:
        if not self.has_failed:
            self._verdict = "Every comparison that ran gave the CPU's bytes."
        self._save()
        print(f"{self._verdict} The report is {self.out / 'report.md'}.")

    def _save(self) -> None:
        commit = (KIT / "commit").read_text().strip()
        parts = [f"# spancover {commit} on a GPU", self._verdict]
        for step in self._steps:
            parts += [f"## {step['title']}", *map(as_text, step["notes"])]
            parts += [as_table(step["rows"])] if step["rows"] else []
        self._replace("report.md", "\n\n".join(parts))
        self._replace("results.json", json.dumps(self._steps, indent=1))

    def _replace(self, name: str, text: str) -> None:
        draft = self.out / f".{name}"
        with draft.open("w", encoding="utf-8", errors="replace") as file:
            print(text, file=file, flush=True)
            os.fsync(file.fileno())
        draft.replace(self.out / name)
