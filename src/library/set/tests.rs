use std::fs;
use std::sync::Arc;

use super::*;
use crate::library::Catalog;
use crate::library::finder::Finder;
use crate::notation::Notation;

const VERSION_1: &str = "Plainsong set 1

# Start slowly.
tune: The Mill Race
file: ../reels.abc
place: 2
times: 3
transpose: -2
melody: 221

tune: Last Light
file: airs/last light.num
place: 1
times: 1
transpose: 0
melody: 7a

# Then tea.
";
const UP: &str = "X:1\nT:Up\nK:C\nCDEF GABc|\n\n";
const DOWN: &str = "X:2\nT:Down\nK:C\ncBAG FEDC|\n\n";

#[test]
fn a_file_of_version_1_opens_whole() {
    let set = Set::parse(VERSION_1).unwrap();
    let first = Entry {
        times: 3,
        transpose: -2,
        file: "../reels.abc".into(),
        tune: 1,
        melody: "221".into(),
        comments: vec!["# Start slowly.".into()],
        ..Entry::titled("The Mill Race")
    };
    assert_eq!((&set.entries[0], set.entries.len()), (&first, 2));
    assert!(set.problems.is_empty());
    assert_eq!(set.to_string(), VERSION_1);
    let retyped = VERSION_1
        .replace('\n', " \r\n")
        .replace("times:", "Times :");
    assert_eq!(Set::parse(&retyped), Some(set));
}

#[test]
fn what_is_not_understood_is_told_of_and_the_rest_is_read() {
    for (good, bad, told) in [
        ("set 1", "set 2", "newer Plainsong"),
        ("times: 3", "times: lots", "Line 7"),
        ("times: 3", "times: 4000000", "Line 7"),
        ("place: 2", "colour: red", "Line 6"),
    ] {
        let set = Set::parse(&VERSION_1.replace(good, bad)).unwrap();
        assert!(
            set.problems.concat().contains(told) && set.entries.len() == 2,
            "{bad}"
        );
    }
    assert_eq!(Set::parse("[settings]\nvolume=3\n"), None);
}

/// Where "Down", once the second tune of `a.abc`, is found among these files.
fn found_among(files: &[(&str, &str)]) -> Option<(String, usize)> {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    let finder = Finder {
        path: &at("sets/evening.set"),
        read: &|path| Some((Notation::Abc, fs::read_to_string(path).ok()?)),
        catalog: &|| Arc::new(Catalog::of(folder.path())),
    };
    fs::write(at("a.abc"), [UP, DOWN].concat()).unwrap();
    let mut entry = finder.entry(&at("a.abc"), 1).unwrap();
    fs::remove_file(at("a.abc")).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    finder.find(&mut entry)?;
    Some((entry.file.to_str()?.replace('\\', "/"), entry.tune))
}

#[test]
fn a_tune_is_found_again_by_its_title_and_melody() {
    let (edited, retitled) = (DOWN.replace("cBAG", "cAAG"), DOWN.replace("Down", "Fall"));
    let namesake = UP.replace("Up", "Down");
    for (files, name, tune) in [
        ([String::new(), [UP, DOWN].concat()], "../b.abc", 1),
        ([[DOWN, &namesake].concat(), DOWN.into()], "../a.abc", 0),
        ([[UP, &edited].concat(), DOWN.into()], "../a.abc", 1),
        ([[&retitled, UP].concat(), UP.into()], "../a.abc", 0),
        ([namesake.clone(), DOWN.into()], "../b.abc", 0),
    ] {
        let found = found_among(&[("a.abc", &files[0]), ("b.abc", &files[1])]);
        assert_eq!(found, Some((name.into(), tune)));
    }
    assert_eq!(found_among(&[("a.abc", UP), ("b.abc", &namesake)]), None);
}
