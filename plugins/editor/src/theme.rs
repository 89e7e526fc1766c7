//! The colours and sizes that all panels share, in a light theme and a dark one.
//!
//! A panel takes its colours from `ui.visuals()`. The constants are for marks on the plan's paper
//! and on the 3D picture, which are light in both themes.

use bevy_egui::egui::{
    self, Color32, CornerRadius, FontFamily, FontId, Shadow, Stroke, Style, TextStyle, Theme, Ui,
    Visuals, epaint::FontColorTransferFunction, vec2,
};
use corbel_authoring::SnapKind;
use corbel_scene::Change;

pub(crate) const INK: Color32 = rgb(0x171b21);
pub(crate) const MUTED: Color32 = rgb(0x505966);
pub(crate) const ACCENT: Color32 = rgb(0x0f5fcb);
pub(crate) const WASH: Color32 = rgb(0xdbe9fc);
pub(crate) const DANGER: Color32 = rgb(0xb42823);
pub(crate) const CAUTION: Color32 = rgb(0x8a5500);

/// The name of the family that headings are set in.
pub(crate) const HEAVY: &str = "heavy";

struct Palette {
    text: Color32,
    weak_text: Color32,
    accent: Color32,
    error: Color32,
    warning: Color32,
    panel: Color32,
    window: Color32,
    field: Color32,
    button: Color32,
    stripe: Color32,
    hovered: Color32,
    selected: Color32,
    rule: Color32,
    outline: Color32,
}

const LIGHT: Palette = Palette {
    text: INK,
    weak_text: MUTED,
    accent: ACCENT,
    error: DANGER,
    warning: CAUTION,
    panel: rgb(0xf6f7f9),
    window: rgb(0xffffff),
    field: rgb(0xffffff),
    button: rgb(0xffffff),
    stripe: rgb(0xedeff3),
    hovered: rgb(0xe6eaf0),
    selected: WASH,
    rule: rgb(0xd8dce2),
    outline: rgb(0xc6ccd5),
};

const DARK: Palette = Palette {
    text: rgb(0xeceef2),
    weak_text: rgb(0xb0b8c4),
    accent: rgb(0x8abcff),
    error: rgb(0xff9a92),
    warning: rgb(0xf0bb60),
    panel: rgb(0x24272d),
    window: rgb(0x2b2f36),
    field: rgb(0x1a1c21),
    button: rgb(0x333841),
    stripe: rgb(0x30343c),
    hovered: rgb(0x3b414b),
    selected: rgb(0x233e63),
    rule: rgb(0x3d434d),
    outline: rgb(0x4d5460),
};

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

/// Call it between frames, since the headings' font is there only from the next.
pub(crate) fn install(ctx: &egui::Context) {
    ctx.set_fonts(fonts());
    ctx.set_visuals_of(Theme::Light, LIGHT.over(Visuals::light()));
    ctx.set_visuals_of(Theme::Dark, DARK.over(Visuals::dark()));
    ctx.all_styles_mut(set_sizes);
    ctx.set_theme(Theme::Light);
    // Ctrl and plus would scale the panels and not the view that they lie over.
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
}

/// Inter, then the icons, and then egui's own fonts for the letters that those lack.
fn fonts() -> egui::FontDefinitions {
    const REGULAR: &[u8] = include_bytes!("../../../assets/fonts/Inter-Regular.otf");
    const SEMIBOLD: &[u8] = include_bytes!("../../../assets/fonts/Inter-SemiBold.otf");
    let mut fonts = egui::FontDefinitions::default();
    let icons = egui_phosphor::Variant::Regular.font_bytes();
    for (name, bytes) in [("regular", REGULAR), (HEAVY, SEMIBOLD), ("icons", icons)] {
        (fonts.font_data).insert(name.into(), egui::FontData::from_static(bytes).into());
    }
    let others = fonts.families[&FontFamily::Proportional].clone();
    for (family, first) in [
        (FontFamily::Proportional, "regular"),
        (FontFamily::Name(HEAVY.into()), HEAVY),
    ] {
        let own = [first, "icons"].map(String::from);
        fonts.families.insert(family, [&own[..], &others].concat());
    }
    fonts
}

fn set_sizes(style: &mut Style) {
    let heading = FontId::new(14.0, FontFamily::Name(HEAVY.into()));
    style.text_styles.extend([
        (TextStyle::Body, FontId::proportional(12.5)),
        (TextStyle::Button, FontId::proportional(12.5)),
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
        (TextStyle::Heading, heading),
    ]);
    style.animation_time = 0.0;
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(7.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.spacing.window_margin = 12.into();
}

impl Palette {
    fn over(&self, mut visuals: Visuals) -> Visuals {
        let line = |color| Stroke::new(1.0, color);
        (visuals.panel_fill, visuals.window_fill) = (self.panel, self.window);
        (visuals.extreme_bg_color, visuals.faint_bg_color) = (self.field, self.stripe);
        (visuals.weak_text_color, visuals.hyperlink_color) = (Some(self.weak_text), self.accent);
        (visuals.error_fg_color, visuals.warn_fg_color) = (self.error, self.warning);
        (visuals.selection.bg_fill, visuals.selection.stroke) = (self.selected, line(self.accent));
        (visuals.text_cursor.stroke.color, visuals.text_cursor.blink) = (self.accent, false);
        (visuals.code_bg_color, visuals.window_stroke) = (self.stripe, line(self.rule));
        visuals.popup_shadow = Shadow {
            offset: [0, 4],
            blur: 14,
            spread: 0,
            color: Color32::from_black_alpha(if visuals.dark_mode { 90 } else { 36 }),
        };
        (visuals.window_shadow, visuals.window_highlight_topmost) = (visuals.popup_shadow, false);
        if !visuals.dark_mode {
            // Thin strokes cover only part of a pixel, and would look grey.
            visuals.text_options.color_transfer_function = FontColorTransferFunction::Gamma(0.75);
        }
        let widgets = &mut visuals.widgets;
        for (state, fill, edge) in [
            (&mut widgets.noninteractive, self.panel, self.rule),
            (&mut widgets.inactive, self.button, self.outline),
            (&mut widgets.hovered, self.hovered, self.weak_text),
            (&mut widgets.active, self.selected, self.accent),
            (&mut widgets.open, self.hovered, self.outline),
        ] {
            (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, line(edge));
            (state.fg_stroke.color, state.expansion) = (self.text, 0.0);
            state.corner_radius = CornerRadius::same(4);
        }
        visuals
    }
}

/// The headings' font, at any size.
pub(crate) fn heavy(ui: &Ui, size: f32) -> FontId {
    FontId::new(size, TextStyle::Heading.resolve(ui.style()).family)
}

/// The colour of text that says that all is well.
pub(crate) fn success_color(visuals: &Visuals) -> Color32 {
    rgb(if visuals.dark_mode {
        0x6fd394
    } else {
        0x126e39
    })
}

pub(crate) fn snap_color(kind: SnapKind) -> Color32 {
    match kind {
        SnapKind::Angle => Color32::from_rgb(218, 52, 52),
        SnapKind::Endpoint => Color32::from_rgb(0, 160, 190),
        SnapKind::Corner | SnapKind::Face => Color32::from_rgb(130, 60, 200),
        SnapKind::Midpoint => Color32::from_rgb(30, 160, 70),
        SnapKind::Perpendicular => Color32::from_rgb(60, 80, 230),
        SnapKind::Body => Color32::from_rgb(240, 120, 0),
        SnapKind::Intersection => Color32::from_rgb(205, 40, 190),
        SnapKind::Extension => Color32::from_rgb(190, 150, 0),
        _ => MUTED,
    }
}

pub(crate) fn change_color(change: Change) -> Color32 {
    match change {
        Change::Added => Color32::from_rgb(22, 150, 72),
        Change::Removed => Color32::from_rgb(214, 44, 38),
        Change::Changed => Color32::from_rgb(226, 134, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As the Web Content Accessibility Guidelines define it.
    fn contrast(one: Color32, other: Color32) -> f32 {
        let [one, other] = [one, other].map(|color| {
            let linear = egui::Rgba::from(color);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        });
        one.max(other) / one.min(other)
    }

    #[test]
    fn every_colour_of_text_can_be_read_on_every_background_in_both_themes() {
        assert!((contrast(Color32::BLACK, Color32::WHITE) - 21.0).abs() < 1e-3);
        let ctx = egui::Context::default();
        install(&ctx);
        for theme in [Theme::Light, Theme::Dark] {
            let it = &ctx.style_of(theme).visuals;
            let backgrounds = [
                it.panel_fill,
                it.window_fill,
                it.faint_bg_color,
                it.text_edit_bg_color(),
                it.selection.bg_fill,
                it.widgets.inactive.weak_bg_fill,
                it.widgets.hovered.weak_bg_fill,
            ];
            for (text, least) in [
                (it.text_color(), 7.0),
                (it.strong_text_color(), 7.0),
                (it.weak_text_color(), 4.5),
                (it.hyperlink_color, 4.5),
                (it.error_fg_color, 4.5),
                (it.warn_fg_color, 4.5),
                (success_color(it), 4.5),
            ] {
                for background in backgrounds {
                    let ratio = contrast(text, background);
                    assert!(ratio >= least, "{text:?} on {background:?} has {ratio}");
                }
            }
        }
    }
}
