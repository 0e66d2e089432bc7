#!/usr/bin/env bash
# Installs what is missing, and runs a target of build.cake: run (the default), build, test, format, lint, sanitize, portability,
# benchmark, pack, test-packages, bindings.
set -euo pipefail
cd "$(dirname "$0")"
target=${1:-run}
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

missing=()
need() { command -v "$1" >/dev/null || missing+=("$2"); }
need_library() { [[ $(PATH=$PATH:/sbin ldconfig -p 2>/dev/null) == *"$1"* ]] || missing+=("$2"); }

if [[ $(uname) == Linux ]]; then
    need cc gcc
    need make make
    need cmake cmake
    [[ -e /usr/include/stdio.h ]] || missing+=(libc6-dev)
    need_library libopenblas.so.0 libopenblas0-pthread
    need_library libreadstat.so libreadstat-dev
fi
if [[ $target == format || $target == lint || $target == ci ]]; then
    need clang-format clang-format
    need clang-tidy clang-tidy
    need shellcheck shellcheck
    need flake8 flake8
fi
if [[ $target == portability || $target == ci ]]; then
    need gcc-11 gcc-11
    need clang clang
    clang -fopenmp -include omp.h -fsyntax-only -xc /dev/null 2>/dev/null || missing+=(libomp-dev)
    need aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu
    [[ -e /usr/aarch64-linux-gnu/include/stdio.h ]] || missing+=(libc6-dev-arm64-cross)
    need qemu-aarch64 qemu-user
fi
# Without these a few tests are skipped, so only CI installs them.
if [[ $target == ci ]]; then
    need chromium chromium
    need git git
    need sbatch slurm-client
    for daemon in slurmctld slurmd; do PATH=$PATH:/usr/sbin need $daemon $daemon; done
    PATH=$PATH:/usr/sbin need munged munge
    PATH=$PATH:/usr/sbin need ip iproute2
    need pdflatex texlive-latex-base
    kpsewhich booktabs.sty >/dev/null 2>&1 || missing+=(texlive-latex-recommended)
fi

if ((${#missing[@]})); then
    as_root=(env)
    ((EUID == 0)) || as_root=(sudo -n)
    echo "Installing ${missing[*]}" >&2
    if ! { command -v apt-get && "${as_root[@]}" apt-get update -qq &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; } >/dev/null 2>&1; then
        echo "That failed. On Debian or Ubuntu: sudo apt-get install ${missing[*]}" >&2
        echo "Going on without. Emax is slow without a C compiler and CMake, and reads no Stata, SPSS or SAS files without ReadStat." >&2
    fi
fi

if ! dotnet --version >/dev/null 2>&1; then
    echo "Emax needs the .NET 10 SDK. Install it from https://dotnet.microsoft.com/download/dotnet/10.0 (on Ubuntu: sudo apt-get install dotnet-sdk-10.0)." >&2
    exit 1
fi

# CMake's cache holds the checkout's path, and fails once that is moved.
for cache in artifacts/*/CMakeCache.txt; do
    if [[ -f $cache ]] && ! grep -qxF -e "CMAKE_HOME_DIRECTORY:INTERNAL=$PWD" -e "CMAKE_HOME_DIRECTORY:INTERNAL=$(pwd -P)" "$cache"; then
        rm -r "$(dirname "$cache")"
    fi
done

dotnet tool restore >/dev/null
exec dotnet cake --verbosity=quiet --settings_noreport=true --target="$target" "${@:2}"
