//! `plainsong import`.

use crate::{Home, SCALE};

fn home() -> Home {
    let home = Home::new();
    home.write("scale.abc", SCALE);
    home.line("export scale.abc -o scale.musicxml").exits(0);
    home.line("export scale.abc --as-written -o scale.mid")
        .exits(0);
    home
}

#[test]
fn files_are_known_by_their_content() {
    let home = home();
    for name in ["scale.musicxml", "scale.mid"] {
        let bytes = std::fs::read(home.path(name)).unwrap();
        let run = home.pipe(bytes, &["import", "-", "-o", "-"]).exits(0);
        assert!(run.stdout.contains("T:Scale\n"), "{run:?}");
        assert!(run.stdout.contains("w: do re mi fa so\n"), "{run:?}");
    }
}

#[test]
fn several_files_go_into_a_folder_and_a_bad_one_stops_no_other() {
    let home = home();
    let run = home.line("import scale.mid scale.abc scale.musicxml -o new");
    run.exits(2)
        .says("cannot import scale.abc: it is neither MusicXML nor MIDI");
    assert_eq!(home.names("new"), ["scale 3.abc", "scale.abc"]);
}

#[test]
fn a_damaged_file_is_written_as_far_as_it_goes() {
    let home = home();
    let xml = home.read("scale.musicxml");
    home.write("cut.xml", &xml[..xml.rfind("<note").unwrap()]);
    home.line("import cut.xml -o cut.abc")
        .exits(1)
        .says("cut off");
    assert!(home.read("cut.abc").contains("w: do re mi fa\n"));
}

#[test]
fn neither_the_original_nor_an_older_text_is_lost() {
    let home = home();
    std::fs::rename(home.path("scale.mid"), home.path("scale")).unwrap();
    home.line("import scale -o scale").exits(2).says("itself");
    home.line("import scale -o scale.abc").exits(0);
    let is_kept =
        |name: &String| std::fs::read(home.path(name)).is_ok_and(|it| it == SCALE.as_bytes());
    assert!(home.names("").iter().any(is_kept));
}
