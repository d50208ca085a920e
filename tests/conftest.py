import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Program:
    """The command line, run in a test's own folder."""

    path = os.environ.get("SPANCOVER", str(ROOT / "build/bin/spancover"))

    def run(self, *arguments, status=0, **options):
        command = [self.path, *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, text=True, timeout=200, **options)
        assert result.returncode == status, result.stderr
        return result

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, "--json", **options).stdout)

    def error(self, *arguments, status=2, **options):
        (line,) = self.run(*arguments, status=status, **options).stderr.splitlines()
        return line


@pytest.fixture
def cli(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program()


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def real_data():
    """Public files that are kept beside the checkout."""
    folder = ROOT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip("the real data files are not here")
    return folder
