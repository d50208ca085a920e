"""Runs the examples in the README and the docs."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


def rounded(text):
    """The last digits of generated points depend on the C library."""
    return re.sub(r"\d+\.\d{7,}", lambda number: f"{float(number[0]):.5g}", text)


def check_examples(page, language, command, **options):
    """A block of `output` shows what the block before it prints, but for lines of dots."""
    pattern = rf"^```{language}\n(.*?)^```\n(?:\n```output\n(.*?)^```)?"
    examples = re.findall(pattern, page.read_text(), re.S | re.M)
    mark = {"sh": "echo @@\n", "python": "print('@@')\n"}[language]
    program = mark.join(code for code, _ in examples)
    printed = subprocess.check_output([*command, program], text=True, **options).split("@@\n")
    for (code, shown), real in zip(examples, printed, strict=True):
        wanted = ".*".join(map(re.escape, rounded(shown).split("...\n")))
        assert not shown or re.fullmatch(wanted, rounded(real), re.S), f"{code}prints\n{real}"


@pages_with("sh")
def test_shell_examples(cli, page):
    path = f"{Path(cli.path).parent}:{os.environ['PATH']}"
    check_examples(page, "sh", ["bash", "-ec"], env=os.environ | {"PATH": path})


@pages_with("python")
def test_python_examples(cli, page):
    check_examples(page, "python", [sys.executable, "-W", "error", "-c"])


@pages_with("cpp")
def test_cpp_examples_are_lines_of_the_programs_that_ctest_runs(page):
    programs = " ".join(" ".join(path.read_text().split()) for path in ROOT.glob("examples/*.c*"))
    for block in blocks(page, "cpp"):
        assert " ".join(block.split()) in programs


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {name}#{anchor}"


def undocumented(name, thing):
    """Python and nanobind make up a signature where nothing is written, and that does not count."""
    text = re.sub(rf"^({name})?\(.*", "", thing.__doc__ or "").strip()
    if not text:
        yield name
    for public in getattr(thing, "__all__", ()):
        yield from undocumented(public, getattr(thing, public))
    if isinstance(thing, type):
        fields = vars(thing).get("__annotations__", {})
        yield from (field for field in fields if field[0] != "_" and f"`{field}`" not in text)
        for key, member in vars(thing).items():
            if key[0] != "_" and key not in fields and hasattr(member, "__get__"):
                yield from undocumented(key, member)


def test_every_public_python_name_has_a_docstring():
    import spancover

    class Bare(NamedTuple):
        size: int

        def grow(self):
            pass

    assert list(undocumented("Bare", Bare)) == ["Bare", "size", "grow"]
    assert list(undocumented("spancover", spancover)) == []


def test_the_benchmarks_help_only_prints(tmp_path):
    for tool in "bash", "dirname":
        (tmp_path / tool).symlink_to(shutil.which(tool))
    (tmp_path / "python3").symlink_to(Path(sys.executable).resolve())
    result = subprocess.run(
        [ROOT / "bench/run", "--help"],
        env={"PATH": tmp_path},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "scan_covers" in result.stdout and not result.stderr
