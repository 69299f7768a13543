"""Dependencies point one way, and the command reaches the library only through icx.h."""

import graphlib
import json
import re
import shlex
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

UTILITIES = {"shared/util", "shared/lists"}


def commands_of(build, root):
    """{a source under host/: how it is compiled}"""
    entries = json.loads((build / "compile_commands.json").read_text())
    return {
        str(Path(each["file"]).relative_to(root / "host")): each
        for each in entries
        if Path(each["file"]).is_relative_to(root / "host")
    }


def folder_of(path):
    return "cli" if path.startswith("cli/") else str(Path(path).parent)


def test_each_folder_includes_only_those_that_the_manual_lists_before_it(root):
    page = (root / "docs/architecture.md").read_text()
    order = re.findall(r"^\| `host/([a-z/]+)` \|", page, re.MULTILINE)
    sources = [str(path.relative_to(root / "host")) for path in root.glob("host/**/*.[ch]")]
    assert set(order) == set(map(folder_of, sources))
    for source in sources:
        for header in re.findall(r'#include "(.*/.*)"', (root / "host" / source).read_text()):
            assert order.index(folder_of(header)) <= order.index(folder_of(source)), source


@pytest.fixture
def calls(build, root):
    """{a source: {each symbol that it takes from another: that one}}"""
    sources, owners, needs = {}, {}, defaultdict(set)
    for source, entry in commands_of(build, root).items():
        words = shlex.split(entry["command"])
        sources[str(Path(entry["directory"], words[words.index("-o") + 1]))] = source
    listing = subprocess.run(["nm", "-gPA", *sources], capture_output=True, text=True, check=True)
    for path, symbol, kind in re.findall(r"^(.*): (\S+) (\w)", listing.stdout, re.MULTILINE):
        if kind == "U":
            needs[sources[path]].add(symbol)
        else:
            owners[symbol] = sources[path]
    return {
        source: {symbol: owners[symbol] for symbol in symbols if symbol in owners}
        for source, symbols in needs.items()
    }


def test_no_files_call_each_other(calls):
    # A job may run another, or itself on a smaller input, as any user of icx.h can.
    inner = {
        source: {owner for symbol, owner in taken.items() if not symbol.startswith("icx_")}
        for source, taken in calls.items()
    }
    assert len(list(graphlib.TopologicalSorter(inner).static_order())) > 100


def test_the_command_calls_only_the_public_functions_and_the_utilities(calls):
    reached = {
        folder_of(owner)
        for source, taken in calls.items()
        for symbol, owner in taken.items()
        if folder_of(source) == "cli" and not symbol.startswith("icx_")
    }
    assert reached == {"cli"} | UTILITIES


@pytest.mark.parametrize(
    "header, is_allowed",
    [
        ("shared/util/number.h", True),
        ("shared/core/options.h", False),
        ("exact/table/table.h", False),
        ("kernels.h", False),
    ],
)
def test_the_build_refuses_an_inner_header_in_the_command(
    build, root, tmp_path, header, is_allowed
):
    compiler, *words = shlex.split(commands_of(build, root)["cli/commands/table.c"]["command"])
    (tmp_path / "probe.c").write_text(f'#include "{header}"\n')
    flags = [word for word in words if word.startswith(("-I", "-D"))]
    tried = subprocess.run([compiler, "-E", *flags, tmp_path / "probe.c"], capture_output=True)
    assert (tried.returncode == 0) == is_allowed
