//! The right panel: levels, and under them a choice of lists.

use bevy_egui::egui::{self, RichText, Ui};
use corbel_model::{Id, Relationship};
use corbel_scene::{Diagnostics, ProjectMut, Severity};
use egui_phosphor::regular as icon;

use super::{levels, library::Library, tree::Tree};
use crate::{state::Editor, wording::plain};

const MOST_PROBLEMS: usize = 200;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Elements,
    Types,
    Materials,
    Problems,
}

#[derive(Default)]
pub(crate) struct Browser {
    tab: Tab,
    tree: Tree,
    types: Library,
    materials: Library,
}

impl Browser {
    pub(super) fn open_type(&mut self, id: Option<Id>) {
        (self.tab, self.types.chosen) = (Tab::Types, id);
    }

    pub(super) fn open_problems(&mut self) {
        self.tab = Tab::Problems;
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        if let Some(id) = editor.type_to_show.take() {
            self.open_type(Some(id));
        }
        levels::show(ui, editor, project);
        ui.separator();
        ui.horizontal(|ui| {
            (
                ui.spacing_mut().item_spacing.x,
                ui.spacing_mut().button_padding.x,
            ) = (1.0, 5.0);
            for (tab, name) in [
                (Tab::Elements, "Elements"),
                (Tab::Types, "Types"),
                (Tab::Materials, "Materials"),
                (Tab::Problems, "Problems"),
            ] {
                ui.selectable_value(&mut self.tab, tab, name);
            }
        });

        match self.tab {
            Tab::Elements => {
                editor.viewport.wants_fit |= self.tree.show(ui, &mut editor.session, project)
            }
            Tab::Types => self
                .types
                .show(ui, editor, project, &Relationship::INSTANCE_OF),
            Tab::Materials => {
                self.materials
                    .show(ui, editor, project, &Relationship::USES_MATERIAL)
            }
            Tab::Problems => problems(ui, editor, project),
        }
    }
}

fn problems(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (view, mut clicked) = (project.view(), None);
    let troubled = view.having::<Diagnostics>();
    if troubled.is_empty() {
        ui.weak("Nothing is wrong.");
    }
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            for diagnostic in troubled
                .iter()
                .take(MOST_PROBLEMS)
                .flat_map(|&id| view.diagnostic_reports(id))
            {
                ui.horizontal_top(|ui| {
                    let color = if diagnostic.severity == Severity::Error {
                        ui.visuals().error_fg_color
                    } else {
                        ui.visuals().warn_fg_color
                    };
                    ui.label(RichText::new(icon::WARNING).color(color));
                    let is_selected = editor.session.selection.contains(&diagnostic.element);
                    if ui
                        .add(
                            egui::Button::selectable(is_selected, plain(&diagnostic.message))
                                .wrap(),
                        )
                        .clicked()
                    {
                        clicked = Some(diagnostic.element);
                    }
                });
            }
            if let Some(more @ 1..) = troubled.len().checked_sub(MOST_PROBLEMS) {
                ui.weak(format!("and {more} more elements"));
            }
        });
    if let Some(element) = clicked {
        editor.session.cancel(project);
        editor.session.selection = [element].into();
        editor.viewport.wants_fit = true;
    }
}
