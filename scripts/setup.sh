# Shared by the other scripts: system packages and the build. All messages go to standard error.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

# Debian's and Ubuntu's names.
command_packages=(g++ cmake ninja-build libgmp-dev libboost-dev libeigen3-dev libcli11-dev nlohmann-json3-dev libfmt-dev
    libhowardhinnant-date-dev libfast-float-dev libflint-dev)
python_packages=(python3-dev pybind11-dev python3-numpy python3-scipy)
test_packages=(python3-pip python3-setuptools python3-wheel python3-venv lintian man-db
    make doctest-dev git gfortran octave texlive-latex-base libopenmpi-dev openmpi-bin openssh-client dpkg-dev file locales)
bench_packages=(qsopt-ex gfortran time)
clang_packages=(clang libclang-rt-dev)
lint_packages=(clang-format clang-tidy mypy black)

# Debian's NumPy and SciPy belong to its own Python.
system_python=()
[[ ! -x /usr/bin/python3 ]] || system_python=(-DPython3_EXECUTABLE=/usr/bin/python3)

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) && return
    printf '%s\n' "$output" >&2
    say "failed: $*"
    exit 2
}

need_packages() {
    install_missing "$@"
    # Arb is part of FLINT from version 3.
    if [[ " $* " == *" libflint-dev "* && -e /usr/include/flint/flint.h && ! -e /usr/include/flint/arb.h ]]; then
        install_missing libflint-arb-dev
    fi
}

install_missing() {
    local missing=() package installed as_root=()
    if ! command -v apt-get >/dev/null; then
        # CMake names the libraries that it cannot find.
        command -v cmake >/dev/null && command -v "${CXX:-c++}" >/dev/null && return
        say "CMake or a C++20 compiler is missing. Install this system's counterparts of: $*"
        exit 2
    fi
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        as_root=(sudo)
        if ! command -v sudo >/dev/null || ! sudo -v; then
            say "cannot install packages without root; going on in case these are present elsewhere: ${missing[*]}"
            return
        fi
    fi
    say "installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "the package lists could not all be updated"
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -o DPkg::Lock::Timeout=300 --no-install-recommends "${missing[@]}"
}

# build FOLDER TARGET [CMAKE OPTION]...
# BYPARTS_CMAKE_OPTIONS adds options, and CMAKE_BUILD_PARALLEL_LEVEL limits the jobs.
build() (
    folder=$root/$1 target=$2
    shift 2
    mkdir -p "$folder"
    if command -v flock >/dev/null; then
        exec 9>"$folder/.lock"
        flock 9
    fi
    read -ra options <<<"${BYPARTS_CMAKE_OPTIONS:-}"
    options+=("$@")
    if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then options+=(-G Ninja); fi
    if [[ ! -e $folder/build.ninja && ! -e $folder/Makefile ]]; then
        say "building in $folder, which takes a few minutes the first time"
        quietly cmake -S "$root" -B "$folder" "${options[@]}"
    elif ((${#options[@]} > 0)); then
        quietly cmake -S "$root" -B "$folder" "${options[@]}"
    fi
    quietly cmake --build "$folder" --target "$target" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(job_count)}"
)

job_count() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }
