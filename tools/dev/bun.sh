#!/bin/sh
# Runs Bun with the given arguments, after fetching the pinned Bun and the dependencies if they are missing.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
pinned=$(cat "$root/.bun-version")

has_pinned_bun() {
  command -v bun >/dev/null 2>&1 && [ "$(bun --version 2>/dev/null)" = "$pinned" ]
}

fetch_bun() {
  echo "Fetching Bun $pinned from npm into .bun/" >&2
  case "$(uname -s)" in Darwin) os=darwin ;; *) os=linux ;; esac
  case "$(uname -m)" in arm64 | aarch64) cpu=aarch64 ;; *) cpu=x64 ;; esac
  libc=
  if ldd --version 2>&1 | grep -q musl; then libc=-musl; fi
  # The platform package holds the binary itself, so no install script has to run.
  package="@oven/bun-$os-$cpu$libc"
  rm -rf "$root/.bun"
  mkdir -p "$root/.bun/bin"
  echo "{ \"private\": true, \"dependencies\": { \"$package\": \"$pinned\" } }" >"$root/.bun/package.json"
  if command -v npm >/dev/null 2>&1; then
    (cd "$root/.bun" && npm install --prefix . --no-package-lock --loglevel=error >&2)
  else
    (cd "$root/.bun" && bun install >&2)
  fi
  ln -s "../node_modules/$package/bin/bun" "$root/.bun/bin/bun"
  ln -s bun "$root/.bun/bin/bunx"
}

if ! has_pinned_bun; then
  [ "$("$root/.bun/bin/bun" --version 2>/dev/null)" = "$pinned" ] || fetch_bun
  PATH="$root/.bun/bin:$PATH"
  export PATH
fi

if ! cmp -s "$root/bun.lock" "$root/node_modules/.installed.lock"; then
  (cd "$root" && bun install --frozen-lockfile >&2 && cp bun.lock node_modules/.installed.lock)
fi

exec bun "$@"
