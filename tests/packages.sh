#!/usr/bin/env bash
# Uses what "./build.sh pack" made as a user would, outside the checkout.
# shellcheck disable=SC2016 # The dollars in single quotes are awk's.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
packages=$checkout/artifacts/packages
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Runs a command, and requires some words in what it prints.
expect() {
    local words=$1 printed
    shift
    if ! printed=$("$@" 2>&1) || [[ $printed != *"$words"* ]]; then
        printf '%s\nExpected "%s" from: %s\n' "$printed" "$words" "$*" >&2
        exit 1
    fi
    echo "ok: $words"
}

# .NET itself needs glibc 2.27, and the kernel must load wherever .NET does.
needs_no_newer_glibc() {
    local newest
    newest=$(objdump -p "$1" | grep -o 'GLIBC_.*' | sort -V | tail -1)
    if [[ $newest == GLIBC_2.* ]] && printf '%s\n' "$newest" GLIBC_2.27 | sort -V -C; then
        echo "loads on glibc 2.27"
    else
        echo "$1 needs $newest"
    fi
}

# Runs a command that reads a model file, and says whether .NET had to compile that code on the way.
how_compiled() {
    local log=$work/compiled.log
    rm -f "$log"
    DOTNET_JitDisasmSummary=1 DOTNET_JitStdOutFile=$log "$@" >/dev/null || return
    test -s "$log" || return
    if grep -q 'Emax.Data.ModelFile:.ctor.*Tier0' "$log"; then echo "is plain"; else echo "is precompiled"; fi
}

dotnet tool install Emax.Tool --tool-path tool --source "$packages" >/dev/null
expect "backend: native" tool/emax info
expect "The report is" tool/emax run keane-wolpin
expect "is precompiled" how_compiled tool/emax solve one-type
# Precompiled assemblies do not load on other platforms, which get these.
expect "is plain" how_compiled dotnet tool/.store/emax.tool/*/emax.tool/*/tools/net10.0/any/Emax.Cli.dll solve one-type

# Its own package folder, so that no earlier build of the same version is taken from the cache.
mkdir own && cp "$checkout"/examples/own-model/*.* own
dotnet restore own --packages cache -v quiet -p:RestoreAdditionalProjectSources="$packages" -p:NuGetAudit=false \
    -p:RestoreAdditionalProjectFallbackFolders="${NUGET_PACKAGES:-$HOME/.nuget/packages}"
expect "finding = 0.29" dotnet run --project own --no-restore
# The model with its own file keys finds the parameters that made its panel, within four small standard errors.
expect "6 of 6" awk -F, '
    BEGIN { split("men.finding 0.4 men.layoff 0.1 men.wage 30 women.finding 0.3 women.layoff 0.15 women.wage 25", pairs, " ")
            for (i = 1; i in pairs; i += 2) truth[pairs[i]] = pairs[i + 1] }
    NR > 1 && ($2 - truth[$1]) ^ 2 < (4 * $3) ^ 2 && $3 < 0.05 * truth[$1] { found++ }
    END { print found + 0, "of", NR - 1 }' turnover-results/estimates.csv
# Its mean wage of women is the one that awk finds in the panel.
expect "same mean" awk -F, '
    NR == FNR { if ($2 == "women" && $4 == "employed") { sum += $5; count++ }; next }
    $1 == "women" && $2 == "wage" && ($5 - sum / count) ^ 2 < 1e-18 { print "same mean" }' \
    turnover-sample/panel.csv turnover-moments/moments.csv
grep -q "The long run" turnover-results/report.html
# The manual's C# runs in the same project.
awk '/^```/ { inside = ($0 == "```csharp"); next } inside' "$checkout/docs/library.md" >own/Program.cs
dotnet build own --no-restore -v quiet -o manual >/dev/null
expect "is precompiled" how_compiled dotnet manual/OwnModel.dll
test -s my-report/report.html
# Other platforms get these.
test -s manual/Emax.Workflow.dll
test -s cache/emax/*/lib/net10.0/Emax.xml

tar -xzf "$packages"/emax-linux-*.tar.gz
expect "backend: native" env -i emax/emax info
expect "The results are in" env -i emax/emax solve one-type
expect "is precompiled" how_compiled emax/emax solve one-type
expect "loads on glibc 2.27" needs_no_newer_glibc emax/libemax_kernel.so
rm emax/libemax_kernel.so
expect "Running on the managed back end" env -i emax/emax solve one-type

tar -xzf "$packages"/emax-kernel-*.tar.gz
printf '#include <emax.h>\n#include <stdio.h>\nint main(void) { return puts(emax_status_text(EMAX_OK)) < 0; }\n' >use.c
cc use.c -Iemax-kernel/include -Lemax-kernel/lib -lemax_kernel -Wl,-rpath,"$work/emax-kernel/lib" -o use
expect success ./use
expect "loads on glibc 2.27" needs_no_newer_glibc emax-kernel/lib/libemax_kernel.so

# The analyzers have seen this code in the checkout's own build.
export RunAnalyzers=false
git clone -q "file://$checkout" clone
expect "The report is" clone/build.sh
expect "is precompiled" how_compiled clone/artifacts/bin/emax solve one-type
# A kernel that does not compile is explained, and the one built before does not run in its place.
echo '#error this compiler is too old' >>clone/native/core/platform.c
expect "this compiler is too old" clone/build.sh build
expect "built without the kernel" clone/artifacts/bin/emax info
# With these failing, the build must behave as where there is no C compiler.
mkdir broken && ln -s /bin/false broken/cmake && ln -s /bin/false broken/cc
rm -r clone/artifacts/native
expect "Running on the managed back end" env PATH="$work/broken:$PATH" dotnet run --project clone/src/Emax.Cli -c Release -- solve one-type
