//! The controls that float over the view, for seeing into a building.
//!
//! ```text
//! ┌──────────────────────────────────┐
//! │                        view cube │
//! │     ┌────●────┐          buttons │
//! │     ● section ●                  │
//! │     └────●────┘ box              │
//! │ chips                            │
//! └──────────────────────────────────┘
//! ```

mod chips;
mod cube;
mod kinds;
mod section_box;
pub(super) mod views;

use std::{fmt::Debug, hash::Hash};

use bevy_egui::egui::{
    Align2, Area, Button, Frame, Id, Rect, Response, RichText, Ui, WidgetInfo, WidgetType, vec2,
};
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use crate::{
    actions::{Actions, Picture, ids},
    pixels::area_of,
    state::Editor,
};

/// How far the controls keep from the edges of a pane.
const MARGIN: f32 = 8.0;

#[derive(Default)]
pub(crate) struct SeeingControls {
    views: views::ViewsMenu,
}

impl SeeingControls {
    pub(crate) fn show(
        &mut self,
        ui: &Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let before = (editor.session.camera, editor.session.cutaway);
        if let Some(camera) = editor.panes.model(&editor.session) {
            let pane = area_of(&camera);
            let corner = pane.right_top() + vec2(-MARGIN, MARGIN);
            let place = Rect::from_two_pos(corner, corner + vec2(-cube::SIZE, cube::SIZE));
            cube::show(ui.ctx(), place, &camera, editor, project.view());
            let buttons = floating("view buttons")
                .pivot(Align2::CENTER_TOP)
                .fixed_pos(place.center_bottom())
                .show(ui.ctx(), |ui| self.buttons(ui, actions, editor, project));
            section_box::show(ui, &camera, place.union(buttons.response.rect), editor);
        }
        chips::show(ui.ctx(), editor, project.view());
        kinds::show(ui.ctx(), editor, project.view());
        // What follows the camera has been drawn already in this frame.
        if before != (editor.session.camera, editor.session.cutaway) {
            ui.ctx().request_repaint();
        }
    }

    fn buttons(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        plate(ui).inner_margin(2).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.horizontal(|ui| {
                let button = glyph_button(ui, icon::BOOKMARKS_SIMPLE, "Views", false)
                    .on_hover_text("Standard and saved views");
                self.views.show(&button, actions, editor, project);
                let ids = [ids::PARALLEL, ids::SECTION_BOX, ids::CUT_ABOVE, ids::KINDS];
                for action in actions.each(&ids) {
                    let Picture::Glyph(glyph) = action.picture else {
                        continue;
                    };
                    let keys = action.shortcut_label(ui.ctx()).unwrap_or_default();
                    let tooltip = format!("{}  ({keys})\n{}", action.title, action.help);
                    let button = glyph_button(ui, glyph, &action.title, action.is_on(editor));
                    if button.on_hover_text(tooltip).clicked() {
                        action.perform(editor, project);
                    }
                }
            });
        });
    }
}

/// A place over the view, whose clicks do not reach the model.
fn floating(name: impl Hash + Debug) -> Area {
    (Area::new(Id::new(name)).movable(false)).constrain(false)
}

/// What a control lies on, so that it can be read over any picture.
fn plate(ui: &Ui) -> Frame {
    let visuals = ui.visuals();
    (Frame::new().fill(visuals.window_fill))
        .stroke(visuals.window_stroke)
        .corner_radius(6)
}

fn glyph_button(ui: &mut Ui, glyph: &str, name: &str, is_on: bool) -> Response {
    ui.spacing_mut().button_padding = vec2(3.0, 2.0);
    let button = Button::selectable(is_on, RichText::new(glyph).size(16.0));
    let response = ui.add(button.min_size(vec2(24.0, 24.0)));
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_on, name));
    response
}
