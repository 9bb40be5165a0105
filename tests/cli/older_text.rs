//! No command destroys text that a person wrote.

use crate::{BOOK, Home, SCALE};

const NO_NOTES: &str = "X:1\nT:Scale\nK:C\n";

fn home() -> Home {
    let home = Home::new();
    home.write("book.abc", BOOK);
    home.write("scale.abc", SCALE);
    home
}

#[test]
fn an_input_that_was_not_read_writes_nothing() {
    let home = home();
    home.line("export scale.abc -o tune.mid").exits(0);
    home.write("empty.abc", " \n");
    home.write("huge.abc", vec![b'C'; 33 << 20]);
    let before = home.names("");
    for input in ["tune.mid", "empty.abc", "huge.abc"] {
        for output in ["-o book.abc", "-o new.abc", "--all -o new"] {
            let run = home.line(&format!("export {input} {output}")).exits(2);
            run.says(&format!("cannot read {input}"));
        }
        home.line(&format!("assign {input} --csv book.abc"))
            .exits(2);
    }
    assert_eq!(
        (home.read("book.abc"), home.names("")),
        (BOOK.into(), before)
    );
    let check = home.line("check tune.mid").exits(1);
    assert!(check.stdout.contains("[not-text]"), "{check:?}");
}

#[test]
fn a_tune_with_no_notes_replaces_no_file() {
    let home = home();
    home.write("bare.abc", NO_NOTES);
    for command in [
        "export bare.abc -o book.abc",
        "assign bare.abc --html book.abc",
    ] {
        home.line(command).exits(2).says("the older file stays");
    }
    assert_eq!(home.read("book.abc"), BOOK);

    home.line("export scale.abc --all --format abc -o out")
        .exits(0);
    let scale = home.read("out/01 Scale.abc");
    home.write("bare.abc", format!("{NO_NOTES}\n{NO_NOTES}"));
    let run = home.line("export bare.abc --all --format abc -o out");
    run.exits(0).says("01 Scale.abc: note: Not written");
    assert_eq!(home.read("out/01 Scale.abc"), scale);
    assert_eq!(home.names("out"), ["01 Scale.abc", "02 Scale.abc"]);
}

#[test]
fn each_replaced_text_gets_a_backup_of_its_own() {
    let home = home();
    let commands = [
        ("export scale.abc -o book.abc", "book.abc.bak"),
        (
            "export scale.abc --format mid -o book.abc",
            "book.abc.2.bak",
        ),
        (
            "export scale.abc --soundfont builtin --format wav -o book.abc",
            "book.abc.3.bak",
        ),
        ("assign scale.abc --html book.abc", "book.abc.4.bak"),
        ("assign scale.abc --csv notes.txt", "notes.txt.bak"),
        ("export scale.abc -o misnamed.mid", "misnamed.mid.bak"),
    ];
    for (command, backup) in commands {
        home.write(
            command.rsplit(' ').next().unwrap(),
            format!("{BOOK}% {command}"),
        );
        home.line(command).exits(0).says(&format!("“{backup}”"));
    }
    for (command, backup) in commands {
        assert_eq!(home.read(backup), format!("{BOOK}% {command}"));
    }
    assert!(home.read("book.abc").contains("<html"));
}

#[test]
fn a_book_exported_again_backs_up_only_what_was_edited() {
    let (home, command) = (home(), "export book.abc --all --format abc -o out");
    home.line(command).exits(0);
    home.write("out/01 Zebra.abc", SCALE);
    home.line(command).exits(0).says("01 Zebra.abc.bak");
    assert_eq!(
        home.names("out"),
        ["01 Zebra.abc", "01 Zebra.abc.bak", "02 Aardvark.abc"]
    );
    assert_eq!(home.read("out/01 Zebra.abc.bak"), SCALE);
}

#[test]
fn what_a_program_made_is_replaced_without_a_backup() {
    let home = home();
    for transpose in [0, 2] {
        for command in [
            "export scale.abc -o a.mid",
            "export scale.abc -o a.musicxml",
            "export scale.abc -o midi --format mid",
            "assign scale.abc --html a.html --csv a.csv",
        ] {
            home.line(&format!("{command} --transpose {transpose}"))
                .exits(0);
        }
    }
    assert_eq!(
        home.names(""),
        [
            "a.csv",
            "a.html",
            "a.mid",
            "a.musicxml",
            "book.abc",
            "midi",
            "scale.abc"
        ]
    );
}

#[test]
fn two_outputs_cannot_share_a_name() {
    let home = home();
    home.line("assign scale.abc --html x --csv ./x")
        .exits(2)
        .says("twice");
    assert!(!home.path("x").exists());
}

#[test]
fn a_dash_is_standard_output() {
    let home = home();
    let tune = home.line("export scale.abc --format abc -o -").exits(0);
    assert!(tune.stdout.starts_with("X:1\nT:Scale\n"), "{tune:?}");
    let sheet = home.line("assign scale.abc --csv -").exits(0);
    home.line("export book.abc --all -o -")
        .exits(2)
        .says("needs a folder");
    assert_eq!(home.names(""), ["book.abc", "scale.abc"]);
    home.line("assign scale.abc --csv a.csv").exits(0);
    assert_eq!(sheet.stdout, home.read("a.csv"));
}

#[cfg(unix)]
mod in_a_shell {
    use super::*;
    use crate::Run;
    use std::process::Command;

    fn shell(home: &Home, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args([
            "-c",
            &script.replace("plainsong", "\"$0\""),
            env!("CARGO_BIN_EXE_plainsong"),
        ]);
        command
            .current_dir(home.path(""))
            .env("HOME", home.path(""));
        command
    }

    fn run(home: &Home, script: &str) -> Run {
        Run::of(&mut shell(home, script))
    }

    #[test]
    fn a_stream_is_added_to() {
        let home = home();
        let tune = home.line("export scale.abc --format abc -o -").stdout;
        for output in ["/dev/stdout >>", "- >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"] {
            home.write("book.abc", BOOK);
            run(
                &home,
                &format!("plainsong export scale.abc --format abc -o {output} book.abc"),
            )
            .exits(0);
            assert_eq!(home.read("book.abc"), format!("{BOOK}{tune}"), "{output}");
        }
        run(
            &home,
            "(echo a; plainsong export scale.abc --format abc -o /dev/stdout; echo z) > book.abc",
        )
        .exits(0);
        assert_eq!(home.read("book.abc"), format!("a\n{tune}z\n"));
        assert_eq!(home.names(""), ["book.abc", "scale.abc"]);
    }

    #[test]
    fn the_song_is_known_through_a_redirection() {
        let home = home();
        for script in [
            "plainsong assign - --csv book.abc < book.abc",
            "plainsong export - -o book.abc < book.abc",
            "plainsong export book.abc -o - --format mid >> book.abc",
        ] {
            run(&home, script).exits(2).says("it is the song itself");
            assert_eq!(home.read("book.abc"), BOOK);
        }
        run(&home, "cat book.abc | plainsong export - -o book.abc").exits(0);
        assert_eq!(home.read("book.abc.bak"), BOOK);
    }

    #[test]
    fn a_limit_on_file_size_leaves_nothing_behind() {
        let home = home();
        home.write(
            "scale.abc",
            format!("X:1\nT:Long\nK:C\n{}", "CDEF GABc|".repeat(200)),
        );
        for output in ["new.mid", "new.musicxml", "new.wav", "book.abc"] {
            let script =
                format!("ulimit -f 1; plainsong --soundfont builtin export scale.abc -o {output}");
            run(&home, &script).exits(2).says("too large");
        }
        assert_eq!(home.names(""), ["book.abc", "scale.abc"]);
        assert_eq!(home.read("book.abc"), BOOK);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_writable_file_in_a_read_only_folder_is_written_and_backed_up_at_home() {
        use std::os::unix::{fs::PermissionsExt, process::CommandExt};
        const CAP_DAC_OVERRIDE: libc::c_ulong = 1;
        let home = home();
        home.write("shared/book.abc", BOOK);
        let allow =
            |mode| std::fs::set_permissions(home.path("shared"), PermissionsExt::from_mode(mode));
        allow(0o555).unwrap();
        let mut command = shell(
            &home,
            "! touch shared/new && plainsong export scale.abc -o shared/book.abc",
        );
        // SAFETY: one system call, which makes root obey permissions as others do.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
                Ok(())
            })
        };
        let run = Run::of(&mut command);
        allow(0o755).unwrap();
        run.exits(0)
            .says(home.path("book.abc.bak").to_str().unwrap());
        assert!(home.read("shared/book.abc").contains("T:Scale"));
        assert_eq!(home.read("book.abc.bak"), BOOK);
    }
}
