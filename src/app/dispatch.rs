//! What each command does, and when it can.

use egui::Context;

use super::command::{Availability, Command, CommandPalette};
use super::dialogs::port_list::PortList;
use super::dialogs::prompt::Prompt;
use super::help::Manual;
use super::help::about::About;
use super::panes::Panes;
use super::print::{Outlet, PrintDialog};
use super::score::{Stand, ZOOM_STEP, zoomed};
use crate::desktop::CrashReports;
use crate::export::Format;
use crate::library::Melody;
use crate::notation::Notation;
use crate::session::{Arrival, Departure, Notice, Session, Switch};

pub fn availability(command: Command, session: &Session, panes: &Panes) -> Availability {
    let document = session.document();
    let enabled = match command {
        Command::Practice(action) => action.is_enabled(&session.transport),
        Command::Edit(action) => action.is_enabled(document),
        Command::PreviousTune => session.neighbouring_tune(-1).is_some(),
        Command::NextTune => session.neighbouring_tune(1).is_some(),
        Command::OpenRecent => !session.settings.recent.is_empty(),
        Command::NextSong(_) => session.songs.iter().len() > 1,
        Command::Chore(chore) => session.can_do(chore),
        Command::ChooseTidying => document.notation() == Notation::Abc,
        Command::Recover => session.can_recover(),
        Command::Reload => session.song().path().is_some(),
        Command::ExportBook => document.tune_count() > 1,
        Command::Convert(Format::Numbered(dialect)) => {
            document.song().score.dialect != Some(dialect)
        }
        Command::Convert(format) => format.notation() != Some(document.notation()),
        Command::ZoomMusic(_) => panes.stand.is_some() || session.settings.is_on(Switch::Score),
        _ => true,
    };
    let checked = match command {
        Command::Practice(action) => action.is_on(&session.transport),
        Command::Toggle(switch) => Some(session.settings.is_on(switch)),
        Command::Theme(theme) => Some(session.settings.theme == theme),
        Command::Record => Some(session.is_recording()),
        Command::SingAlong => Some(panes.singing),
        _ => None,
    };
    Availability { enabled, checked }
}

/// Returns the dialog that the command opens.
pub fn run(
    ctx: &Context,
    command: Command,
    session: &mut Session,
    panes: &mut Panes,
) -> Option<Prompt> {
    if !availability(command, session, panes).enabled {
        return None;
    }
    match command {
        Command::New => return Some(Prompt::NewSong),
        Command::Open => session.ask_to_open(),
        Command::OpenRecent => return Some(Prompt::Recent(session.settings.recent.clone())),
        Command::Close => session.depart(Departure::Close(session.document().id())),
        Command::NextSong(step) => session.select_neighbour(step),
        Command::OpenFolder => session.ask_to_open_folder(),
        Command::Recover => session.offer_recovery(),
        Command::Reload => session.reload(),
        Command::Save => session.save(None),
        Command::SaveAs => session.save_as(None),
        Command::ReadAs(charset) => session.read_as(charset),
        Command::SaveAsUtf8 => session.save_as_utf8(),
        Command::Export(format) => session.ask_to_export(format),
        Command::RehearsalPack => session.ask_to_make_rehearsal_pack(),
        Command::ExportBook => return Some(Prompt::BookFormat),
        Command::Print => return Some(Prompt::Print(PrintDialog::new(session, Outlet::Printer))),
        Command::ExportPages => {
            let dialog = PrintDialog::new(session, Outlet::File(Format::Pdf));
            return Some(Prompt::Print(dialog));
        }
        Command::CopyPicture => {
            let proof = session.proof();
            session.copy_picture(&proof);
        }
        Command::Convert(format) => session.convert(format),
        Command::Transpose(semitones) => {
            panes.singing = false;
            session.transpose(None, semitones);
        }
        Command::ChooseInterval => return Some(Prompt::transpose(session.document())),
        Command::ChooseTidying => return Some(Prompt::Tidy),
        Command::Tidy(tidying) => session.tidy(tidying),
        Command::Renumber { sorted } => session.renumber(sorted),
        Command::Quit => session.depart(Departure::QUIT),
        Command::Edit(action) => {
            panes.singing = false;
            panes.editor.perform(ctx, session.document_mut(), action);
        }
        Command::PlayPause => session.transport.play_or_pause(),
        Command::PlayFromCursor => session.transport.play_from_cursor(),
        Command::Stop => session.transport.stop(),
        Command::PreviousTune => session.arrive(session.neighbouring_tune(-1), Arrival::Follow),
        Command::NextTune => session.arrive(session.neighbouring_tune(1), Arrival::Follow),
        Command::Toggle(switch) => session
            .settings
            .set(switch, !session.settings.is_on(switch)),
        Command::Practice(action) => session.practise(action),
        Command::SingAlong => panes.singing ^= true,
        Command::Stand => match panes.stand.take() {
            Some(stand) => stand.close(ctx),
            None => panes.stand = Some(Stand::open(ctx)),
        },
        Command::ZoomMusic(steps) => {
            let look = &mut session.settings.score;
            let zoom = if panes.stand.is_some() {
                &mut look.stand_zoom
            } else {
                &mut look.zoom
            };
            *zoom = if steps == 0 {
                1.0
            } else {
                zoomed(*zoom, ZOOM_STEP.powi(steps))
            };
        }
        Command::ChooseSoundFont => session.ask_for_soundfont(),
        Command::ChooseKeyboard => {
            let chosen = session.settings.sound.keyboard.clone();
            return Some(Prompt::Keyboard(PortList::new(ctx), chosen));
        }
        Command::Record => session.record(),
        Command::Reconnect => session.reconnect(),
        Command::FindSong | Command::FindMelody => {
            session.settings.set(Switch::Browser, true);
            panes.browser.search.focus(command == Command::FindMelody);
        }
        Command::FindAlike => {
            session.settings.set(Switch::Browser, true);
            let melody = Melody::all_of(session.document().song()).into_iter().next();
            panes
                .browser
                .search
                .seek_like(&session.song().title(), melody.unwrap_or_default());
        }
        Command::Chore(chore) => session.do_here(chore),
        Command::FocusEditor => panes.focus_editor(),
        Command::Theme(theme) => session.settings.theme = theme,
        Command::ShowCommands => return Some(Prompt::Commands(CommandPalette::default())),
        Command::ShowShortcuts => return Some(Prompt::Shortcuts),
        Command::ShowManual => {
            return Some(Prompt::Manual(Manual::about(session.document().notation())));
        }
        Command::ShowAbout => return Some(Prompt::About(About::default())),
        Command::OpenCrashReport => {
            if open::that_detached(CrashReports::usual().latest()).is_err() {
                session.tell(Notice::aside("No program would open the report"));
            }
        }
    }
    None
}
