import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("ICX_BUILD", ROOT / "build")).resolve()
os.environ.setdefault("ICX_LIBRARY", str(BUILD / "libicx.so"))


class Program:
    def __init__(self, *command):
        self.command = [str(word) for word in command]

    def start(self, *arguments, **settings):
        streams = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "stdin": subprocess.DEVNULL,
        }
        return subprocess.Popen(
            [*self.command, *map(str, arguments)], text=True, errors="replace", **streams | settings
        )

    def run(self, *arguments, status=0, **settings):
        with self.start(*arguments, **settings) as process:
            try:
                out, err = process.communicate(timeout=300)
            finally:
                process.kill()
        assert process.returncode == status, err
        return out, err

    def json(self, *arguments, **settings):
        return json.loads(self.run(*arguments, "--format", "json", **settings)[0])

    def refusal(self, *arguments):
        out, err = self.run(*arguments, status=2)
        assert out == ""
        return err


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def build():
    return BUILD


@pytest.fixture
def cli():
    return Program(BUILD / "icx-gpu")


@pytest.fixture
def built():
    """An optional program of the build, after any launcher."""

    def find(name, *launcher):
        if not (BUILD / name).exists():
            pytest.skip(f"{name} is not in this build")
        return Program(*launcher, BUILD / name)

    return find
