# shellcheck shell=bash
# What building, running and testing need, and how to get it. Sourced from the project's root.

build_packages=(build-essential pkg-config libasound2-dev)
# The program loads these as it runs, so no linker knows of them.
loaded_libraries=(
  libx11-6 libx11-xcb1 libxcursor1 libxi6 libxrender1 libxkbcommon0 libxkbcommon-x11-0 libwayland-client0
  libwayland-egl1 libegl1 libgl1 libgl1-mesa-dri libfontconfig1 libdbus-1-3
)
soundfont_package=musescore-general-soundfont-small
# zenity shows file dialogs where no portal does.
window_packages=("${loaded_libraries[@]}" "$soundfont_package" libasound2-plugins zenity timgm6mb-soundfont)

say() { printf 'plainsong: %s\n' "$*" >&2; }

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    say "There is no sudo here, so root's password is needed."
    su root -c "PATH=/usr/sbin:/usr/bin:/sbin:/bin $(printf '%q ' "$@")"
  fi
}

# Installs those of the named Debian packages that are missing. Never removes one to make room.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    if [[ $OSTYPE == linux* ]]; then
      say "This is not Debian. If a step fails, install your system's equivalents of: $*"
    fi
    return
  fi
  local package missing=()
  for package; do
    # shellcheck disable=SC2016 # dpkg-query expands it
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "These Debian packages are missing, and will now be installed: ${missing[*]}"
  # One unreachable source fails the update, though the others may have all we need.
  as_root apt-get update -qq || true
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -q --no-install-recommends --no-remove "${missing[@]}"
}

need_app_packages() { need_packages "${build_packages[@]}" "${window_packages[@]}" "$@"; }

# For the rehearsal pack's web page: a browser, its driver, and the checkers of its script.
need_web_tools() {
  command -v chromium >/dev/null || need_packages chromium
  command -v npm >/dev/null || need_packages nodejs npm
  [[ tests/web/node_modules/.package-lock.json -nt tests/web/package-lock.json ]] ||
    npm ci --prefix tests/web --ignore-scripts --no-audit --no-fund
}

# Puts on PATH these programs, from conda-forge if they are not there yet.
need_conda_tools() {
  local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/plainsong-tools
  PATH=$PATH:$prefix/bin
  hash "$@" 2>/dev/null && return
  command -v micromamba >/dev/null || return
  micromamba create --yes --quiet --prefix "$prefix" --channel conda-forge "$@" || exit
}

has_rust() {
  local found
  found=$(cargo --version 2>/dev/null | cut -d ' ' -f 2) &&
    printf '%s\n' "$1" "$found" | sort --version-sort --check=quiet
}

# Makes `cargo` new enough, for this script only: the user's default Rust and PATH stay as they are.
need_rust() {
  local wanted
  wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  has_rust "$wanted" && return
  PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
  has_rust "$wanted" && return
  if command -v rustup >/dev/null; then
    export RUSTUP_TOOLCHAIN=$wanted
    say "Rust $wanted or later is needed. Using $wanted through rustup, which fetches it if need be."
    has_rust "$wanted" || rustup toolchain install "$wanted" --no-self-update || true
  else
    say "Rust $wanted or later is missing, and will now be installed in your home folder by rustup."
    need_packages curl ca-certificates
    curl --proto '=https' --tlsv1.2 -fsS https://sh.rustup.rs |
      sh -s -- -y --no-modify-path --default-toolchain "$wanted" || true
  fi
  has_rust "$wanted" && return
  say "Could not get Rust $wanted. Install it from https://rustup.rs, then run this again."
  return 1
}
