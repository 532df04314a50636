#!/usr/bin/env bash
# Runs the C test programs and every Lua spec side by side, and counts the results.
# Usage: tests/run.sh BUILD_FOLDER [C_PROGRAM...]
# With ONLY set to a regular expression, runs the files whose paths match it.
set -u
build=$(cd "$1" && pwd)
shift
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
export SRLAB=$build/srlab TMPDIR=$scratch XDG_STATE_HOME=$scratch/state XDG_CONFIG_HOME=$scratch/config
export CMOCKA_MESSAGE_OUTPUT=TAP OPENBLAS_NUM_THREADS=1 LC_ALL=C.UTF-8 build root scratch

# Runs one file. A crash, or a file with no test, counts as a failure.
run_one() {
  local log=$scratch/${1//\//_}.tap start=$SECONDS
  case $1 in
    *.lua) (cd "$root" && timeout 500 "$SRLAB" tests/spec.lua -o TAP "$1") ;;
    *) timeout 500 "$build/$1" ;;
  esac >"$log" 2>&1 </dev/null
  local status=$?
  if ! grep -q '^not ok' "$log" && { [ $status -ne 0 ] || ! grep -q '^ok' "$log"; }; then
    echo "not ok - $1 ended with status $status" >>"$log"
  fi
  if grep -q '^not ok' "$log"; then
    printf 'FAIL %s\n%s\n' "$1" "$(grep -v '^ok' "$log")"
  else
    printf 'pass %s (%d s)\n' "$1" $((SECONDS - start))
  fi
}
export -f run_one

# shellcheck disable=SC2016 # the inner shell expands $1
{ printf '%s\n' "$@"; (cd "$root" && find tests -name '*_spec.lua' | sort); } |
  grep -E "${ONLY:-.}" | xargs -r -P "$(getconf _NPROCESSORS_ONLN)" -n 1 bash -c 'run_one "$1"' -

cat "$scratch"/*.tap | awk '
  /^(not )?ok.*# SKIP/ { skipped++; next }
  /^ok/ { passed++ }
  /^not ok/ { failed++ }
  END {
    printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""
    exit failed > 0 || passed == 0
  }'
