#!/usr/bin/env bash
# Builds a Debian package from the tarball of `make dist`, in a scratch folder.
# Usage: tools/deb.sh BUILD_FOLDER OUTPUT_FOLDER
set -euo pipefail
version=$(sed -n 's/^VERSION = //p' "$1/Makefile")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "deb: $*" >&2
  exit 1
}

command -v dpkg-buildpackage >/dev/null || fail "a Debian package can be built only where dpkg-dev is installed"
tar -xzf "$1/srlab-$version.tar.gz" -C "$scratch"
source=$scratch/srlab-$version
[ "$(dpkg-parsechangelog -l "$source/debian/changelog" -S Version)" = "$version" ] ||
  fail "debian/changelog needs an entry for $version"

echo "deb: building srlab $version" >&2
export DEB_BUILD_OPTIONS="nocheck noautodbgsym ${DEB_BUILD_OPTIONS:-}"
if ! (cd "$source" && dpkg-buildpackage -b --no-sign -Pnocheck -J"${JOBS:-auto}") >"$scratch/log" 2>&1 </dev/null; then
  tail -n 40 "$scratch/log" >&2
  fail "dpkg-buildpackage failed"
fi

mkdir -p "$2"
for package in "$scratch"/*.deb; do
  cp "$package" "$2"
  echo "$2/${package##*/}"
done
