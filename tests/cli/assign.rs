use crate::Home;
use serde_json::json;

const SONG: &str = "X:1\nT:Thirds\nM:4/4\nL:1/4\nK:C\n[CE]2 z d'|\n";

#[test]
fn json_lists_each_players_intervals_and_the_range_is_warned_of() {
    let run = Home::new()
        .pipe(SONG, &["assign", "-", "--json", "--hold", "1"])
        .exits(0);
    let plan = &run.json_lines()[0];
    assert_eq!(
        (&plan["lower_bound"], &plan["optimal"]),
        (&json!(3), &json!(true))
    );
    let interval = json!({"first": 0, "last": 1, "pitch": 60, "instrument": "6"});
    assert_eq!(
        plan["players"][0],
        json!({"instruments": ["6"], "busy_beats": 2, "intervals": [interval]})
    );
    assert!(
        run.stderr
            .contains("no D6. The song fits with --transpose -1"),
        "{}",
        run.stderr
    );
}

#[test]
fn too_few_players_is_a_failure_that_says_where() {
    let run = Home::new()
        .pipe(SONG, &["assign", "-", "--players", "1"])
        .exits(1);
    assert!(
        run.stderr.contains("At bar 1, beat 1, 2 players"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_handout_is_written_but_never_over_the_song() {
    let home = Home::new();
    home.write("song.abc", SONG);
    home.run(&[
        "assign", "song.abc", "--names", "Ani,Budi", "--html", "a.html", "--csv", "song.abc",
    ])
    .exits(2);
    let read = |name| std::fs::read_to_string(home.path(name)).unwrap();
    assert!(read("a.html").contains("<h2>Budi</h2>"));
    assert_eq!(read("song.abc"), SONG);
}
