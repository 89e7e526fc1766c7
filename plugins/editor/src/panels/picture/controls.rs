//! The controls at the top left of the 3D pane.
//!
//! ```text
//! ┌────────────┬─────┬────────┐
//! │ Textured ▾ │ sun │ camera │
//! └────────────┴─────┴────────┘
//! ```

use bevy_egui::egui::{self, Context, Ui, WidgetInfo, WidgetType, vec2};
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use super::sun;
use crate::{
    actions::{Actions, ids},
    panels::buttons::{action_button, menu_items, small_button},
    pixels::area_of,
    state::Editor,
};

const INSET: f32 = 8.0;

pub(super) fn show(
    ctx: &Context,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let Some(pane) = editor.panes.model(&editor.session).map(|it| area_of(&it)) else {
        return;
    };
    let floating = |name: &str, at| {
        egui::Area::new(egui::Id::new(name))
            .fixed_pos(at)
            .fade_in(false)
    };
    let frame = |ui: &Ui| egui::Frame::popup(ui.style()).shadow(egui::Shadow::NONE);
    let bar = floating("picture controls", pane.min + vec2(INSET, INSET)).show(ctx, |ui| {
        frame(ui).inner_margin(2).show(ui, |ui| {
            ui.horizontal(|ui| buttons(ui, actions, editor, project));
        });
    });
    if editor.picture.is_sun_open {
        floating("sun", bar.response.rect.left_bottom() + vec2(0.0, 4.0)).show(ctx, |ui| {
            frame(ui)
                .inner_margin(10)
                .show(ui, |ui| sun::show(ui, editor, project));
        });
    }
}

fn buttons(ui: &mut Ui, actions: &Actions, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    ui.spacing_mut().item_spacing.x = 2.0;
    let styles = actions.each(&ids::STYLES);
    let chosen = styles.iter().find(|it| it.is_on(editor));
    let name = chosen.map_or("", |it| &it.title);
    let button =
        egui::Button::new(format!("{name}  {}", icon::CARET_DOWN)).frame_when_inactive(false);
    let button = ui.add(button).on_hover_text("How the 3D view looks");
    button.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, "Style"));
    egui::Popup::menu(&button).show(|ui| menu_items(ui, &styles, editor, project));
    for action in actions.each(&[ids::SUN, ids::SAVE_PICTURE]) {
        action_button(ui, action, small_button, editor, project);
    }
}
