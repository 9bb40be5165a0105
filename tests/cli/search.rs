use serde_json::json;

use crate::{BOOK, Home, SCALE};

#[test]
fn tunes_are_found_by_words_and_by_melody() {
    let home = Home::new();
    home.write("book.abc", BOOK);
    home.write("scale.abc", SCALE);
    let found = home.line("search ardvark . --json").exits(0).json_lines();
    assert_eq!(
        found,
        [json!({"path": "./book.abc", "index": 2, "title": "Aardvark"})]
    );
    let found = home.line("search FGA_Bc . --melody").exits(0).stdout;
    assert_eq!(found, "./scale.abc:1: Scale (No. 1 · D major · 4/4)\n");
    let nothing = home.line("search walrus .").exits(0);
    nothing.says("no tune matches");
    assert_eq!(nothing.stdout, "");
}

#[test]
fn a_search_that_cannot_be_made_says_why() {
    let home = Home::new();
    home.line("search G . --melody")
        .exits(2)
        .says("three notes");
    home.line("search air nowhere")
        .exits(2)
        .says("not a folder");
}
