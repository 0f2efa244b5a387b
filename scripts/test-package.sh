#!/bin/bash
# Installs the package into empty folders, as a user without a compiler would, and tries it there: from the tarball of
# `npm pack`, and from the last commit by a git URL. Needs the network, for the dependencies.
#     scripts/test-package.sh [tarball] [git]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Whatever tries to compile fails.
mkdir "$scratch/no-compiler"
for tool in cc c++ gcc g++ clang clang++ make cmake; do ln -s "$(type -P false)" "$scratch/no-compiler/$tool"; done

try_installed() {
  local folder="$scratch/$1"
  mkdir "$folder" && cd "$folder"
  echo '{ "private": true, "type": "module" }' > package.json
  PATH="$scratch/no-compiler:$PATH" npm install --no-audit --no-fund --prefer-offline --loglevel error "$2"
  cp "$root"/scripts/package/* .

  npx --no-install infimum kow --workers 3 | grep '^kow: solved'
  # The first releases of Node 20 cannot require an ES module.
  local oldest=()
  if node --no-experimental-require-module -e 0 2> /dev/null; then oldest=(--no-experimental-require-module); fi
  node "${oldest[@]}" use-package.js
  "$root/node_modules/.bin/tsc" --noEmit --declaration --strict --module nodenext --target es2023 ./*-types.ts
  echo "the package works when installed from $1"
}

for origin in ${@:-tarball git}; do
  if [ "$origin" = git ]; then
    try_installed git "git+file://$root"
  else
    cd "$root"
    tarball="$scratch/$(npm pack --silent --pack-destination "$scratch")"
    node_modules/.bin/publint run --strict "$tarball"
    try_installed tarball "$tarball"
  fi
done
