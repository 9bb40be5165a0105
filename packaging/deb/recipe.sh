# shellcheck shell=bash disable=SC2154 # scripts/package sets the variables
# The Debian package. It suits the release that it is made on, and later ones.

file_dialogs='zenity | xdg-desktop-portal-gtk | xdg-desktop-portal-kde'

# A package must name someone to write to: whoever makes it, or else the author of the last commit.
maintainer() {
  if [[ ${DEBFULLNAME:-} && ${DEBEMAIL:-} ]]; then
    echo "$DEBFULLNAME <$DEBEMAIL>"
  elif ! git log -1 --format='%an <%ae>' 2>/dev/null; then
    say "Set DEBFULLNAME and DEBEMAIL to the name and address of the package's maintainer."
    return 1
  fi
}

# The libraries that the program is linked with, each with the oldest version that will do.
linked_libraries() (
  # The tool only runs in what looks like a source package.
  cd "$work" && mkdir debian && touch debian/control &&
    dpkg-shlibdeps --warnings=0 -O "$1" | sed 's/^shlibs:Depends=//'
)

comma_separated() { printf '%s, ' "$@" | sed 's/, $//'; }

install_deb_files() {
  local usr=$1 maintainer=$2 here=packaging/deb
  local share=$usr/share plainsong=$usr/bin/plainsong
  install -D --strip "$program" "$plainsong"
  strip --remove-section=.comment "$plainsong"
  install -Dm644 assets/icon.svg "$share/icons/hicolor/scalable/apps/plainsong.svg"
  install -Dm644 assets/icon.png "$share/icons/hicolor/128x128/apps/plainsong.png"
  install -Dm644 $here/plainsong.desktop -t "$share/applications"
  install -Dm644 $here/mime.xml "$share/mime/packages/plainsong.xml"
  install -Dm644 $here/lintian-overrides "$share/lintian/overrides/plainsong"
  mkdir -p "$share"/{metainfo,man/man1,doc/plainsong,bash-completion/completions,{zsh/vendor-completions,fish/vendor_completions.d}}
  sed "s/@VERSION@/$version/; s/@DATE@/$(date -u -d "@$SOURCE_DATE_EPOCH" +%F)/" $here/metainfo.xml \
    >"$share/metainfo/local.plainsong.Plainsong.metainfo.xml"

  "$plainsong" completions bash >"$share/bash-completion/completions/plainsong"
  "$plainsong" completions zsh >"$share/zsh/vendor-completions/_plainsong"
  "$plainsong" completions fish >"$share/fish/vendor_completions.d/plainsong.fish"
  "$plainsong" man-pages "$share/man/man1"
  gzip -9n "$share"/man/man1/*

  packaging/notice.py "$(host_triple)" --apache /usr/share/common-licenses/Apache-2.0 >"$share/doc/plainsong/copyright"
  gzip -9n >"$share/doc/plainsong/changelog.gz" <<END
plainsong ($version) unstable; urgency=medium

  * Plainsong $version.

 -- $maintainer  $(date -u -R -d "@$SOURCE_DATE_EPOCH")
END
}

package_deb() {
  need_packages "${build_packages[@]}" dpkg-dev python3
  need_rust
  local root=$work/root maintainer architecture linked
  maintainer=$(maintainer)
  architecture=$(dpkg --print-architecture)
  export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
  build_for_host

  install_deb_files "$root/usr" "$maintainer"
  linked=$(linked_libraries "$root/usr/bin/plainsong")
  mkdir "$root/DEBIAN"
  (cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
  cat - packaging/deb/control >"$root/DEBIAN/control" <<END
Package: plainsong
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f 1)
Depends: $(comma_separated "$linked" "${loaded_libraries[@]}" "$soundfont_package" "$file_dialogs" xdg-utils)
END
  local deb=$packages/plainsong_${version}_$architecture.deb
  dpkg-deb --root-owner-group -Zxz --build "$root" "$deb" >/dev/null
  echo "$deb"
}
