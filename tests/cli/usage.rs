use crate::{Home, SCALE};

#[test]
fn help_names_every_command() {
    let help = Home::new().run(&["--help"]).exits(0).stdout;
    for command in ["check", "dump", "export", "play", "ports"] {
        assert!(help.contains(&format!("\n  {command} ")), "{help}");
    }
}

#[test]
fn wrong_usage_exits_with_2_and_names_the_mistake() {
    let home = Home::new();
    home.write("scale.abc", SCALE);
    for (arguments, mistake) in [
        ("chekc", "chekc"),
        ("check", "FILE"),
        ("dump missing.abc", "missing.abc"),
        ("dump scale.abc --tune 0", "--tune"),
        ("dump scale.abc --tune 2", "no tune 2"),
        ("dump scale.abc --notation tablature", "tablature"),
        ("export scale.abc -o scale.xyz", "scale.xyz"),
        (
            "export scale.abc -o scale.abc/under-a-file.mid",
            "under-a-file.mid",
        ),
    ] {
        let run = home.run(&arguments.split(' ').collect::<Vec<_>>()).exits(2);
        assert!(
            run.stderr.contains(mistake) && run.stdout.is_empty(),
            "{arguments}: {run:?}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_screen_the_window_says_so() {
    let run = Home::new().run(&[]).exits(2);
    assert!(run.stderr.contains("window"), "{run:?}");
}
