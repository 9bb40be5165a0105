#!/usr/bin/env python3
"""Prints the licences of Plainsong, its fonts and the crates that are built into it."""

from __future__ import annotations

import argparse
import json
import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict

ROOT = Path(__file__).resolve().parent.parent
RELEASED = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "aarch64-apple-darwin"]
FONTS = {
    "Fonts: Inter, JetBrains Mono and Libertinus Serif": "OFL.txt",
    "Font: Bravura": "Bravura-LICENSE.txt",
    "Font: Phosphor": "Phosphor-LICENSE.txt",
}
# Below its top folder, a crate has the licences of the C code and the fonts that it brings along.
LICENCE_FILE = re.compile(r"(^|/)(un)?licen[cs]e|(^|/)(copying|copyright|notice)|^fonts/.*\.txt$", re.IGNORECASE)
NOT_BUILT_IN = re.compile(r"(^|/)(tests?|examples|benches)/|\.(rs|spdx)$")
# Crates offer the GPL only as one of several choices, and another is taken.
NOT_CHOSEN = re.compile(r"\s*GNU (LESSER |LIBRARY )?GENERAL PUBLIC LICENSE")
APACHE = re.compile(
    r"Apache License\s+Version 2\.0,? January 2004.*?accepting any such warranty or additional liability\."
    r"(\s*END OF TERMS AND CONDITIONS)?(\s*APPENDIX.*?limitations under the License\.)?",
    re.DOTALL,
)


class Crate(TypedDict):
    """As `cargo metadata` describes it."""

    name: str
    version: str
    authors: list[str]
    license: str | None
    source: str | None
    manifest_path: str


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def crates(targets: list[str]) -> list[Crate]:
    """Asks `cargo tree` which they are, because `cargo metadata` also counts features that are off."""
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *(f"--target={it}" for it in targets))
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = cargo("metadata", "--format-version=1", *(f"--filter-platform={it}" for it in targets))
    packages: list[Crate] = json.loads(metadata)["packages"]
    return [it for it in packages if it["source"] and (it["name"], "v" + it["version"]) in used]


def read(path: Path) -> str:
    lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    return "\n".join(line.rstrip() for line in lines).strip("\n")


def licence_texts(crate: Crate) -> Iterator[str]:
    folder = Path(crate["manifest_path"]).parent
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        is_licence = LICENCE_FILE.search(name) and not NOT_BUILT_IN.search(name) and path.is_file()
        if is_licence and not NOT_CHOSEN.match(text := read(path)):
            yield text


def section(title: str, text: str) -> None:
    print(f"{'=' * 78}\n{title}\n{'=' * 78}\n\n{text}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=RELEASED, help="by default, all that are released")
    parser.add_argument("--apache", metavar="FILE", help="refer to this copy of the Apache licence, and print none")
    parser.add_argument("--also", nargs=2, metavar=("TITLE", "FILE"), help="one more notice to print")
    arguments = parser.parse_args()

    listing: list[str] = []
    apache_copies: list[str] = []
    # Texts that differ only in their spacing are printed once.
    wording: dict[tuple[str, ...], str] = {}
    users: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for crate in crates(arguments.targets):
        name = f"{crate['name']} {crate['version']}"
        authors = ", ".join(re.sub(r"\s*<.*>", "", it) for it in crate["authors"]) or "its authors"
        listing.append(f"{name} ({crate['license'] or 'see below'}), by {authors}")
        for text in licence_texts(crate):
            apache_copies += [it.group() for it in APACHE.finditer(text)]
            if rest := APACHE.sub("", text).strip():
                words = tuple(rest.split())
                wording.setdefault(words, rest)
                users[words].add(name)

    section("Plainsong", read(ROOT / "LICENSE"))
    for title, name in FONTS.items():
        section(title, read(ROOT / "assets/fonts" / name))
    section(
        "Rust crates",
        "The program holds Rust's standard library (MIT OR Apache-2.0, by the Rust Project\n"
        "Developers) and these crates, unchanged. The source code of each is on crates.io.\n"
        "The notices that they come with follow the list.\n\n" + "\n".join(listing),
    )
    for words, names in users.items():
        section("\n".join(sorted(names)), wording[words])
    if arguments.also:
        section(arguments.also[0], read(Path(arguments.also[1])))
    usual_copy = max(apache_copies, key=apache_copies.count)
    section("Apache-2.0", f"The text of this licence is in {arguments.apache}." if arguments.apache else usual_copy)


if __name__ == "__main__":
    main()
