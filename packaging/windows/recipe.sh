# shellcheck shell=bash disable=SC2154 # scripts/package sets the variables
# The installer and the portable zip for Windows, cross-built on Debian 12.

windows_triple=x86_64-pc-windows-gnu

# Debian's Rust comes with the source of its standard library, so it can build that for Windows too.
build_for_windows() {
  [[ -z $program ]] || return 0
  need_packages build-essential rustc-web cargo-web rust-web-src
  # A folder of its own, or this compiler and the usual one would keep undoing each other's work.
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build -Zbuild-std --release --locked \
    --target $windows_triple --target-dir "$target/windows"
  program=$target/windows/$windows_triple/release/plainsong.exe
}

package_windows() {
  need_packages gcc-mingw-w64-x86-64-win32 nsis zip python3
  need_rust
  build_for_windows

  local files=$work/Plainsong name=$packages/plainsong-$version-windows
  copy_soundfont "$files"
  x86_64-w64-mingw32-strip "$program" -o "$files/plainsong.exe"
  x86_64-w64-mingw32-gcc -Os -s -Wall -Werror -municode packaging/windows/console.c -o "$files/plainsong.com"
  packaging/notice.py $windows_triple --also "The MinGW-w64 runtime" /usr/share/doc/mingw-w64-common/copyright \
    >"$files/Licences.txt"

  makensis -V2 -WX -DVERSION="$version" -DFILES="$files" -DOUT="$name-setup.exe" packaging/windows/installer.nsi
  rm -f "$name-portable.zip"
  (cd "$work" && zip -q -r -X "$name-portable.zip" Plainsong)
  printf '%s\n' "$name-setup.exe" "$name-portable.zip"
}
