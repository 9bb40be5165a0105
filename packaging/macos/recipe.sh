# shellcheck shell=bash disable=SC2154 # scripts/package sets the variables
# The app bundle and its disk image, for the kind of processor that they are made on.

package_macos() {
  if [[ $OSTYPE != darwin* ]]; then
    say "The app bundle can only be made on a Mac."
    return 2
  fi
  if [[ ! -d $packages/soundfonts ]]; then
    say "Run \`scripts/package soundfont\` on Debian, and copy the folder that it makes to $packages/soundfonts."
    return 2
  fi
  need_rust
  export MACOSX_DEPLOYMENT_TARGET=11.0
  build_for_host

  local app=$work/Plainsong.app image
  mkdir -p "$app"/Contents/{MacOS,Resources}
  install "$program" "$app/Contents/MacOS/plainsong"
  sed "s/@VERSION@/$version/; s/@OLDEST_MACOS@/$MACOSX_DEPLOYMENT_TARGET/" packaging/macos/Info.plist \
    >"$app/Contents/Info.plist"
  cp -R packaging/macos/Plainsong.icns "$packages/soundfonts" "$app/Contents/Resources/"
  packaging/notice.py "$(host_triple)" >"$app/Contents/Resources/Licences.txt"
  plutil -lint "$app/Contents/Info.plist" >&2
  # Apple's processors run nothing unsigned. This signature names nobody, so it needs no certificate.
  codesign --force --sign - "$app"

  ln -s /Applications "$work/Applications"
  image=$packages/plainsong-$version-macos-$(uname -m).dmg
  hdiutil create -quiet -ov -volname Plainsong -srcfolder "$work" "$image"
  rm -rf "$packages/Plainsong.app"
  mv "$app" "$packages/"
  printf '%s\n' "$packages/Plainsong.app" "$image"
}
