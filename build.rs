//! Turns each `src/notation/*/grammar.js` into a parser, and compiles them. Gives a Windows program its icon.

use std::{env, error::Error, fs, io, path::PathBuf};
use tree_sitter_generate::{
    OptLevel, PARSER_HEADER, generate_parser_for_grammar, load_grammar_file,
};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::create_dir_all(out.join("tree_sitter"))?;
    fs::write(out.join("tree_sitter/parser.h"), PARSER_HEADER)?;

    let mut compiler = cc::Build::new();
    compiler.include(&out).std("c11").warnings(false);
    // A lexer looks each character up in a short list. Unrolled, the search becomes a jump.
    compiler.flag_if_supported("--param=max-completely-peel-times=64");
    for notation in notations()? {
        let grammar = format!("src/notation/{notation}/grammar.js");
        println!("cargo::rerun-if-changed={grammar}");
        let json = load_grammar_file(&env::current_dir()?.join(grammar), Some("native"))?;
        let (_, parser) = generate_parser_for_grammar(
            &json,
            Some((0, 1, 0)),
            OptLevel::default(),
            &mut Vec::new(),
        )?;
        let source = out.join(format!("{notation}.c"));
        fs::write(&source, parser)?;
        compiler.file(source);
    }
    compiler.compile("grammars");
    // A new notation shows as a change to their table. To watch the whole folder would slow every build.
    for shared in ["mod.rs", "tokens.js", "chords/signs.js"] {
        println!("cargo::rerun-if-changed=src/notation/{shared}");
    }

    // The songs are built in, and cargo does not notice a new one by itself.
    println!("cargo::rerun-if-changed=songs");

    if env::var_os("CARGO_CFG_WINDOWS").is_some() {
        describe_to_windows()?;
    }
    Ok(())
}

/// The icon, name and version that Explorer shows.
fn describe_to_windows() -> io::Result<()> {
    const ICON: &str = "packaging/windows/plainsong.ico";
    println!("cargo::rerun-if-changed={ICON}");
    winresource::WindowsResource::new()
        .set_icon(ICON)
        .set("ProductName", "Plainsong")
        .set("FileDescription", "Plainsong")
        .compile()
}

/// The folders that have a grammar, in a fixed order.
fn notations() -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir("src/notation")? {
        let entry = entry?;
        if entry.path().join("grammar.js").is_file() {
            names.push(entry.file_name().to_string_lossy().into_owned());
        }
    }
    names.sort();
    Ok(names)
}
