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
        ("chek", "did you mean check?"),
        ("chek scale.abc", "did you mean check?"),
        ("exprot scale.abc -o a.mid", "did you mean export?"),
        ("check scale.abc --strikt", "--strikt"),
        ("check", "FILE"),
        ("dump missing.abc", "missing.abc: there is no such file"),
        ("dump .", "it is a folder"),
        ("dump scale.abc --tune 0", "--tune"),
        ("dump scale.abc --tune 2", "no tune 2"),
        ("dump scale.abc --notation tablature", "tablature"),
        ("export scale.abc -o scale.xyz", "scale.xyz"),
        (
            "export scale.abc -o scale.abc/under-a-file.mid",
            "under-a-file.mid",
        ),
    ] {
        let run = home.line(arguments).exits(2);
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
    run.says("there is no display to open the window on");
}

#[test]
fn a_missing_soundfont_is_said_to_be() {
    let arguments = ["export", "-", "-o", "a.wav", "--soundfont", "nope.sf2"];
    Home::new()
        .pipe(SCALE, &arguments)
        .says("nope.sf2: there is no such file");
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = Home::new().run(&["completions", shell]).exits(0).stdout;
        assert!(script.contains("rehearse") && script.contains("landscape"));
    }
}

#[test]
fn each_command_has_a_manual_page() {
    let home = Home::new();
    home.line("man-pages man").exits(0);
    let page = |name| std::fs::read_to_string(home.path("man").join(name)).unwrap();
    assert!(page("plainsong.1").contains(r"plainsong\-export(1)"));
    assert!(page("plainsong-export.1").contains(r"\-\-landscape"));
}
