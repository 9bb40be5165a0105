//! What menus and shortcuts can ask of the editor.

use egui::{Button, Context, Ui, ViewportCommand};

use super::identity::editor_id;
use super::remark::Remark;
use super::view::viewport::Reveal;
use super::widget::Editor;
use crate::app::command::EditorAction;
use crate::document::Document;
use crate::document::motion::Motion;

impl Editor {
    pub fn perform(&mut self, ctx: &Context, document: &mut Document, action: EditorAction) {
        if !action.is_enabled(document) {
            return;
        }
        let before = (document.revision(), document.selection(), self.font_change);
        match action {
            EditorAction::Undo => document.undo(),
            EditorAction::Redo => document.redo(),
            EditorAction::Copy => copy(ctx, document),
            EditorAction::Cut => {
                copy(ctx, document);
                document.erase(Motion::Left);
            }
            EditorAction::Paste => {
                ctx.memory_mut(|memory| memory.request_focus(editor_id()));
                ctx.send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            EditorAction::SelectAll => return document.select_all(),
            EditorAction::Find => self.find.open(document, false),
            EditorAction::Replace => self.find.open(document, true),
            EditorAction::FindNext => self.find.step(document, true),
            EditorAction::FindPrevious => self.find.step(document, false),
            EditorAction::GoToLine => self.go_to_line.open(),
            EditorAction::ToggleComment => document.toggle_comment(),
            EditorAction::Complete => {
                self.completer.list_all(document);
                self.focus();
            }
            EditorAction::NextProblem => {
                document.select_next_problem();
                self.remark = Some(Remark::on_problem(ctx, document));
            }
            EditorAction::FixProblem => self.fix_problem(document),
            EditorAction::LargerText => self.set_font_size(self.font_size() + 1.0),
            EditorAction::SmallerText => self.set_font_size(self.font_size() - 1.0),
            EditorAction::NormalText => self.font_change = 0.0,
        }
        if before != (document.revision(), document.selection(), self.font_change) {
            self.viewport.reveal = Some(Reveal::Jump(document.cursor()));
        }
        ctx.request_repaint();
    }

    fn fix_problem(&mut self, document: &mut Document) {
        self.remark = Some(match document.fix_at_cursor() {
            Some((label, edit)) => {
                document.apply([edit]);
                Remark::fixed(document, &label)
            }
            None => Remark::no_fix(document),
        });
    }

    pub(super) fn context_menu(&mut self, ui: &mut Ui, document: &mut Document) {
        use EditorAction::{Copy, Cut, FixProblem, Paste, Redo, SelectAll, ToggleComment, Undo};
        let fix = document.fix_at_cursor();
        let fix = fix.as_ref().map(|(label, _)| (FixProblem, label.as_str()));
        let groups: [&[_]; 4] = [
            fix.as_slice(),
            &[(Undo, "Undo"), (Redo, "Redo")],
            &[
                (Cut, "Cut"),
                (Copy, "Copy"),
                (Paste, "Paste"),
                (SelectAll, "Select All"),
            ],
            &[(ToggleComment, "Comment or Uncomment")],
        ];
        for (index, group) in groups.iter().filter(|it| !it.is_empty()).enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &(action, label) in *group {
                if ui
                    .add_enabled(action.is_enabled(document), Button::new(label))
                    .clicked()
                {
                    self.perform(ui.ctx(), document, action);
                    self.focus();
                    ui.close();
                }
            }
        }
    }
}

fn copy(ctx: &Context, document: &Document) {
    ctx.copy_text(
        document
            .text()
            .slice(document.selection().range())
            .into_owned(),
    );
}
