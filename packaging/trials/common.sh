# shellcheck shell=bash
# What the trials share. Sourced from the project's root.

source scripts/prerequisites.sh

# shellcheck disable=SC2034 # for the trials
song=songs/songs/greensleeves.abc
# Screenshots and logs stay here, to be looked at.
mkdir -p "${CARGO_TARGET_DIR:-target}/trials"
trials=$(cd "${CARGO_TARGET_DIR:-target}/trials" && pwd)
trial=$(basename "$0")

# Starts this script again on a virtual desk, unless it is on one.
take_desk() {
  [[ -z ${DESK:-} ]] || return 0
  need_app_packages xvfb openbox xdotool pulseaudio pulseaudio-utils jackd2 imagemagick sox poppler-utils
  exec scripts/desk "packaging/trials/$trial" "$@"
}

# Eyes and hands, on X11. A trial on another display brings its own.
screenshot() { import -window root "$trials/$trial-$1.png"; }
window_titles() { xdotool search --onlyvisible --name . getwindowname %@; }
press() { xdotool key --delay 200 "$@"; }
type_text() { xdotool type --delay 100 "$1"; }

fail() {
  screenshot failure
  say "FAILED: $*"
  exit 1
}

# check WHAT COMMAND...
check() {
  "${@:2}" || fail "$1"
  echo "ok: $1"
}

# Like check, for what takes a while to come true.
eventually() {
  local deadline=$((SECONDS + 60))
  until "${@:2}" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || fail "$1"
    sleep 0.5
  done
  echo "ok: $1"
}

not() { ! "$@"; }

# says TEXT COMMAND...
says() { [[ $("${@:2}") == *"$1"* ]]; }

is_audible() {
  timeout 2 parec --latency-msec=20 -d desk.monitor --format=s16le --channels=1 --rate=48000 >"$DESK/heard.raw" || true
  sox -t raw -e signed -b 16 -c 1 -r 48000 "$DESK/heard.raw" -n stat 2>&1 |
    awk '/^RMS +amplitude/ { loud = $3 > 0.003 } END { exit !loud }'
}

# With a window starting on this copy of the song: edits, saves and plays it.
use_window() {
  eventually "the window opens on the song" says greensleeves window_titles
  press ctrl+End Return
  type_text '% edited here'
  eventually "the title shows the edit" says '• greensleeves' window_titles
  press ctrl+s
  eventually "the edit is saved" grep -q '^% edited here' "$1"
  check "it is silent at first" not is_audible
  press F5
  eventually "it plays" is_audible
  screenshot playing
  press shift+F5
}

# Makes a program that stands in for the PDF viewer, and keeps what it is given beside itself. For $BROWSER.
make_viewer() {
  # shellcheck disable=SC2016 # the viewer expands them
  printf '#!/bin/sh\ncp "$1" "$0.pdf"\n' >"$1"
  chmod +x "$1"
}

# print_to VIEWER
print_to() {
  press ctrl+p
  sleep 3
  screenshot printing
  press Return
  eventually "printing hands the song to the PDF viewer" says Greensleeves pdftotext "$1.pdf" -
}

quit_window() {
  press ctrl+q
  eventually "the window closes" not says greensleeves window_titles
  check "the program ends well" wait "$1"
}
