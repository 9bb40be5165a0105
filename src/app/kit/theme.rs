//! Every colour, size and font of the window, by name.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow,
    Stroke, Style, TextStyle, Theme, Ui, vec2,
};

use crate::page::{Face, Font};

/// Sizes, in points.
pub mod size {
    pub const TEXT: f32 = 13.0;
    pub const SMALL_TEXT: f32 = 11.0;
    pub const HEADING: f32 = 16.0;
    pub const EDITOR_TEXT: f32 = crate::session::Layout::NORMAL_TEXT;
    pub const ICON: f32 = 17.0;
    pub const ICON_BUTTON: f32 = 28.0;
    /// The height of a row in a list.
    pub const ROW: f32 = 26.0;
    /// The space between neighbours, and between a pane's edge and its content.
    pub const GAP: f32 = 8.0;
    pub const RADIUS: u8 = 5;
}

/// The colours of one theme.
pub struct Palette {
    /// Behind the text and the roll.
    pub surface: Color32,
    /// Behind the bars and the browser.
    pub panel: Color32,
    /// Behind menus, tooltips and dialogs.
    pub raised: Color32,
    /// A button at rest.
    pub control: Color32,
    /// A row or button under the pointer.
    pub hover: Color32,
    pub border: Color32,
    pub shadow: Color32,
    pub text: Color32,
    pub text_weak: Color32,
    pub accent: Color32,
    /// Text on a fill of `accent`.
    pub on_accent: Color32,
    pub selection: Color32,
    pub current_line: Color32,
    /// Line numbers.
    pub gutter: Color32,
    /// Behind the text of a note that is sounding.
    pub sounding: Color32,
    /// Behind text that is pointed out quietly, such as a search match.
    pub soft_mark: Color32,
    pub error: Color32,
    pub warning: Color32,
    pub hint: Color32,
    pub syntax: SyntaxColors,
    pub roll: RollColors,
    voices: [Color32; 8],
}

pub struct SyntaxColors {
    pub note: Color32,
    pub rest: Color32,
    pub bar: Color32,
    pub chord: Color32,
    pub lyric: Color32,
    pub field: Color32,
    pub value: Color32,
    pub keyword: Color32,
    pub decoration: Color32,
    pub number: Color32,
    pub comment: Color32,
}

pub struct RollColors {
    pub white_key: Color32,
    pub black_key: Color32,
    pub key_label: Color32,
    /// The row of a black key; a white key's row is `Palette::surface`.
    pub black_row: Color32,
    pub beat_line: Color32,
    pub bar_line: Color32,
    pub ruler: Color32,
    pub playhead: Color32,
    /// A translucent wash over a looped range.
    pub loop_range: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

static LIGHT: Palette = Palette {
    surface: rgb(0xfffefb),
    panel: rgb(0xf4f2ec),
    raised: rgb(0xffffff),
    control: rgb(0xe9e6de),
    hover: rgb(0xe2dfd5),
    border: rgb(0xdcd8cd),
    shadow: Color32::from_black_alpha(36),
    text: rgb(0x26282c),
    text_weak: rgb(0x66686d),
    accent: rgb(0x0c7268),
    on_accent: rgb(0xffffff),
    selection: rgb(0xcbe6e0),
    current_line: rgb(0xf7f5ee),
    gutter: rgb(0x99968d),
    sounding: rgb(0xffdf8a),
    soft_mark: rgb(0xebe7d9),
    error: rgb(0xc22f2f),
    warning: rgb(0x9a6200),
    hint: rgb(0x2f6cb8),
    syntax: SyntaxColors {
        note: rgb(0x26282c),
        rest: rgb(0x73757b),
        bar: rgb(0x0c7268),
        chord: rgb(0xa8500f),
        lyric: rgb(0x44742a),
        field: rgb(0x7848b0),
        value: rgb(0x265d9e),
        keyword: rgb(0xb0326a),
        decoration: rgb(0x9b3f96),
        number: rgb(0x265d9e),
        comment: rgb(0x76746c),
    },
    roll: RollColors {
        white_key: rgb(0xffffff),
        black_key: rgb(0x3b3d42),
        key_label: rgb(0x66686d),
        black_row: rgb(0xf6f4ee),
        beat_line: rgb(0xedeae1),
        bar_line: rgb(0xd2cec2),
        ruler: rgb(0xf4f2ec),
        playhead: rgb(0xd9531e),
        loop_range: Color32::from_rgba_premultiplied(1, 13, 12, 28),
    },
    voices: [
        rgb(0x1c9486),
        rgb(0xd98324),
        rgb(0x4a7fd1),
        rgb(0xc9528a),
        rgb(0x6f9f34),
        rgb(0x8d66cc),
        rgb(0xcc5a48),
        rgb(0x6c8494),
    ],
};

static DARK: Palette = Palette {
    surface: rgb(0x16181c),
    panel: rgb(0x1d2025),
    raised: rgb(0x262a31),
    control: rgb(0x2f343c),
    hover: rgb(0x363c45),
    border: rgb(0x31353d),
    shadow: Color32::from_black_alpha(110),
    text: rgb(0xe4e3df),
    text_weak: rgb(0x9b9fa7),
    accent: rgb(0x56c7b6),
    on_accent: rgb(0x0b1f1c),
    selection: rgb(0x224a48),
    current_line: rgb(0x1c1f24),
    gutter: rgb(0x626771),
    sounding: rgb(0x6a5316),
    soft_mark: rgb(0x30353d),
    error: rgb(0xf47c74),
    warning: rgb(0xe8b750),
    hint: rgb(0x7cb2f2),
    syntax: SyntaxColors {
        note: rgb(0xe4e3df),
        rest: rgb(0x8f949d),
        bar: rgb(0x56c7b6),
        chord: rgb(0xeea768),
        lyric: rgb(0xa8cf87),
        field: rgb(0xbc9df0),
        value: rgb(0x8cbcf2),
        keyword: rgb(0xf08fb4),
        decoration: rgb(0xdc9bd8),
        number: rgb(0x8cbcf2),
        comment: rgb(0x82878f),
    },
    roll: RollColors {
        white_key: rgb(0xc9cacc),
        black_key: rgb(0x22252a),
        key_label: rgb(0x44474d),
        black_row: rgb(0x121417),
        beat_line: rgb(0x202329),
        bar_line: rgb(0x373c45),
        ruler: rgb(0x1d2025),
        playhead: rgb(0xff9a5c),
        loop_range: Color32::from_rgba_premultiplied(9, 22, 20, 28),
    },
    voices: [
        rgb(0x4cc2b0),
        rgb(0xeea95a),
        rgb(0x74a7f0),
        rgb(0xe885b2),
        rgb(0x9cc868),
        rgb(0xb196ec),
        rgb(0xee8674),
        rgb(0x94abba),
    ],
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        Self::for_theme(Theme::from_dark_mode(ui.visuals().dark_mode))
    }

    pub fn for_theme(theme: Theme) -> &'static Self {
        match theme {
            Theme::Dark => &DARK,
            Theme::Light => &LIGHT,
        }
    }

    pub fn voice(&self, index: usize) -> Color32 {
        self.voices[index % self.voices.len()]
    }
}

const STRONG: &str = "Inter SemiBold";

/// The interface font in its heavier weight.
pub fn strong_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG.into()))
}

/// Sets up the fonts and both themes. The fonts are there from the next frame on.
pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    for theme in [Theme::Light, Theme::Dark] {
        ctx.style_mut_of(theme, |style| {
            set_sizes(style);
            set_colors(style, Palette::for_theme(theme));
        });
    }
}

fn fonts() -> FontDefinitions {
    const TEXT: &str = "Inter";
    const MONO: &str = "JetBrains Mono";
    const ICONS: &str = "Phosphor";
    const SERIF: &str = "Libertinus Serif";
    let files: [(&str, &'static [u8]); 5] = [
        (
            TEXT,
            include_bytes!("../../../assets/fonts/Inter-Regular.otf"),
        ),
        (
            STRONG,
            include_bytes!("../../../assets/fonts/Inter-SemiBold.otf"),
        ),
        (
            MONO,
            include_bytes!("../../../assets/fonts/JetBrainsMono-Regular.ttf"),
        ),
        (ICONS, include_bytes!("../../../assets/fonts/Phosphor.ttf")),
        (SERIF, Font::text(Face::Regular).file),
    ];
    let mut fonts = FontDefinitions::default();
    for (name, bytes) in files {
        fonts
            .font_data
            .insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    for (family, first) in [
        (FontFamily::Proportional, TEXT),
        (FontFamily::Monospace, MONO),
        (FontFamily::Name(STRONG.into()), STRONG),
    ] {
        let fallbacks = fonts.families.entry(family).or_default();
        // The interface's font lacks ♯ and ♭, and only the page's has ♮ and ♩.
        fallbacks.splice(0..0, [first.into(), ICONS.into(), MONO.into()]);
        fallbacks.push(SERIF.into());
    }
    fonts
}

fn set_sizes(style: &mut Style) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(size::SMALL_TEXT)),
        (TextStyle::Body, FontId::proportional(size::TEXT)),
        (TextStyle::Button, FontId::proportional(size::TEXT)),
        (TextStyle::Heading, strong_font(size::HEADING)),
        (TextStyle::Monospace, FontId::monospace(size::EDITOR_TEXT)),
    ]
    .into();
    style.spacing.item_spacing = vec2(size::GAP, 4.0);
    style.spacing.button_padding = vec2(size::GAP, 4.0);
    style.spacing.interact_size.y = 24.0;
    style.spacing.menu_margin = Margin::same(6);
    style.spacing.slider_rail_height = 4.0;
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;
}

fn set_colors(style: &mut Style, palette: &Palette) {
    let visuals = &mut style.visuals;
    let border = Stroke::new(1.0, palette.border);
    let shadow = Shadow {
        offset: [0, 4],
        blur: 16,
        spread: 0,
        color: palette.shadow,
    };
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.raised;
    visuals.window_stroke = border;
    visuals.window_shadow = shadow;
    visuals.popup_shadow = shadow;
    visuals.menu_corner_radius = CornerRadius::same(size::RADIUS + 3);
    visuals.extreme_bg_color = palette.surface;
    visuals.faint_bg_color = palette.current_line;
    visuals.weak_text_color = Some(palette.text_weak);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;
    visuals.selection.bg_fill = palette.selection;
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.text_cursor.stroke = Stroke::new(2.0, palette.accent);
    // A blinking cursor would keep an idle window repainting.
    visuals.text_cursor.blink = false;
    visuals.slider_trailing_fill = true;

    let widgets = &mut visuals.widgets;
    for (state, fill, outline) in [
        (&mut widgets.noninteractive, palette.panel, border),
        (&mut widgets.inactive, palette.control, Stroke::NONE),
        (&mut widgets.hovered, palette.hover, Stroke::NONE),
        (&mut widgets.open, palette.hover, Stroke::NONE),
        (
            &mut widgets.active,
            palette.hover,
            Stroke::new(1.0, palette.accent),
        ),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = outline;
        state.fg_stroke = Stroke::new(1.0, palette.text);
        state.corner_radius = CornerRadius::same(size::RADIUS);
        state.expansion = 0.0;
    }
}
