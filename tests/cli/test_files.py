import resource
import signal
import time
from pathlib import Path

import numpy as np
import pytest


@pytest.mark.parametrize("start, end", [(0, 200000), (999999999990, 1000000000010)])
def test_the_formats_hold_the_same_values(cli, tmp_path, start, end):
    for extension in ("bin", "npy", "txt", "csv"):
        result = cli.json("table", end, "--from", start, "--out", tmp_path / f"f.{extension}")
    values = np.fromfile(tmp_path / "f.bin", np.uint8)
    assert len(values) == end - start + 1 and values.sum() == int(result["sum"])
    assert np.array_equal(np.load(tmp_path / "f.npy"), values)
    pairs = [(n, ones) for n, ones in enumerate(values.tolist(), start) if n]
    assert (tmp_path / "f.txt").read_text().splitlines() == [f"{n} {ones}" for n, ones in pairs]
    assert (tmp_path / "f.csv").read_text().splitlines() == [
        "n,complexity",
        *(f"{n},{ones}" for n, ones in pairs),
    ]


@pytest.fixture
def earlier(tmp_path):
    """A file that must survive, alone in its folder."""
    path = tmp_path / "f.bin"
    path.write_text("earlier")
    yield path
    assert path.read_text() == "earlier" and list(tmp_path.iterdir()) == [path]


def test_free_space_is_checked_first(cli, earlier):
    assert "free space" in cli.run("table", "1e15", "--out", earlier, status=1)[1]


def test_a_failed_write_keeps_the_old_file(cli, earlier):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300000, 300000))

    assert "too large" in cli.run("table", "1e6", "--out", earlier, status=1, preexec_fn=limit)[1]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_write_keeps_the_old_file(cli, earlier, stop):
    with cli.start("table", "2e9", "--out", earlier, "--backend", "cpu") as run:
        while int(Path(f"/proc/{run.pid}/io").read_text().split()[3]) < 10**6:
            assert run.poll() is None
            time.sleep(0.01)
        run.send_signal(stop)
    assert run.returncode == -stop
