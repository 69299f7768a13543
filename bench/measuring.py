"""What the sections of the report share. Each yields a header, then its rows."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

Rows = Iterator[list[str]]
ROOT = Path(__file__).resolve().parent.parent


def output(*command: str | Path, environment: dict[str, str] | None = None) -> str:
    variables = os.environ | (environment or {})
    done = subprocess.run(command, check=True, capture_output=True, text=True, env=variables)
    return done.stdout + done.stderr
