# What the other scripts share: installing what is missing, and building. Source it with bash.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
toolkit_home=$root/.cuda/nvidia/cu13
# The headers of 13.0 clash with those of glibc 2.42 and later.
toolkit_release=13.2
targets=()

fail() {
    echo "error: $*" >&2
    exit 1
}

# install_debian PACKAGE...
install_debian() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian or Ubuntu. Make sure that you have the likes of: $*" >&2
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "ask an administrator to run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# install_packages GROUP...: the lines of scripts/packages that start with those words.
install_packages() {
    local group names packages=()
    while read -r group names; do
        [[ " $* " == *" $group "* ]] && read -ra names <<<"$names" && packages+=("${names[@]}")
    done <"$root/scripts/packages"
    install_debian "${packages[@]}"
}

# The tests' Python packages, in .venv. Puts them on the PATH.
install_python() {
    local wanted=$root/tests/requirements.txt installed=$root/.venv/requirements.txt
    if ! cmp -s "$wanted" "$installed"; then
        python3 -m venv "$root/.venv"
        "$root/.venv/bin/pip" install -q --no-compile --disable-pip-version-check -r "$wanted"
        cp "$wanted" "$installed"
    fi
    PATH=$root/.venv/bin:$PATH
}

# Whether the toolkit that CMake would take can compile with this system's compiler and C library.
has_toolkit() {
    local nvcc
    for nvcc in "${CUDACXX:-}" nvcc /usr/local/cuda/bin/nvcc /opt/cuda/bin/nvcc; do
        [[ $("$nvcc" --version 2>/dev/null) =~ release\ ([0-9]+) ]] || continue
        ((BASH_REMATCH[1] >= 12)) &&
            "$nvcc" ${CUDAHOSTCXX:+-ccbin="$CUDAHOSTCXX"} ${CUDAFLAGS:-} -x cu -c /dev/null \
                -o /dev/null &>/dev/null
        return
    done
    return 1
}

# Fetches a toolkit from PyPI into .cuda, and sets `cuda_options` to build with it.
fetch_toolkit() {
    if [[ ! -e $root/.cuda/complete-$toolkit_release ]]; then
        echo "Fetching the CUDA toolkit (400 MB) into $root/.cuda"
        install_debian python3-venv
        rm -rf "$root/.cuda"
        python3 -m venv "$root/.cuda/venv"
        "$root/.cuda/venv/bin/pip" install -q --disable-pip-version-check --upgrade \
            --target "$root/.cuda" "cuda-toolkit[nvcc,cudart,cccl,curand,crt,nvvm]==$toolkit_release.*"
        touch "$root/.cuda/complete-$toolkit_release"
    fi
    cuda_options=("-DCMAKE_CUDA_COMPILER=$toolkit_home/bin/nvcc" "-DCMAKE_CUDA_FLAGS=-L$toolkit_home/lib")
}

# Fetches a toolkit where there is a card but none, and sets `cuda_options`.
# A driver runs code from any toolkit of its own major release.
find_toolkit() {
    cuda_options=()
    local banner
    banner=$(PATH=$PATH:/usr/lib/wsl/lib nvidia-smi 2>/dev/null) || return 0
    has_toolkit && return
    if ! [[ $banner =~ CUDA[A-Z\ ]*\ Version:\ ([0-9]+)\.([0-9]+) ]] || ((BASH_REMATCH[1] < 13)); then
        echo "warning: this machine has an NVIDIA card but no usable CUDA toolkit, and its driver is too" \
            "old for the toolkit on PyPI, so the solver will run on the CPU. Install driver 580" \
            "or later, or CUDA Toolkit 12, and run this again." >&2
        return
    fi
    fetch_toolkit
}

# build FOLDER [CMAKE OPTION]...: configures and builds. It prints the log only on failure.
# If the array `targets` is not empty, it builds those alone.
build() {
    local folder=$root/$1 first=()
    shift
    if [[ ! -e $folder/CMakeCache.txt ]]; then
        echo "Building in $folder"
        command -v ninja >/dev/null && first=(-G Ninja)
    fi
    mkdir -p "$folder"
    { cmake -S "$root" -B "$folder" "${first[@]}" "$@" &&
        cmake --build "$folder" -j "$(nproc)" ${targets:+--target "${targets[@]}"}; } \
        >"$folder/build.log" 2>&1 ||
        { cat "$folder/build.log" >&2 && fail "the build failed"; }
    grep -A4 '^CMake Warning' "$folder/build.log" >&2 || true
}
