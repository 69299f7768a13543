import csv
import io
import os
import pty
import re
import signal

import pytest

COMMANDS = [
    "--base 2310",
    "--base 2310 --histogram",
    "--base 2310 --residue 99",
    "--base 2310 --shard 1/2",
    "sweep --max 500",
    "sweep --max 20 --histogram",
    "search --max 1e4 --samples 100",
    "lower --limit 50",
    "hardest 12",
    "hardest 30 --max 1e4",
    "policy 30",
    "policy --max 100 --goal alpha",
    "policy 30 --goal worst --subtraction",
    "bound 3^99+1 --method policy",
    "table 1",
    "table 1000",
    "table 353942783 --from 353942000 --exceptions",
    "value 1 6 107",
    "bound 1",
    "bound 2^200-1",
    "bound 2^200-1 --method shriver",
    "study divisors --max 1000",
    "study digits --base 10",
    "study summands 1000",
    "study greedy 30",
    "study division 2^102-2^100-2",
    "devices",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_speaks_every_format(cli, command):
    words = [*command.split(), "--backend", "cpu"]
    text, notes = cli.run(*words)
    assert text.endswith("\n") and "(null)" not in text and notes == ""
    assert cli.json(*words)
    assert "--shard" in words or cli.run(*words, "--format", "plain")[0].strip()
    rows = list(csv.reader(io.StringIO(cli.run(*words, "--format", "csv")[0]), strict=True))
    assert len(rows) > 1 and {len(row) for row in rows} == {len(rows[0])}


def test_the_main_job(cli):
    text, notes = cli.run("--base", "53,747,712")
    assert re.search(r"alpha +1\.222911236\n", text) and re.search(r"sum +3152936078\n", text)
    assert re.fullmatch(r"icx-gpu: using the [CG]PU: .+\n", notes)
    result = cli.json("--base=2^13*3^8", "--quiet")
    histogram = {int(cost): int(count) for cost, count in result["histogram"].items()}
    assert sum(histogram.values()) == 53747712
    assert result["m1"] == str(sum(n * 3 ** (d // 3) for d, n in histogram.items() if d % 3 == 1))


def test_a_sweep_marks_its_records(cli):
    bases = cli.json("sweep", "--max", 2000, "--primes", "5,2,3")["bases"]
    assert [int(each["base"]) for each in bases] == [b for b in range(2, 2001) if 30**11 % b == 0]
    for index, each in enumerate(bases):
        assert each["alpha_record"] == all(
            each["alpha"] < other["alpha"] for other in bases[:index]
        )


def test_an_unfinished_search_is_marked_and_fails(cli):
    rows = cli.json("value", 6, "2^127-1", "--time-limit", 0.1, status=1)["values"]
    assert (rows[0]["complexity"], rows[0]["exact"]) == (5, True)
    assert (rows[1]["complexity"], rows[1]["exact"]) == (None, False)
    assert rows[1]["lower"] < rows[1]["upper"] == rows[1]["expression"].count("1")


def test_the_paper_has_only_known_errata(cli):
    claims = cli.json("paper", "--backend", "cpu")["claims"]
    assert {claim["section"][0] for claim in claims} == set("2345")
    assert {claim["status"] for claim in claims} == {"agrees", "erratum"}
    assert all(bool(claim["reason"]) == (claim["status"] == "erratum") for claim in claims)


def test_selftest_of_the_cpu(cli):
    assert cli.json("selftest", "--backend", "cpu")["passed"]


def test_a_terminal_shows_progress(cli):
    screen, terminal = pty.openpty()
    with cli.start("--base", 9142485811200, "--backend", "cpu", stderr=terminal) as run:
        os.close(terminal)
        shown = b""
        while b"left" not in shown:
            shown += os.read(screen, 1000)
        run.send_signal(signal.SIGINT)
    os.close(screen)
    assert re.search(rb"\[#* *\] +[0-9.]+% +\S+/s +\d+:\d\d:\d\d left", shown)
    assert run.returncode == -signal.SIGINT
