//! Every element by kind, with a search. Only the rows in sight are laid out.

use std::collections::BTreeSet;

use bevy_egui::egui::{self, Ui};
use corbel_authoring::Session;
use corbel_model::{Id, Relationship};
use corbel_scene::{ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use crate::wording::{self, name_of};

/// A group with more members than this is listed as it comes, since sorting would be felt.
const MOST_SORTED: usize = 5000;

enum Row {
    Kind(String, usize),
    Element(Id),
}

#[derive(Default)]
pub(super) struct Tree {
    search: String,
    unfolded: BTreeSet<String>,
    rows: Vec<Row>,
    /// The revision that the rows are for.
    revision: Option<u64>,
}

impl Tree {
    /// Returns whether an element was double-clicked, to be zoomed to.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
    ) -> bool {
        let hint = format!(
            "{}  Search by name, mark, kind, type or level",
            icon::MAGNIFYING_GLASS
        );
        let search = egui::TextEdit::singleline(&mut self.search)
            .hint_text(hint)
            .desired_width(f32::INFINITY);
        let search = ui.add(search.margin(egui::Margin::symmetric(5, 3)));
        ui.ctx()
            .accesskit_node_builder(search.id, |node| node.set_label("Search"));
        let view = project.view();
        // A preview's elements are not the project's yet.
        if search.changed() || self.revision != Some(view.revision()) {
            self.list(view, &session.overlay().previewed);
        }
        let (mut clicked, mut zoom) = (None, false);
        ui.spacing_mut().item_spacing.y = 1.0;
        let list = egui::ScrollArea::vertical()
            .id_salt("tree")
            .auto_shrink(false);
        list.show_rows(
            ui,
            ui.spacing().interact_size.y,
            self.rows.len(),
            |ui, shown| {
                for row in &self.rows[shown] {
                    match row {
                        Row::Kind(kind, count) => {
                            let is_open = self.unfolded.contains(kind) || !self.search.is_empty();
                            let caret = if is_open {
                                icon::CARET_DOWN
                            } else {
                                icon::CARET_RIGHT
                            };
                            let label = format!("{caret} {} ({count})", wording::title(kind));
                            if ui.selectable_label(false, label).clicked() {
                                self.revision = None;
                                if !self.unfolded.remove(kind) {
                                    self.unfolded.insert(kind.clone());
                                }
                            }
                        }
                        Row::Element(id) => {
                            let response = element_row(ui, session, view, *id);
                            clicked = clicked.or(response.clicked().then_some(*id));
                            zoom |= response.double_clicked();
                        }
                    }
                }
            },
        );
        if let Some(id) = clicked {
            session.cancel(project);
            let adding = ui.input(|input| input.modifiers.shift || input.modifiers.command);
            session.selection.retain(|_| adding);
            if !session.selection.remove(&id) {
                session.selection.insert(id);
            }
        }
        zoom
    }

    fn list(&mut self, project: ProjectRef<'_>, previewed: &[Id]) {
        let words: Vec<String> = self
            .search
            .split_whitespace()
            .map(str::to_lowercase)
            .collect();
        let matches = |&id: &Id| {
            let related = project
                .level_of(id)
                .into_iter()
                .chain(project.target(id, &Relationship::INSTANCE_OF));
            let related = Vec::from_iter(related.map(|it| name_of(project, it))).join(" ");
            let text =
                format!("{} {} {related}", project.label(id), name_of(project, id)).to_lowercase();
            words.iter().all(|word| text.contains(word))
        };
        // Types, materials and levels have lists of their own.
        let roles = [
            Relationship::INSTANCE_OF,
            Relationship::USES_MATERIAL,
            Relationship::ON_LEVEL,
        ];
        let elsewhere: BTreeSet<_> = roles
            .iter()
            .flat_map(|role| project.kinds_targeted_by(role))
            .collect();
        self.rows.clear();
        for (kind, members) in project
            .kinds()
            .filter(|(kind, _)| !elsewhere.contains(kind))
        {
            let new = previewed
                .iter()
                .filter(|&&id| project.kind(id) == Some(kind))
                .count();
            let mut count = members.len() - new;
            let mut listed = Vec::new();
            if self.unfolded.contains(kind) || !words.is_empty() {
                listed.extend(
                    members
                        .filter(|id| !previewed.contains(id) && (words.is_empty() || matches(id))),
                );
                count = listed.len();
            }
            if count <= MOST_SORTED {
                listed.sort_by_cached_key(|&id| name_of(project, id));
            }
            self.rows
                .extend((count > 0).then(|| Row::Kind(kind.to_owned(), count)));
            self.rows.extend(listed.into_iter().map(Row::Element));
        }
        self.revision = Some(project.revision());
    }
}

fn element_row(ui: &mut Ui, session: &Session, project: ProjectRef<'_>, id: Id) -> egui::Response {
    let row = ui.horizontal(|ui| {
        ui.add_space(16.0);
        let response = ui.add(
            egui::Button::selectable(session.selection.contains(&id), name_of(project, id))
                .truncate(),
        );
        // After a long name, even a truncated label would widen the panel, again in every frame.
        if let Some(level) = project.level_of(id).filter(|_| ui.available_width() > 24.0) {
            ui.add(
                egui::Label::new(egui::RichText::new(name_of(project, level)).small().weak())
                    .truncate(),
            );
        }
        response
    });
    row.inner
}
