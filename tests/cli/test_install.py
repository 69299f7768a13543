import os
import re
import shutil
import subprocess

import pytest


def output(*command, **settings):
    return subprocess.run(command, check=True, capture_output=True, text=True, **settings).stdout


@pytest.fixture
def installed(build, root, tmp_path):
    output("cmake", "--install", build, "--prefix", tmp_path / "prefix")
    example = re.search(r"```c\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)[1]
    (tmp_path / "example.c").write_text(example)
    return tmp_path / "prefix"


def test_the_readme_example_builds_with_pkg_config(installed, tmp_path):
    folder = next(installed.rglob("icx.pc")).parent
    variables = os.environ | {"PKG_CONFIG_PATH": str(folder), "LD_LIBRARY_PATH": str(folder.parent)}
    flags = output("pkg-config", "--cflags", "--libs", "icx", env=variables).split()
    output(
        "cc",
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-pedantic",
        "-Werror",
        "example.c",
        *flags,
        cwd=tmp_path,
    )
    assert "3152936078" in output(tmp_path / "a.out", env=variables)


def test_the_readme_example_builds_with_cmake(installed, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(example C)\nfind_package(icx 1 REQUIRED)\n"
        "add_executable(example example.c)\ntarget_link_libraries(example icx::icx)\n"
    )
    output("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={installed}", cwd=tmp_path)
    output("cmake", "--build", "build", cwd=tmp_path)
    assert "3152936078" in output(tmp_path / "build/example")


def test_the_library_exports_exactly_its_header(installed):
    symbols = output("nm", "-D", "--defined-only", next(installed.rglob("libicx.so.1")))
    header = (installed / "include/icx.h").read_text()
    declared = set(re.findall(r"^(?!typedef)\w.*?\b(icx_\w+)\(", header, re.MULTILINE))
    assert set(re.findall(r" [TDBW] (\w+)", symbols)) == declared
    assert not list(installed.rglob("*-sim"))


def test_bash_completion(installed):
    script = """source "$1"; COMP_WORDS=(icx-gpu table --ex); COMP_CWORD=2
        _icx_gpu "$2"; echo "${COMPREPLY[@]}" """
    completion = installed / "share/bash-completion/completions/icx-gpu"
    assert (
        output("bash", "-c", script, "-", completion, installed / "bin/icx-gpu") == "--exceptions\n"
    )


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="not a Debian system")
def test_the_package_needs_no_cuda(build, tmp_path):
    output("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path)
    package = next(tmp_path.glob("*.deb"))
    depends = output("dpkg-deb", "--field", package, "Depends")
    assert "libgmp" in depends and not re.search("cuda|nvidia|mpi", depends)
    output("dpkg-deb", "--extract", package, tmp_path / "root")
    program = tmp_path / "root/usr/bin/icx-gpu"
    assert "cuda" not in output("ldd", program).replace(str(tmp_path), "")
    assert "67840" in output(program, "--base", "2310")
