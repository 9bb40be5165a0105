//! What each command does, and when it can.

use egui::Context;

use super::App;
use super::command::{Availability, Command, CommandPalette, Commands, Switch};
use super::editor::EditorAction::{Find, GoToLine, Replace};
use super::files::{Arrival, Departure};
use super::keyboard::PortList;
use super::notice::Notice;
use super::prompt::{Answer, Prompt};

impl App {
    pub(super) fn availability(&self, command: Command) -> Availability {
        let enabled = match command {
            Command::Practice(action) => return self.practice_availability(action),
            Command::Edit(action) => action.is_enabled(&self.song.document),
            Command::PreviousTune => self.neighbouring_tune(-1).is_some(),
            Command::NextTune => self.neighbouring_tune(1).is_some(),
            Command::Recover => !self.safety.orphans.is_empty(),
            Command::ExportBook => self.song.document.tune_count() > 1,
            Command::Convert(format) => format.notation() != Some(self.song.document.notation()),
            _ => true,
        };
        let checked = match command {
            Command::Toggle(switch) => Some(self.settings.is_on(switch)),
            Command::Theme(theme) => Some(self.settings.theme == theme),
            Command::SingAlong => Some(self.singing),
            _ => None,
        };
        Availability { enabled, checked }
    }

    pub(super) fn run_command(&mut self, ctx: &Context, command: Command) {
        if !self.availability(command).enabled {
            return;
        }
        match command {
            Command::New => self.prompt = Some(Prompt::NewSong),
            Command::Open => self.ask_to_open(ctx),
            Command::OpenFolder => self.ask_to_open_folder(ctx),
            Command::Recover => self.offer_recovery(),
            Command::Save => self.save(ctx, None),
            Command::SaveAs => self.save_as(ctx, None),
            Command::Export(format) => self.ask_to_export(ctx, format),
            Command::ExportBook => self.prompt = Some(Prompt::BookFormat),
            Command::Convert(format) => self.convert(ctx, format),
            Command::Transpose(semitones) => {
                self.singing = false;
                if let Err(reason) = self.song.document.transpose(semitones) {
                    self.notice = Some(Notice::aside(reason));
                }
            }
            Command::ChooseInterval => self.prompt = Some(Prompt::transpose(&self.song.document)),
            Command::Quit => self.depart(ctx, Departure::Quit),
            Command::Edit(action) => {
                self.singing = false;
                self.editor.perform(ctx, &mut self.song.document, action);
            }
            Command::PlayPause => self.transport.play_or_pause(),
            Command::PlayFromCursor => self.transport.play_from_cursor(),
            Command::Stop => self.transport.stop(),
            Command::PreviousTune => self.arrive(self.neighbouring_tune(-1), Arrival::Show),
            Command::NextTune => self.arrive(self.neighbouring_tune(1), Arrival::Show),
            Command::Toggle(switch) => self.settings.set(switch, !self.settings.is_on(switch)),
            Command::Practice(action) => self.practise(action),
            Command::SingAlong => self.singing ^= true,
            Command::ChooseSoundFont => self.ask_for_soundfont(ctx),
            Command::ChooseKeyboard => {
                let chosen = self.settings.sound.keyboard.clone();
                self.prompt = Some(Prompt::Keyboard(PortList::new(ctx), chosen));
            }
            Command::Reconnect => {
                self.transport.player.reconnect();
                self.keyboard
                    .listen_to(ctx, self.settings.sound.keyboard.clone());
            }
            Command::FindSong => {
                self.settings.set(Switch::Browser, true);
                self.browser.focus_filter();
            }
            Command::FocusEditor => self.focus_editor(),
            Command::Theme(theme) => self.settings.theme = theme,
            Command::ShowCommands => {
                self.prompt = Some(Prompt::Commands(CommandPalette::default()))
            }
            Command::ShowShortcuts => self.prompt = Some(Prompt::Shortcuts),
        }
    }

    pub(super) fn focus_editor(&mut self) {
        self.singing = false;
        self.editor.focus();
    }

    pub(super) fn show_prompt(&mut self, ctx: &Context, commands: &mut Commands) {
        let Some(prompt) = &mut self.prompt else {
            return;
        };
        let Some(answer) = prompt.show(ctx, &self.song.name(), commands) else {
            return;
        };
        self.prompt = None;
        ctx.request_repaint();
        let takes_keyboard = matches!(
            answer,
            Answer::Run(Command::FindSong | Command::Edit(Find | Replace | GoToLine))
        );
        if self.in_text && !takes_keyboard {
            self.editor.focus();
        }
        match answer {
            Answer::Dismiss => {}
            Answer::Keyboard(port) => {
                self.keyboard.listen_to(ctx, port.clone());
                self.settings.sound.keyboard = port;
                self.focus_editor();
            }
            Answer::ExportBook(format) => self.ask_to_export_book(ctx, format),
            Answer::Reload => self.reload(),
            Answer::KeepMine => self.song.overrule_file(),
            Answer::DiscardOrphan => self.discard_orphan(),
            Answer::Run(command) => commands.queue.push(command),
            Answer::SaveThen(departure) => self.save(ctx, Some(departure)),
            Answer::DiscardThen(departure) => self.depart_unasked(ctx, departure),
            Answer::Depart(departure) => self.depart(ctx, departure),
        }
    }
}
