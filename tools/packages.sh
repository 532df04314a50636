#!/usr/bin/env bash
# Installs the packages that ./dev commands lack, or names them where it cannot.
# Usage: tools/packages.sh COMMAND...
set -euo pipefail
table=$(dirname "$0")/packages.txt

say() {
  echo "dev: $*" >&2
}

have() {
  command -v "$1" >/dev/null
}

# Prints "PACKAGE PROBE NAME" for each package of the commands.
needs() {
  awk -v commands="build $*" 'BEGIN { gsub(/ +/, "|", commands) }
    $1 ~ "^([a-z]+,)*(" commands ")(,|$)" && !seen[$2]++ { $1 = ""; print }' "$table"
}

# Succeeds if the thing of this kind and name is on the machine, whatever put it there.
probe() {
  case $1 in
    program) have "$2" ;;
    module) pkg-config --exists "${2/>=/ >= }" ;;
    macro) test -f "$(aclocal --print-ac-dir)/$2.m4" ;;
    lua) "$(command -v lua5.4 || echo lua)" -e "assert(_VERSION == 'Lua 5.4'); require '$2'" ;;
    python) python3 -c "import $2" ;;
    tex) have pdflatex && kpsewhich "$2" ;;
    library) echo 'int main(void) { return 0; }' | cc -x c - -o /dev/null -l"$2" ;;
    path) test -e "$2" ;;
  esac
} >/dev/null 2>&1 </dev/null

# Copies the rows that are not met from standard input to standard output.
unmet() {
  local installed package test name alternatives each
  # shellcheck disable=SC2016 # dpkg-query expands these
  installed=$(dpkg-query -W -f '${db:Status-Status}:${Package} ' 2>/dev/null || :)
  while read -r package test name; do
    [[ " $installed" != *" installed:$package "* ]] || continue
    IFS=, read -ra alternatives <<<"${test#*:}"
    for each in "${alternatives[@]}"; do
      if probe "${test%%:*}" "$each"; then continue 2; fi
    done
    echo "$package $name"
  done
}

# Runs apt-get as root, and shows its output only if it fails.
apt_get() {
  local log
  log=$(${sudo:+"$sudo"} env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 "$@" 2>&1) || {
    tail -n 20 <<<"$log" >&2
    return 1
  }
}

give_up() {
  say "$1. As root, run: apt-get install --no-install-recommends ${packages[*]}"
  say "to go on without these, set SRLAB_INSTALL=no"
  exit 1
}

# Installs $packages. One that this release lacks, as Ubuntu lacks chromium, is named and left out.
install_packages() {
  local package known available=() sudo=
  if [ "$(id -u)" -ne 0 ]; then
    have sudo || give_up "packages are missing, and there is no sudo"
    sudo=sudo
  fi
  say "installing with ${sudo:+sudo }apt-get: ${packages[*]}"
  [ -z "$sudo" ] || sudo true || give_up "sudo refused"
  apt_get update || say "apt-get update failed; trying the package lists as they are"
  known=$(LC_ALL=C apt-cache policy "${packages[@]}" |
    awk '/^[^ ]/ { name = $1 } /^ +Candidate: [0-9]/ { printf " %s", name }')
  for package in "${packages[@]}"; do
    if [[ $known == *" $package:"* ]]; then
      available+=("$package")
    else
      say "apt knows no package $package; going on without it"
    fi
  done
  [ ${#available[@]} -eq 0 ] || apt_get install --yes --no-install-recommends "${available[@]}" ||
    give_up "apt-get failed"
}

[ "${SRLAB_INSTALL:-}" != no ] || exit 0
missing=$(needs "$@" | unmet)
[ -n "$missing" ] || exit 0

if have apt-get && have dpkg-query; then
  read -ra packages <<<"$(cut -d ' ' -f 1 <<<"$missing" | tr '\n' ' ')"
  install_packages
else
  say "this is not Debian, so nothing is installed. These seem to be missing:"
  sed -E 's/^([^ ]+) (.*)/  \2 (on Debian: \1)/' <<<"$missing" >&2
  say "trying without them; SRLAB_INSTALL=no turns this check off"
fi
