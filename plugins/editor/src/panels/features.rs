//! For one selected element: its editing tools, its broken references, and its list of features.

use bevy_egui::egui::{self, RichText, Ui};
use corbel_authoring::{Action, Session};
use corbel_model::Id;
use corbel_scene::{Diagnostics, HeldReference, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use crate::{
    widgets,
    wording::{name_of, reference_text},
};

/// It is made again only when the element or the document changes.
#[derive(Default)]
pub(super) struct Features {
    of: Option<(Id, u64)>,
    list: Vec<Id>,
    broken: Vec<HeldReference>,
}

impl Features {
    fn update(&mut self, project: ProjectRef<'_>, element: Id) {
        let of = Some((element, project.revision()));
        // Looking for references waits for solids, so it is left until they are built.
        if self.of != of && project.backlog() == 0 {
            let is_faulty = project.get::<Diagnostics>(element).is_some();
            let mut broken = if is_faulty {
                project.held_references(element)
            } else {
                Vec::new()
            };
            broken.retain(|it| it.fault.is_some());
            *self = Self {
                of,
                list: project.features(element),
                broken,
            };
        } else if self.of.is_some_and(|(id, _)| id != element) {
            *self = Self::default();
        }
    }

    /// What goes above the parameters.
    pub(super) fn tools(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        element: Id,
    ) {
        let (view, mut started) = (project.view(), None);
        self.update(view, element);
        for HeldReference {
            param,
            index,
            reference,
            ..
        } in &self.broken
        {
            ui.label(RichText::new(reference_text(view, reference)).strikethrough());
            let repair = Action::Repair {
                element,
                param,
                index: *index,
                is_edge: reference.topology() == "edge",
            };
            let button = egui::Button::new("Pick a replacement");
            started = started.or(ui.add(button).clicked().then_some(repair));
        }
        if let Some((_, drawing)) = view.drawing(element) {
            ui.label(RichText::new(&drawing.status).strong());
        }
        if !view.editing_tools(element).is_empty() {
            ui.horizontal_wrapped(|ui| {
                for tool in view.editing_tools(element) {
                    let action = Action::Edit(element, tool);
                    let button =
                        egui::Button::new(tool.name).selected(session.action() == Some(action));
                    started = started.or(ui.add(button).clicked().then_some(action));
                }
            });
            ui.separator();
        }
        if let Some(action) = started {
            session.start(project, action);
        }
    }

    /// What goes below them.
    pub(super) fn list(&self, ui: &mut Ui, session: &mut Session, project: &mut ProjectMut<'_>) {
        if !self.list.is_empty() {
            widgets::section(ui, "Features");
        }
        for &id in &self.list {
            let view = project.view();
            let (glyph, color) = match (view.get::<Diagnostics>(id), view.drawing(id)) {
                (Some(_), _) => (icon::WARNING, ui.visuals().error_fg_color),
                (None, Some(_)) => (icon::PENCIL_SIMPLE, ui.visuals().weak_text_color()),
                (None, None) => (icon::CUBE, ui.visuals().text_color()),
            };
            let text = RichText::new(format!("{glyph}  {}", name_of(view, id))).color(color);
            if ui
                .selectable_label(session.selection.contains(&id), text)
                .clicked()
            {
                session.cancel(project);
                session.selection = [id].into();
            }
        }
    }
}
