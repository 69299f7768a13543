"""The paper's experiments, `search` and the machine's checks: Python beside the command."""

import ctypes
import pickle
import re
import subprocess

import numpy as np
import pytest

import icx
from icx import _library


def test_every_structure_has_the_size_that_c_gives_it(root, tmp_path):
    header = (root / "include/icx.h").read_text()
    declared = re.findall(r"typedef struct (icx_\w+) \{", header)
    lines = "".join(f'printf("%zu ", sizeof({name}));' for name in declared)
    (tmp_path / "sizes.c").write_text(
        f"#include <icx.h>\n#include <stdio.h>\nint main(){{{lines}}}"
    )
    subprocess.run(["cc", f"-I{root}/include", "sizes.c"], cwd=tmp_path, check=True)
    sizes = subprocess.run(tmp_path / "a.out", capture_output=True, check=True).stdout.split()
    for name, size in zip(declared, sizes, strict=True):
        stem = name.removeprefix("icx_").title().replace("_", "")
        names = stem, f"{stem}Result", f"Table{stem}"
        twin = next(getattr(_library, each) for each in names if hasattr(_library, each))
        assert ctypes.sizeof(twin) == int(size), name


def test_the_steps_of_a_residue_rebuild_it():
    r, costs = 0, [sum(step.cost for step in icx.residue(210, r)) for r in range(210)]
    for step in reversed(icx.residue(2310, 1000)):
        r = r * step.prime + step.digit
    assert r == 1000 and sum(costs) == icx.base(210).sum


def test_search_estimates_what_base_computes(cli):
    found = icx.search(5000, "alpha", samples=2000, seed=1)
    printed = cli.json("search", "--max=5000", "--goal=alpha", "--samples=2000", "--seed=1")
    assert [each.base for each in found[:20]] == [int(row["base"]) for row in printed["candidates"]]
    assert abs(found[0].estimate - icx.base(found[0].base).alpha) < 4 * found[0].error


def test_a_saved_table_is_the_array(tmp_path):
    summary = icx.save_table(tmp_path / "f.npy", 1000, start=10)
    assert np.load(tmp_path / "f.npy").tolist() == icx.table(1000)[10:].tolist()
    assert summary == icx.summary(1000, 10)


def test_each_divisor_pair_has_a_true_witness():
    f, study = icx.table(40000).astype(int), icx.study_divisors(1000)
    assert study.proved == len(study.pairs) == sum(study.by_witness.values()) > 0
    for pair in study.pairs:
        b, r, n = pair.base, pair.residue, pair.witness
        assert (pair.base_ones, pair.sum_ones) == (f[b], f[b + r])
        assert f[b * n + r] - f[n] == f[b] + 1 == pair.upper_bound


def test_digits_and_the_greedy_rule(cli):
    row = cli.json("study", "digits", "--base", 10, "--shares", 14)["shares"][0]
    study = icx.study_digits(14, base=10)
    assert study.constant == pytest.approx(row["constant"])
    assert study.hoeffding_all_digits == pytest.approx(row["hoeffding_2b"], rel=1e-4)
    assert icx.study_greedy(6) == pytest.approx(3.66, abs=0.01)  # Steinerberger (2014)


@pytest.mark.parametrize("constants, flags", [((), []), ([3.4], ["--constants=3.4"])])
def test_summands(cli, constants, flags):
    study, printed = (
        icx.study_summands(20000, constants),
        cli.json("study", "summands", 20000, *flags),
    )
    assert study.tried_by_kmax == int(printed["tried_by_kmax"])
    assert [(each.name, each.improved[0], each.tried[1]) for each in study.bounds] == [
        (row["bound"], row["improved"], int(row["tried_factor_2"])) for row in printed["bounds"]
    ]


def test_divisions_are_python_s_own():
    n = 2**102 - 2**100 - 2
    study = icx.study_division(n, primes=[3, 7])
    assert (study.ones, study.bits) == (n.bit_count(), n.bit_length())
    assert [(run.prime, run.reached) for run in study.runs] == [(3, True), (7, True)]
    for step in study.runs[1].steps:
        n, remainder = divmod(n, 7)
        assert (step.remainder, step.ones, step.bits) == (remainder, n.bit_count(), n.bit_length())
    assert n.bit_count() <= 0.54 * n.bit_length()
    assert icx.study_division().bits == 3000


def test_the_paper_has_only_known_errata():
    claims = icx.paper(backend="cpu")
    assert {(claim.status, bool(claim.reason)) for claim in claims} == {
        ("agrees", False),
        ("erratum", True),
    }


def test_the_machine(cli):
    listed = cli.json("devices")["devices"]
    assert [(each.device, each.name, each.usable) for each in icx.devices()] == [
        (row["device"], row["name"], row["usable"]) for row in listed
    ]
    checks = icx.selftest(backend="cpu")
    assert {(each.device, each.agrees) for each in checks} == {("cpu", True)}


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: icx.residue(6, 6),
        lambda: icx.search(100, "magic"),
        lambda: icx.save_table("f.pdf", 10),
        lambda: icx.study_divisors(10**17),
        lambda: icx.study_digits(101),
        lambda: icx.study_digits(float("nan")),
        lambda: icx.study_summands(1000, [3.5] * 9),
        lambda: icx.study_summands(1000, [float("nan")]),
        lambda: icx.study_greedy(1),
        lambda: icx.study_division(0),
        lambda: icx.study_division(5, threshold=-1),
    ],
)
def test_refusals_are_exceptions(wrong):
    with pytest.raises(icx.Refused):
        wrong()


def test_pickles_find_their_classes():
    for name in ("Base", "Formula", "Summary"):
        assert pickle.loads(f"cicx._api\n{name}\n.".encode()) is getattr(icx, name)
