use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::common::skip;
use crate::paper::pages::has_pdf_tools;
use crate::{Home, Run, SCALE};

#[test]
fn a_pack_has_a_part_and_a_track_for_each_voice_and_for_all() {
    let home = Home::new();
    home.write(
        "duet.abc",
        "X:1\nT:A/B\nL:1/4\nK:C\nV:1\nc|\nw:one\nw:two\nV:2 name=../Alto\nE|",
    );
    let options = "--soundfont builtin --tempo 200% --verse 2 --paper a5";
    home.line(&format!("rehearse duet.abc -o new/pack {options}"))
        .exits(0);
    let names = [
        "A B - 1 Voice 1.mp3",
        "A B - 1 Voice 1.pdf",
        "A B - 2 Alto.mp3",
        "A B - 2 Alto.pdf",
        "A B - All voices.mp3",
        "A B - Full score.pdf",
        "index.html",
    ];
    assert_eq!(home.names("new/pack"), names);
    assert!(
        home.read("new/pack/index.html")
            .contains("Verse 2 · 200% of the written tempo")
    );
    if has_pdf_tools() {
        fs::copy(home.path("new/pack").join(names[3]), home.path("alto.pdf")).unwrap();
        let text = home.tool("pdftotext alto.pdf -");
        assert!(text.contains("Alto") && text.contains("two"), "{text}");
        assert!(home.tool("pdfinfo alto.pdf").contains("419.5"));
    }
}

#[test]
fn what_cannot_make_a_pack_is_refused() {
    let home = Home::new();
    home.write("scale.abc", SCALE);
    home.write("rests.abc", "X:1\nK:C\nz4|");
    for (arguments, reason) in [
        ("scale.abc -o pack --tempo 10", "from 25 to 200"),
        ("scale.abc -o pack --verse 2", "there is no verse 2"),
        ("scale.abc -o -", "needs a folder"),
        ("scale.abc -o scale.abc", "cannot write"),
        ("rests.abc -o pack", "no notes"),
    ] {
        home.line(&format!("rehearse {arguments}"))
            .exits(2)
            .says(reason);
    }
    assert_eq!(home.names(""), ["rests.abc", "scale.abc"]);
}

#[test]
fn the_page_plays_and_follows_on_a_phone() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let path = env::var_os("PATH").unwrap_or_default();
    let find = |name| {
        env::split_paths(&path)
            .map(|it| it.join(name))
            .find(|it| it.is_file())
    };
    let has_driver = project
        .join("tests/web/node_modules/playwright-core")
        .is_dir();
    let (Some(node), Some(chromium), true) = (find("node"), find("chromium"), has_driver) else {
        return skip("chromium, node or the packages of tests/web are not installed");
    };
    let bars = |bar: &str| format!("|:{bar}|{bar}:|{}]", format!("{bar}|").repeat(30));
    let verse = |word: &str| format!("w:{word} {word} {word} {word}{}", " glorious".repeat(60));
    let home = Home::new();
    let hymn = [
        "X:1\nT:<script>alert(1)</script> & \"Dawn\"\nM:2/4\nL:1/4\nQ:1/4=120\nK:C",
        "V:1 name=\"<b>Alto</b>\"",
        &bars("EF"),
        &verse("<i>Morning"),
        &verse("Evening"),
        "V:2 name=Tenor",
        &bars("CD"),
    ];
    home.write("hymn.abc", hymn.join("\n"));
    home.line("rehearse hymn.abc -o pack --soundfont builtin")
        .exits(0);
    // Alone, as it arrives in a message.
    fs::rename(home.path("pack/index.html"), home.path("hymn.html")).unwrap();
    let script = project.join("tests/web/rehearsal.js");
    Run::of(Command::new(node).args([script, chromium, home.path("hymn.html")])).exits(0);
}
