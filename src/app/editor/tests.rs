use egui::{Event, ImeEvent, Key, Modifiers, OutputCommand, PointerButton, Pos2, Role};
use egui::{Ui, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::view::metrics::{Metrics, PADDING};
use super::*;
use crate::app::command::EditorAction;
use crate::app::testing::harness;
use crate::document::Document;
use crate::notation::Notation;
use crate::source::Span;

const TUNE: &str = "X:1\nT:Morning song\nM:4/4\nL:1/4\nK:D\nDEFG|A2 [df]2|\n";

struct Bench {
    editor: Editor,
    document: Document,
    sounding: Vec<Span>,
    typed: Option<usize>,
    /// Where the first character is, before any scrolling.
    origin: Pos2,
    cell: Vec2,
}

type Window = Harness<'static, Bench>;

fn open(text: &str) -> Window {
    let mut bench = Bench {
        editor: Editor::default(),
        document: Document::new(text, Notation::Abc),
        sounding: Vec::new(),
        typed: None,
        origin: Pos2::ZERO,
        cell: Vec2::ZERO,
    };
    bench.editor.focus();
    bench.document.finish_checking();
    let show = |ui: &mut Ui, bench: &mut Bench| {
        let problems = egui::Panel::bottom("problems").exact_size(80.0);
        problems.show(ui, |ui| {
            problems::show(ui, &mut bench.document, &mut bench.editor)
        });
        let metrics = Metrics::new(ui, bench.editor.font_size());
        bench.origin =
            ui.cursor().min + vec2(metrics.gutter_width(bench.document.text()), 0.0) + PADDING;
        bench.cell = metrics.cell;
        let marks = Marks {
            sounding: &bench.sounding,
            soft: &[],
            follow: true,
        };
        bench.typed = bench
            .editor
            .show(ui, &mut bench.document, marks)
            .typed
            .or(bench.typed);
    };
    let mut window = harness(vec2(640.0, 400.0), bench, show);
    window.run();
    window
}

fn text(window: &Window) -> String {
    window.state().document.text().to_string()
}

fn selected(window: &Window) -> String {
    let document = &window.state().document;
    document
        .text()
        .slice(document.selection().range())
        .into_owned()
}

fn send(window: &mut Window, event: Event) {
    window.event(event);
    window.run();
}

fn write(window: &mut Window, text: &str) {
    send(window, Event::Text(text.to_owned()));
}

fn press(window: &mut Window, modifiers: Modifiers, keys: &[Key]) {
    keys.iter()
        .for_each(|&key| window.key_press_modifiers(modifiers, key));
    window.run();
}

fn perform(window: &mut Window, action: EditorAction) {
    let ctx = window.ctx.clone();
    let Bench {
        editor, document, ..
    } = window.state_mut();
    editor.perform(&ctx, document, action);
    window.run();
}

/// A point in the left half of a character.
fn point(window: &Window, line: usize, column: usize) -> Pos2 {
    let Bench {
        origin,
        cell,
        editor,
        ..
    } = window.state();
    *origin + vec2(column as f32 + 0.3, line as f32 + 0.5) * *cell - editor.viewport.offset
}

fn button(window: &mut Window, pos: Pos2, pressed: bool) {
    window.event(Event::PointerMoved(pos));
    window.event(Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    });
    window.step();
}

fn click(window: &mut Window, pos: Pos2) {
    button(window, pos, true);
    button(window, pos, false);
}

fn rest_pointer(window: &mut Window, line: usize, column: usize) {
    window.event(Event::PointerMoved(point(window, line, column)));
    window.run_steps(60);
}

fn value(window: &Window) -> String {
    window
        .get_by_role_and_label(Role::MultilineTextInput, "Song text")
        .value()
        .unwrap()
}

#[test]
fn typing_edits_the_text_and_is_reported_but_pasting_is_not() {
    let mut window = open("K:C\r\n  AB");
    press(&mut window, Modifiers::COMMAND, &[Key::End]);
    press(&mut window, Modifiers::NONE, &[Key::Enter]);
    send(&mut window, Event::Paste("c\nd".to_owned()));
    assert_eq!(window.state().typed, None);
    write(&mut window, "e");
    assert_eq!(value(&window), "K:C\r\n  AB\r\n  c\r\nde");
    assert_eq!(window.state().typed, Some(18));
    press(&mut window, Modifiers::COMMAND, &[Key::Z, Key::Z, Key::Y]);
    assert_eq!(text(&window), "K:C\r\n  AB\r\n  c\r\nd");
}

#[test]
fn the_cursor_keeps_its_column_across_a_short_line_and_cut_takes_the_selection() {
    let mut window = open("abcd\na\nabcd");
    press(&mut window, Modifiers::NONE, &[Key::End, Key::ArrowLeft]);
    press(
        &mut window,
        Modifiers::SHIFT,
        &[Key::ArrowDown, Key::ArrowDown],
    );
    window.event(Event::Cut);
    window.step();
    assert!(
        window
            .output()
            .platform_output
            .commands
            .contains(&OutputCommand::CopyText("d\na\nabc".to_owned()))
    );
    assert_eq!(text(&window), "abcd");
}

#[test]
fn an_input_method_changes_the_text_only_when_it_commits() {
    let mut window = open("T:");
    press(&mut window, Modifiers::NONE, &[Key::End]);
    send(
        &mut window,
        Event::Ime(ImeEvent::Preedit {
            text: "e".to_owned(),
            active_range_chars: None,
        }),
    );
    press(&mut window, Modifiers::NONE, &[Key::Backspace]);
    assert_eq!(text(&window), "T:");
    assert!(window.output().platform_output.ime.is_some());
    send(&mut window, Event::Ime(ImeEvent::Commit("é".to_owned())));
    assert_eq!(text(&window), "T:é");
}

#[test]
fn leaving_the_window_ends_a_composition() {
    let mut window = open("T:a");
    press(&mut window, Modifiers::NONE, &[Key::End]);
    let preedit = ImeEvent::Preedit {
        text: "e".to_owned(),
        active_range_chars: None,
    };
    send(&mut window, Event::Ime(preedit));
    send(&mut window, Event::WindowFocused(false));
    send(&mut window, Event::WindowFocused(true));
    press(&mut window, Modifiers::NONE, &[Key::Backspace]);
    assert_eq!(text(&window), "T:");
}

#[test]
fn a_screen_reader_selects_text() {
    use egui::accesskit::{Action, ActionData, ActionRequest, TextPosition, TextSelection, TreeId};
    let mut window = open("X:1\nT:Píseň ranní\nK:C\n");
    let second_line = |character_index| TextPosition {
        node: identity::editor_id()
            .with(1_usize)
            .with(0_usize)
            .accesskit_id(),
        character_index,
    };
    let (anchor, focus) = (second_line(7), second_line(2));
    let request = ActionRequest {
        action: Action::SetTextSelection,
        target_tree: TreeId::ROOT,
        target_node: identity::editor_id().accesskit_id(),
        data: Some(ActionData::SetTextSelection(TextSelection {
            anchor,
            focus,
        })),
    };
    send(&mut window, Event::AccessKitActionRequest(request));
    assert_eq!(selected(&window), "Píseň");
    assert_eq!(window.state().document.cursor(), "X:1\nT:".len());
}

#[test]
fn clicks_select_a_place_a_word_and_a_line() {
    let mut window = open(TUNE);
    let place = point(&window, 1, 4);
    for expected in ["", "Morning", "T:Morning song\n"] {
        click(&mut window, place);
        assert_eq!(selected(&window), expected);
    }
}

#[test]
fn a_drag_past_the_edge_scrolls_and_selects() {
    let mut window = open(&"% line\n".repeat(200));
    let start = point(&window, 1, 2);
    button(&mut window, start, true);
    window.event(Event::PointerMoved(start + vec2(0.0, 350.0)));
    window.run_steps(40);
    let selection = window.state().document.selection();
    assert_eq!(selection.anchor, 9);
    assert!(window.state().document.text().line_of(selection.head) > 30);
}

#[test]
fn hovering_a_note_says_what_it_is_until_a_key_is_pressed() {
    let mut window = open(TUNE);
    rest_pointer(&mut window, 5, 9);
    window.get_by_label_contains("5, half note");
    window.get_by_label("Bar 2, beat 3");
    press(&mut window, Modifiers::NONE, &[Key::End]);
    assert!(window.query_by_label("Bar 2, beat 3").is_none());
}

#[test]
fn hovering_a_squiggle_explains_it_and_a_click_fixes_it() {
    let mut window = open(&TUNE.replace("DEFG", "DE\u{a0}FG"));
    let problem = window
        .state()
        .document
        .problems()
        .next()
        .unwrap()
        .diagnostic
        .clone();
    rest_pointer(&mut window, 5, 2);
    assert_eq!(
        window.query_all_by_label(&problem.message).count(),
        2,
        "in the list and in the tooltip"
    );
    let label = problem.fix.unwrap().label;
    window.get_all_by_label(&label).last().unwrap().click();
    window.run_steps(5);
    assert_eq!(text(&window), TUNE.replace("DEFG", "DE FG"));
}

#[test]
fn the_problem_list_jumps_into_another_tune() {
    let mut window = open(&format!(
        "{}\n{}",
        String::from_iter((2..32).map(|it| TUNE.replace("X:1", &format!("X:{it}")) + "\n")),
        TUNE.replace("EF", "E§F")
    ));
    window.get_by_label_contains("Line 217").click();
    window.run();
    assert_eq!(
        (
            selected(&window).as_str(),
            window.state().document.current_tune()
        ),
        ("§", 30)
    );
    assert!((0.0..320.0).contains(&point(&window, 216, 0).y));
}

#[test]
fn find_steps_round_and_replace_all_is_one_step() {
    let mut window = open("% la La\n% la");
    perform(&mut window, EditorAction::Replace);
    write(&mut window, "la");
    window.get_by_label("1 of 2 in this tune");
    window.get_by_label("Match case").click();
    window.run();
    window.get_by_label("1 of 3 in this tune");
    perform(&mut window, EditorAction::Replace);
    press(&mut window, Modifiers::SHIFT, &[Key::Enter]);
    window.get_by_label("3 of 3 in this tune");
    window.get_by_label("Match case").click();
    window.run();
    window
        .get_by_role_and_label(Role::TextInput, "Replace with")
        .click();
    window.run();
    write(&mut window, "lala");
    window.get_by_label("Replace All").click();
    window.run();
    window.get_by_label("2 replaced in this tune");
    assert_eq!(text(&window), "% lala La\n% lala");
    perform(&mut window, EditorAction::Find);
    press(&mut window, Modifiers::NONE, &[Key::Escape]);
    press(&mut window, Modifiers::COMMAND, &[Key::Z]);
    assert_eq!(text(&window), "% la La\n% la");
}

#[test]
fn go_to_line_returns_to_the_text() {
    let mut window = open("a\nb\nc");
    perform(&mut window, EditorAction::GoToLine);
    write(&mut window, "2");
    press(&mut window, Modifiers::NONE, &[Key::Enter]);
    write(&mut window, "!");
    assert_eq!(text(&window), "a\n!b\nc");
}

#[test]
fn a_completion_is_taken_by_tab_but_not_by_a_plain_enter() {
    for (key, expected) in [(Key::Tab, "K:C\n!fermata!"), (Key::Enter, "K:C\n!ferm\n")] {
        let mut window = open("K:C\n");
        press(&mut window, Modifiers::COMMAND, &[Key::End]);
        write(&mut window, "!ferm");
        window.get_by_label_contains("fermata");
        press(&mut window, Modifiers::NONE, &[key]);
        assert_eq!(text(&window), expected);
    }
}

#[test]
fn the_view_follows_the_music_once_the_user_is_still() {
    let song = format!("K:C\n{}", "CDEF GABc|\n".repeat(100));
    let mut window = open(&song);
    window.state_mut().sounding = vec![Span::new(song.len() - 3, song.len() - 2)];
    window.run_steps(10);
    assert_eq!(window.state().editor.viewport.offset.y, 0.0);
    window.run_steps(200);
    assert!((0.0..320.0).contains(&point(&window, 100, 0).y));
}

#[test]
fn only_the_end_of_a_huge_line_is_laid_out_when_typing_there() {
    let mut window = open(&format!("%{}", "ab ".repeat(3_500_000)));
    press(&mut window, Modifiers::NONE, &[Key::End]);
    write(&mut window, "end");
    let shown = value(&window);
    assert!(
        shown.ends_with("ab end") && shown.len() < 100,
        "{} bytes",
        shown.len()
    );
}

#[test]
fn a_tune_that_starts_low_in_the_view_is_brought_to_the_top() {
    let book = format!("{TUNE}\n").repeat(6);
    let mut window = open(&book);
    window.state_mut().editor.reveal_tune(TUNE.len() + 1);
    window.run();
    let bench = window.state();
    assert_eq!((bench.editor.viewport.offset.y / bench.cell.y).round(), 6.0);
}
