//! The menus.

use egui::text::LayoutJob;
use egui::{
    Button, Color32, Context, FocusDirection, Id, Key, MenuBar, Modifiers, Popup, RichText, Stroke,
    TextFormat, TextStyle, Ui, Vec2,
};

use super::keys::{as_press, is_stroke};
use super::list::Command;
use super::queue::Commands;
use super::table::{MENUS, Menu};
use crate::app::kit::icons;
use crate::app::kit::theme::Palette;

const MENU_WIDTH: f32 = 250.0;

/// How the keyboard came into the menus.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// What had the keyboard, and gets it back.
    from: Option<Id>,
    /// Whether the open menu's first item has yet to take the keyboard.
    entering: bool,
}

/// Draw it before all that reads keys: it takes those that are pressed while a menu is open.
pub fn menu_bar(ui: &mut Ui, commands: &mut Commands) {
    let (ctx, id) = (&ui.ctx().clone(), Id::unique("menus"));
    let open_menu = || (0..MENUS.len()).find(|index| Popup::is_id_open(ctx, id.with(index)));
    let mut visit: Visit = ctx.data(|data| data.get_temp(id)).unwrap_or_default();
    let was_open = open_menu();
    if was_open.is_none() {
        visit = Visit {
            from: ctx.memory(|memory| memory.focused()),
            entering: false,
        };
    }
    let asked = menu_asked_for(ctx, was_open);
    if let Some(index) = asked {
        Popup::open_id(ctx, id.with(index));
        ctx.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        visit.entering = true;
    }
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.spacing_mut().item_spacing.x = 0.0;
        for (index, menu) in MENUS.iter().enumerate() {
            let open = open_menu();
            let button = ui.add(Button::new(title(ui, menu)).selected(open == Some(index)));
            let moved = ui.input(|input| input.pointer.delta() != Vec2::ZERO);
            if open.is_some_and(|open| open != index)
                && button.hovered()
                && moved
                && !button.clicked()
            {
                Popup::open_id(ctx, id.with(index));
            }
            Popup::menu(&button).id(id.with(index)).show(|ui| {
                if !ui.is_sizing_pass() && std::mem::take(&mut visit.entering) {
                    focus_next_control(ctx);
                }
                items(ui, menu, commands);
            });
        }
    });
    if was_open.or(asked).is_some() {
        let dismissed = was_open.is_some() && ctx.input(|input| input.key_pressed(Key::F10));
        if dismissed || !commands.queue.is_empty() {
            Popup::close_all(ctx);
        }
        ctx.input_mut(|input| input.events.retain(|event| !is_stroke(event)));
        if let Some(from) = visit.from.filter(|_| open_menu().is_none()) {
            ctx.memory_mut(|memory| memory.request_focus(from));
        }
    }
    ctx.data_mut(|data| data.insert_temp(id, visit));
}

/// Its place in the bar.
pub fn menu_opened_by(key: Key, modifiers: Modifiers) -> Option<usize> {
    if key == Key::F10 && modifiers.is_none() {
        return Some(0);
    }
    let opens = |menu: &Menu| menu.letter == key && modifiers == Modifiers::ALT;
    MENUS.iter().position(opens)
}

fn menu_asked_for(ctx: &Context, open: Option<usize>) -> Option<usize> {
    if ctx.memory(|memory| memory.top_modal_layer().is_some()) {
        return None;
    }
    let option_types = ctx.os().is_mac();
    let choose = |(key, modifiers): (Key, Modifiers)| match (key, open) {
        (Key::ArrowRight, Some(open)) => Some((open + 1) % MENUS.len()),
        (Key::ArrowLeft, Some(open)) => Some((open + MENUS.len() - 1) % MENUS.len()),
        _ if modifiers.alt && option_types => None,
        _ => menu_opened_by(key, modifiers),
    };
    ctx.input(|input| input.events.iter().filter_map(as_press).find_map(choose))
}

fn focus_next_control(ctx: &Context) {
    ctx.memory_mut(|memory| {
        memory.stop_text_input();
        memory.move_focus(FocusDirection::Next);
    });
}

/// While Alt is held, the letter that opens the menu is underlined.
fn title(ui: &Ui, menu: &Menu) -> LayoutJob {
    let plain = TextFormat::simple(TextStyle::Button.resolve(ui.style()), Color32::PLACEHOLDER);
    let mut marked = plain.clone();
    if ui.input(|input| input.modifiers.alt) && !ui.ctx().os().is_mac() {
        marked.underline = Stroke::new(1.0, Palette::of(ui).text);
    }
    let at = menu.title.to_uppercase().find(menu.letter.name());
    let (before, rest) = menu.title.split_at(at.unwrap_or(0));
    let mut job = LayoutJob::default();
    job.append(before, 0.0, plain.clone());
    job.append(&rest[..1], 0.0, marked);
    job.append(&rest[1..], 0.0, plain);
    job
}

/// The items of the menu that holds `command`.
pub fn menu_of(ui: &mut Ui, command: Command, commands: &mut Commands) {
    let holds_it = |menu: &&Menu| menu.entries().any(|entry| entry.command == command);
    if let Some(menu) = MENUS.iter().find(holds_it) {
        items(ui, menu, commands);
    }
}

fn items(ui: &mut Ui, menu: &Menu, commands: &mut Commands) {
    ui.set_min_width(MENU_WIDTH);
    for (index, group) in menu.groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for entry in *group {
            menu_item(ui, entry.command, commands);
        }
    }
}

pub fn menu_item(ui: &mut Ui, command: Command, commands: &mut Commands) {
    let availability = commands.availability(command);
    let shortcut = command.shortcut_text(ui.ctx());
    let label = command.label();
    if ui
        .add_enabled_ui(availability.enabled, |ui| {
            choice(ui, label, &shortcut, availability.checked)
        })
        .inner
    {
        commands.queue.push(command);
    }
}

/// A row of a menu, with room for a tick. Returns whether it was clicked.
pub fn choice(ui: &mut Ui, label: &str, shortcut: &str, checked: Option<bool>) -> bool {
    let tick = match checked {
        Some(true) => Palette::of(ui).accent,
        _ => Color32::TRANSPARENT,
    };
    let tick = RichText::new(icons::CHECK).color(tick);
    let response = ui.add(Button::new((tick, label)).shortcut_text(shortcut));
    response.widget_info(|| match checked {
        Some(on) => egui::WidgetInfo::selected(egui::Role::CheckBox, ui.is_enabled(), on, label),
        None => egui::WidgetInfo::labeled(egui::Role::Button, ui.is_enabled(), label),
    });
    response.clicked()
}
