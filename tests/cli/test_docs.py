"""Runs the examples in the README and the docs."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("sh")
def test_shell_examples(cli, page):
    path = f"{Path(cli.path).parent}:{os.environ['PATH']}"
    subprocess.run(
        ["bash", "-ec", "".join(blocks(page, "sh"))], env=os.environ | {"PATH": path}, check=True
    )


@pages_with("python")
def test_python_examples(cli, page):
    subprocess.run(
        [sys.executable, "-W", "error", "-c", "".join(blocks(page, "python"))], check=True
    )


@pages_with("cpp")
def test_cpp_examples_are_lines_of_the_programs_that_ctest_runs(page):
    programs = " ".join(" ".join(path.read_text().split()) for path in ROOT.glob("examples/*.c*"))
    for block in blocks(page, "cpp"):
        assert " ".join(block.split()) in programs


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
