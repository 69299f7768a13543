# shellcheck shell=bash
# What the scripts share: installing what is missing, and building. All of it prints to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${ICX_BUILD:-$root/build}
venv=$build/venv

# shellcheck disable=SC2034 # each script takes the groups that it needs
{
    build_packages=(build-essential cmake ninja-build libgmp-dev libmpfr-dev libflint-dev libjansson-dev zlib1g-dev)
    test_packages=(libgtest-dev libbenchmark-dev libsimde-dev pkg-config file)
    python_packages=(numpy matplotlib pytest pytest-xdist)
}

say() { echo "icx: $*" >&2; }

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs Debian packages. Elsewhere, or without the right to, it names them and goes on.
need_packages() {
    local package missing=()
    if ! command -v apt-get >/dev/null; then
        [[ -e $build/icx-gpu ]] || say "this needs your system's equivalents of: $*"
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    say "installing ${missing[*]}"
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    as_root "${apt[@]}" update >&2 || true
    as_root "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null ||
        say "could not install them; as root, run: apt-get install ${missing[*]}"
}

# Installs Python packages into a private environment.
need_python() {
    if [[ ! -x $venv/bin/pip ]]; then
        python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
        python3 -m venv "$venv" >&2 || return
    fi
    "$venv/bin/pip" install --quiet --no-compile --disable-pip-version-check "$@" >&2
}

# Without a toolkit, takes NVIDIA's compiler wheels into the build folder: unlike a distribution's
# toolkit, they cannot disturb the driver.
need_nvcc() {
    local wheels=$build/cuda/nvidia/cu13
    if [[ -n ${CUDACXX-} || -x ${CUDA_HOME:-/usr/local/cuda}/bin/nvcc ]] || command -v nvcc >/dev/null; then
        return
    fi
    if nvidia-smi 2>/dev/null | grep -qE 'CUDA Version: 1[0-2]\.'; then
        say "the GPU needs nvcc; for this driver, install a CUDA 12 toolkit"
        return
    fi
    if [[ ! -x $wheels/bin/nvcc ]]; then
        say "installing the CUDA 13 compiler into $build/cuda"
        need_python --target "$build/cuda" nvidia-{cuda-nvcc,cuda-crt,cuda-runtime,cuda-cccl,nvvm}=='13.0.*' || return 0
    fi
    ln -sfn lib "$wheels/lib64"
    ln -sf libcudart.so.13 "$wheels/lib/libcudart.so"
    export CUDACXX=$wheels/bin/nvcc
}

need_build_tools() {
    need_packages "${build_packages[@]}"
    if nvidia-smi -L >/dev/null 2>&1; then need_nvcc; fi
}

# configure FOLDER [CMAKE OPTIONS]
configure() {
    local folder=$1 generator=()
    shift
    if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
    cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=NOTICE "$@" >&2
}

# compile FOLDER [TARGETS]. One at a time, since many jobs of a cluster may share the folder.
compile() {
    local folder=$1
    shift
    flock "$folder" cmake --build "$folder" --parallel "$(nproc)" ${1:+--target "$@"} >&2
}
