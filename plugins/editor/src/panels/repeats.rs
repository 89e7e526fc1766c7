//! Tells of numbers that several elements have, as after a merge. A mark that is repeated is a
//! diagnostic already, so this is for kinds that keep their number in a parameter.

use std::collections::BTreeMap;

use bevy_egui::egui::{RichText, Ui};
use corbel_authoring::Session;
use corbel_model::{Id, Schema};
use corbel_scene::{ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

const MOST_TOLD: usize = 3;

/// They are looked for again only when the document changes.
#[derive(Default)]
pub(super) struct RepeatedNumbers {
    revision: Option<u64>,
    /// By kind and number.
    holders: BTreeMap<(&'static str, String), Vec<Id>>,
}

fn keeps_number(schema: &&Schema) -> bool {
    schema.first_number().is_some() && schema.param(Schema::NUMBER).is_some()
}

impl RepeatedNumbers {
    fn update(&mut self, project: ProjectRef<'_>) {
        if project.backlog() > 0 || self.revision == Some(project.revision()) {
            return;
        }
        *self = Self {
            revision: Some(project.revision()),
            ..Self::default()
        };
        for kind in (project.schemas().iter().filter(keeps_number)).map(Schema::kind) {
            for id in project.of_kind(kind) {
                // A space has its number at hand, where a record must first be read.
                let space = project.space(id).map(|it| it.number.clone());
                if let Some(number) = space.unwrap_or_else(|| project.number(id)) {
                    self.holders.entry((kind, number)).or_default().push(id);
                }
            }
        }
        self.holders.retain(|_, holders| holders.len() > 1);
    }

    /// Those of the selection, or with nothing selected all. A click selects the elements.
    pub(super) fn show(&mut self, ui: &mut Ui, session: &mut Session, project: &ProjectMut<'_>) {
        let (view, selection) = (project.view(), &session.selection);
        let first = selection
            .first()
            .and_then(|&id| view.schemas().get(view.kind(id)?));
        if first.is_some_and(|it| !keeps_number(&it)) {
            return;
        }
        // The preview of a copy still has its original's number.
        if session.is_idle() {
            self.update(view);
        }
        let concerns =
            |ids: &[Id]| selection.is_empty() || ids.iter().any(|it| selection.contains(it));
        let mut clicked = None;
        let told = self.holders.iter().filter(|it| concerns(it.1));
        for ((kind, number), holders) in told.take(MOST_TOLD) {
            let (count, kind) = (holders.len(), kind.replace('_', " "));
            let number = number.replace(char::is_control, " ");
            let text = format!(
                "{} {count} {kind}s have the number {number}.",
                icon::WARNING
            );
            let link = ui.link(RichText::new(text).color(ui.visuals().warn_fg_color));
            if link
                .on_hover_text("Select them, to renumber them")
                .clicked()
            {
                clicked = Some(holders);
            }
        }
        if let Some(holders) = clicked {
            session.selection = holders.iter().copied().collect();
        }
    }
}
