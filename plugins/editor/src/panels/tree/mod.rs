//! The elements as a tree by storey and kind, with a search. Only the rows in sight are laid out.

mod index;
mod row;
mod rows;

use std::collections::BTreeSet;

use bevy_egui::egui::{self, Modifiers, Rect, Ui, style::ScrollAnimation, vec2};
use corbel_authoring::Session;
use corbel_model::Id;
use corbel_scene::{ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;
use index::Index;
use row::RowLook;
use rows::{Branch, Row};

use crate::wording::{self, name_of};

/// A group counts as hidden if its first so many members are.
const MOST_ASKED: usize = 100;

#[derive(Default)]
pub(super) struct Tree {
    search: String,
    index: Index,
    unfolded: BTreeSet<Branch>,
    /// Those that were unfolded only to show the selection, and fold again for the next.
    revealing: Vec<Branch>,
    rows: Vec<Row>,
    is_stale: bool,
    /// The active level when it last looked, which it unfolded then.
    level: Option<Id>,
    /// The selection when it last looked: its first element, and its size.
    selection: (Option<Id>, usize),
    /// Where a range that is chosen with Shift starts.
    anchor: Option<Id>,
}

/// What was done to a row.
#[derive(Clone, Copy, PartialEq)]
enum Click {
    Single,
    Double,
    OnEye,
}

impl Tree {
    /// Returns whether an element was double-clicked, to be zoomed to.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
    ) -> bool {
        let view = project.view();
        self.is_stale |= search_field(ui, &mut self.search);
        self.is_stale |= self.index.update(view, &session.overlay().previewed);
        self.follow_level(session);
        let revealed = self.follow_selection(session);
        if std::mem::take(&mut self.is_stale) {
            self.rows = rows::list(&mut self.index, view, &self.unfolded, &self.search);
        }
        if self.rows.is_empty() {
            ui.weak(match self.search.trim() {
                "" => "What you draw is listed here.",
                _ => "No element has all of these words.",
            });
        }
        let scroll_to = revealed.and_then(|id| self.row_of(id));
        let Some((place, click)) = self.show_rows(ui, session, view, scroll_to) else {
            return false;
        };
        session.cancel(project);
        let (row, view) = (self.rows[place], project.view());
        match click {
            Click::OnEye => self.switch_visibility(row, session, view),
            _ => self.click(place, ui.input(|it| it.modifiers), &mut session.selection),
        }
        self.selection = outline(session);
        ui.ctx().request_repaint();
        click == Click::Double && matches!(row, Row::Element { .. })
    }

    fn show_rows(
        &self,
        ui: &mut Ui,
        session: &Session,
        project: ProjectRef<'_>,
        scroll_to: Option<usize>,
    ) -> Option<(usize, Click)> {
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = egui::ScrollArea::vertical().id_salt("tree");
        let mut clicked = None;
        (list.auto_shrink(false)).show_rows(ui, row::HEIGHT, self.rows.len(), |ui, shown| {
            if let Some(place) = scroll_to {
                let down = (place as f32 - shown.start as f32) * row::HEIGHT;
                let row = Rect::from_pos(ui.max_rect().min + vec2(0.0, down));
                let around = row.expand2(vec2(0.0, 2.0 * row::HEIGHT));
                ui.scroll_to_rect_animation(around, None, ScrollAnimation::none());
            }
            for place in shown {
                let (row, is_switched) = self.look(self.rows[place], session, project).show(ui);
                let clicks = [
                    (is_switched, Click::OnEye),
                    (row.double_clicked(), Click::Double),
                    (row.clicked(), Click::Single),
                ];
                clicked = clicked.or(clicks
                    .into_iter()
                    .find_map(|it| it.0.then_some((place, it.1))));
            }
        });
        clicked
    }

    fn look(&self, row: Row, session: &Session, project: ProjectRef<'_>) -> RowLook {
        let is_hidden = self.is_hidden(row, session, project);
        match row {
            Row::Heading(branch, count) => {
                let (depth, name) = match branch {
                    Branch::Level(Some(level)) => (0, name_of(project, level)),
                    Branch::Level(None) => (0, "On no level".into()),
                    Branch::Kind(group) => (1, wording::title(&self.index.groups[group].kind)),
                };
                let is_open = self.unfolded.contains(&branch) || !self.search.trim().is_empty();
                RowLook {
                    depth,
                    name,
                    contents: Some((is_open, count)),
                    is_hidden,
                    ..RowLook::default()
                }
            }
            Row::Element { group, entry } => {
                let entry = &self.index.groups[group].entries()[entry];
                // Walls of one type are told apart by their lengths.
                let length = || match project.snaps(entry.id) {
                    [line] if line.ends[0] != line.ends[1] => {
                        Some(session.units.length(line.bow().length()))
                    }
                    _ => None,
                };
                RowLook {
                    depth: 2,
                    name: entry.name.clone(),
                    detail: entry.detail.clone().or_else(length),
                    contents: None,
                    is_selected: session.selection.contains(&entry.id),
                    is_hidden,
                }
            }
        }
    }

    /// Unfolds the active level in place of the one before.
    fn follow_level(&mut self, session: &Session) {
        let before = std::mem::replace(&mut self.level, session.scope.level);
        if before != self.level {
            self.unfolded.remove(&Branch::Level(before));
            self.unfolded.insert(Branch::Level(self.level));
            self.is_stale = true;
        }
    }

    /// Unfolds the way to a selection that was made elsewhere. Returns the element to scroll to.
    fn follow_selection(&mut self, session: &Session) -> Option<Id> {
        if std::mem::replace(&mut self.selection, outline(session)) == self.selection {
            return None;
        }
        let id = self.selection.0?;
        let group = self.index.group_of(id)?;
        for branch in std::mem::take(&mut self.revealing) {
            if branch != Branch::Level(self.level) {
                self.unfolded.remove(&branch);
            }
        }
        let way = [
            Branch::Level(self.index.groups[group].level),
            Branch::Kind(group),
        ];
        self.revealing = way
            .into_iter()
            .filter(|&it| self.unfolded.insert(it))
            .collect();
        (self.is_stale, self.anchor) = (true, Some(id));
        Some(id)
    }

    /// A heading folds or unfolds. With Shift or Ctrl, it selects all that is under it.
    fn click(&mut self, place: usize, modifiers: Modifiers, selection: &mut BTreeSet<Id>) {
        let is_adding = modifiers.shift || modifiers.command;
        // Once the user works in the tree, nothing in it folds by itself.
        self.revealing.clear();
        match (self.rows[place], self.element_in(self.rows[place])) {
            (Row::Heading(..), _) if is_adding => selection.extend(self.under(place)),
            (Row::Heading(branch, _), _) => {
                _ = self.unfolded.remove(&branch) || self.unfolded.insert(branch);
                self.is_stale = true;
            }
            (_, id) => match self.anchor.and_then(|it| self.row_of(it)) {
                Some(from) if modifiers.shift => {
                    let range = &self.rows[from.min(place)..=from.max(place)];
                    selection.extend(range.iter().filter_map(|&row| self.element_in(row)));
                }
                _ => {
                    selection.retain(|_| is_adding);
                    let new = id.filter(|id| !selection.remove(id));
                    selection.extend(new);
                    self.anchor = id;
                }
            },
        }
    }

    fn is_hidden(&self, row: Row, session: &Session, project: ProjectRef<'_>) -> Option<bool> {
        let is_hidden = |id| !session.scope.shows(project, id);
        match row {
            Row::Heading(Branch::Level(level), _) => Some(session.scope.hidden.contains(&level?)),
            Row::Heading(Branch::Kind(group), _) => {
                let members = self.index.groups[group].members.iter().copied();
                Some(members.take(MOST_ASKED).all(is_hidden))
            }
            Row::Element { .. } => self.element_in(row).map(is_hidden),
        }
    }

    fn switch_visibility(&self, row: Row, session: &mut Session, project: ProjectRef<'_>) {
        let elements = match row {
            Row::Heading(Branch::Level(level), _) => Vec::from_iter(level),
            Row::Heading(Branch::Kind(group), _) => {
                Vec::from_iter(self.index.groups[group].members.iter().copied())
            }
            Row::Element { .. } => Vec::from_iter(self.element_in(row)),
        };
        if self.is_hidden(row, session, project) == Some(true) {
            (elements.into_iter()).for_each(|id| session.scope.reveal(project, id));
        } else {
            session.scope.hidden.extend(elements);
            (session.selection).retain(|&id| session.scope.shows(project, id));
        }
    }

    /// The elements that a heading counts.
    fn under(&self, place: usize) -> Vec<Id> {
        let Row::Heading(branch, count) = self.rows[place] else {
            return Vec::new();
        };
        if !self.search.trim().is_empty() {
            let found = self.rows[place..]
                .iter()
                .filter_map(|&row| self.element_in(row));
            return found.take(count).collect();
        }
        let groups = match branch {
            Branch::Level(level) => self.index.on(level),
            Branch::Kind(group) => vec![group],
        };
        let members = groups.into_iter().map(|it| &self.index.groups[it].members);
        members.flatten().copied().collect()
    }

    fn element_in(&self, row: Row) -> Option<Id> {
        match row {
            Row::Element { group, entry } => Some(self.index.groups[group].entries()[entry].id),
            Row::Heading(..) => None,
        }
    }

    fn row_of(&self, element: Id) -> Option<usize> {
        (self.rows.iter()).position(|&row| self.element_in(row) == Some(element))
    }
}

/// Enough of a selection to tell, at no cost, that it has changed.
fn outline(session: &Session) -> (Option<Id>, usize) {
    (session.selection.first().copied(), session.selection.len())
}

/// Returns whether the text was changed.
fn search_field(ui: &mut Ui, text: &mut String) -> bool {
    let hint = format!(
        "{}  Name, number, kind, type or level",
        icon::MAGNIFYING_GLASS
    );
    let field = egui::TextEdit::singleline(text)
        .hint_text(hint)
        .desired_width(f32::INFINITY);
    let field = ui.add(field.margin(egui::Margin::symmetric(5, 3)));
    (ui.ctx()).accesskit_node_builder(field.id, |node| node.set_label("Search"));
    field.changed()
}
