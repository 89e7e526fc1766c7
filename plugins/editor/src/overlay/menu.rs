//! The view's right-click menu.

use bevy::math::DVec2;
use bevy_egui::egui::{self, Popup, Pos2, Ui};
use corbel_authoring::Session;
use corbel_model::{Id, ValueType};
use corbel_scene::{Grip, ProjectMut, ProjectRef};

use crate::{
    actions::{Actions, Place, ids},
    panels::buttons::menu_items,
    pixels::to_position,
    state::Editor,
    widgets, wording,
};

#[derive(Default)]
pub(crate) struct ContextMenu(Option<OpenMenu>);

struct OpenMenu {
    at: Pos2,
    /// The grip that it was opened on.
    corner: Option<(Id, Grip)>,
}

impl ContextMenu {
    pub(super) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    /// What is under the pointer is selected first, unless it is a grip or selected already.
    pub(crate) fn open_at(
        &mut self,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        pixel: DVec2,
    ) {
        let under = session
            .pick(project.view(), pixel)
            .and_then(|pick| pick.element);
        if let Some(id) =
            under.filter(|id| !session.selection.contains(id) && session.grips_at(pixel).is_empty())
        {
            session.selection = [id].into();
            session.refresh(project);
        }
        let corner = session
            .grips_at(pixel)
            .into_iter()
            .find(|(.., grip)| grip.menu.is_some());
        self.0 = Some(OpenMenu {
            at: to_position(pixel),
            corner: corner.map(|(id, _, grip)| (id, grip)),
        });
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let Some(menu) = self.0.take() else {
            return;
        };
        let mut is_open = true;
        let popup = Popup::new("view menu".into(), ui.ctx().clone(), menu.at, ui.layer_id())
            .kind(egui::PopupKind::Menu)
            .layout(egui::Layout::top_down_justified(egui::Align::Min))
            .style(egui::containers::menu::menu_style);
        popup.open_bool(&mut is_open).show(|ui| {
            if let Some((id, grip)) = menu.corner
                && let Some((param, choices, chosen)) = choices(project.view(), id, grip)
            {
                widgets::section(ui, &wording::title(param));
                for (index, choice) in choices.iter().enumerate() {
                    if ui.radio(index == chosen, wording::title(choice)).clicked() {
                        editor.session.choose(project, id, grip, choice);
                    }
                }
                ui.separator();
            }
            let general = actions.each(&[ids::PASTE, ids::SHOW_ALL, ids::FIT]);
            if !editor.session.selection.is_empty() {
                let others = actions.each(&[ids::COPY, ids::HIDE, ids::DELETE, ids::EXPLAIN]);
                menu_items(ui, &actions.at(&Place::Modify), editor, project);
                menu_items(ui, &others, editor, project);
                ui.separator();
            }
            menu_items(ui, &general, editor, project);
        });
        self.0 = is_open.then_some(menu);
    }
}

/// A grip's parameter, its choices, and which is made. Unset is the first.
fn choices(
    project: ProjectRef<'_>,
    id: Id,
    grip: Grip,
) -> Option<(&'static str, &'static [&'static str], usize)> {
    let (name, record) = (grip.menu?, project.record(id).ok()?);
    let ValueType::Choice(choices) = project.schemas().get(&record.kind)?.param(name)?.value_type
    else {
        return None;
    };
    let chosen = choices
        .iter()
        .position(|choice| record.params.get(name).is_some_and(|it| it == choice));
    Some((name, choices, chosen.unwrap_or(0)))
}
