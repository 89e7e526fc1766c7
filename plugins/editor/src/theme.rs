//! The colours and sizes that all panels share.

use bevy_egui::egui::{self, Color32, CornerRadius, FontId, Stroke, TextStyle, vec2};
use corbel_authoring::SnapKind;
use corbel_scene::Change;

pub(crate) const INK: Color32 = Color32::from_rgb(28, 33, 40);
pub(crate) const MUTED: Color32 = Color32::from_rgb(98, 107, 118);
pub(crate) const ACCENT: Color32 = Color32::from_rgb(20, 104, 214);
pub(crate) const WASH: Color32 = Color32::from_rgb(219, 233, 252);
pub(crate) const DANGER: Color32 = Color32::from_rgb(186, 44, 38);
pub(crate) const CAUTION: Color32 = Color32::from_rgb(166, 104, 0);
const PAPER: Color32 = Color32::from_rgb(248, 249, 250);
const RULE: Color32 = Color32::from_rgb(214, 219, 225);

pub(crate) fn install(ctx: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    egui_phosphor::add_to_fonts(&mut fonts, egui_phosphor::Variant::Regular);
    ctx.set_fonts(fonts);
    ctx.set_theme(egui::Theme::Light);
    // Ctrl and plus would scale the panels and not the view that they lie over.
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    ctx.global_style_mut(|style| {
        for (text, size) in [
            (TextStyle::Body, 13.5),
            (TextStyle::Button, 13.5),
            (TextStyle::Small, 11.5),
            (TextStyle::Heading, 16.0),
        ] {
            style.text_styles.insert(text, FontId::proportional(size));
        }
        style.animation_time = 0.0;
        style.interaction.selectable_labels = false;
        (style.spacing.item_spacing, style.spacing.button_padding) =
            (vec2(6.0, 5.0), vec2(7.0, 3.0));
        style.spacing.interact_size.y = 22.0;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill) = (PAPER, Color32::WHITE);
        (visuals.weak_text_color, visuals.text_cursor.blink) = (Some(MUTED), false);
        (visuals.selection.bg_fill, visuals.selection.stroke) = (WASH, Stroke::new(1.0, ACCENT));
        visuals.window_stroke = Stroke::new(1.0, RULE);
        let widgets = &mut visuals.widgets;
        (widgets.noninteractive.bg_stroke, widgets.inactive.bg_stroke) =
            (Stroke::new(1.0, RULE), Stroke::new(1.0, RULE));
        (widgets.inactive.weak_bg_fill, widgets.inactive.bg_fill) =
            (Color32::WHITE, Color32::WHITE);
        widgets.hovered.weak_bg_fill = Color32::from_rgb(234, 238, 243);
        for state in [
            &mut widgets.noninteractive,
            &mut widgets.inactive,
            &mut widgets.hovered,
            &mut widgets.active,
        ] {
            (state.fg_stroke.color, state.corner_radius, state.expansion) =
                (INK, CornerRadius::same(4), 0.0);
        }
    });
}

pub(crate) fn snap_color(kind: SnapKind) -> Color32 {
    match kind {
        SnapKind::Angle => Color32::from_rgb(218, 52, 52),
        SnapKind::Endpoint => Color32::from_rgb(0, 160, 190),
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
