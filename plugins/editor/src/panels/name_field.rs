//! The small field that opens at an element to name it, with names to choose from.

use std::collections::BTreeMap;

use bevy_egui::egui::{
    self, Align2, Context, Key, Modifiers, Order, Pos2, RichText, Ui,
    text::{CCursor, CCursorRange},
    vec2,
};
use corbel_authoring::{Event, Naming};
use corbel_kernel::Aabb;
use corbel_model::Id;
use corbel_scene::{Identity, ProjectMut, ProjectRef};

use crate::{pixels::to_position, state::Editor};

const WIDTH: f32 = 180.0;
const MOST_OFFERED: usize = 6;
/// The field hangs this far under its element, clear of a room's tag.
const DROP: f32 = 26.0;

#[derive(Default)]
pub(crate) struct NameField(Option<Question>);

struct Question {
    at: Pos2,
    /// What the field had when it opened.
    former: String,
    text: String,
    /// Those in use, commonest first, and then the kind's common ones.
    names: Vec<String>,
    /// Which of those that are on offer the arrow keys have reached.
    marked: Option<usize>,
    is_new: bool,
}

enum Answer {
    Name(String),
    /// The user has clicked something else, which accepts what is typed.
    ClickedAway,
    Skipped,
}

impl NameField {
    pub(crate) fn show(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let Some(naming) = &editor.session.naming else {
            self.0 = None;
            return;
        };
        let is_placing = matches!(naming, Naming::New(..));
        let question =
            (self.0).get_or_insert_with(|| Question::new(editor, project.view(), naming));
        let area = egui::Area::new("name field".into()).order(Order::Foreground);
        let area = area.pivot(Align2::CENTER_TOP).fixed_pos(question.at);
        let shown = area.constrain_to(editor.viewport.area).show(ctx, |ui| {
            (egui::Frame::popup(ui.style()).show(ui, |ui| question.ask(ui, is_placing))).inner
        });
        let press = ctx.input(|it| {
            it.pointer
                .interact_pos()
                .filter(|_| it.pointer.any_pressed())
        });
        let press = press.filter(|&it| !question.is_new && !shown.response.rect.contains(it));
        question.is_new = false;
        let is_left = press.is_some() || editor.files.is_closing;
        let name = match shown.inner.or(is_left.then_some(Answer::ClickedAway)) {
            None => return,
            Some(Answer::Name(name)) => Some(name),
            Some(Answer::ClickedAway) => Some(question.text.clone()),
            Some(Answer::Skipped) => None,
        };
        let name = name.filter(|it| *it != question.former);
        self.0 = None;
        editor.session.give_name(project, name.as_deref());
        ctx.request_repaint();

        // A click in the next room goes on to that one.
        let is_in_view = |&at: &Pos2| {
            let layer = ctx.layer_id_at(at);
            editor.viewport.area.contains(at)
                && layer.is_none_or(|it| it.order == Order::Background)
        };
        let goes_on = is_placing && editor.session.refusal.is_none();
        if goes_on
            && press.filter(is_in_view).is_some()
            && ctx.input(|it| it.pointer.primary_pressed())
        {
            editor.handle(project, Event::Press);
            editor.handle(project, Event::Release);
        }
    }
}

impl Question {
    fn new(editor: &Editor, project: ProjectRef<'_>, naming: &Naming) -> Self {
        let name = |&id: &Id| project.get::<Identity>(id)?.name.as_deref();
        let (subject, former) = match naming {
            Naming::New(..) => (editor.session.overlay().previewed.first(), None),
            Naming::Existing(elements) => {
                let first = elements.first().and_then(name);
                (
                    elements.first(),
                    first.filter(|_| elements.iter().all(|it| name(it) == first)),
                )
            }
        };
        let kind = match naming {
            Naming::New(kind, _) => Some(*kind),
            Naming::Existing(_) => subject.and_then(|&id| project.kind(id)),
        };
        let (view, former) = (editor.viewport.area, former.unwrap_or_default());
        let seen = subject.filter(|_| !editor.drawings.is_open);
        let seen = seen.and_then(|&id| editor.session.camera.pixel(middle(project, id)?));
        let seen = seen.map(to_position).filter(|&it| view.contains(it));
        Self {
            at: seen.unwrap_or(view.center()) + vec2(0.0, DROP),
            former: former.into(),
            text: former.into(),
            names: kind.map(|it| names_for(project, it)).unwrap_or_default(),
            marked: None,
            is_new: true,
        }
    }

    /// Those with a word that starts as typed.
    fn offered(&self) -> Vec<String> {
        let typed = Some(&self.text).filter(|it| **it != self.former);
        let typed = format!(" {}", typed.map_or("", |it| it.trim()).to_lowercase());
        let matches = |name: &&String| format!(" {}", name.to_lowercase()).contains(&typed);
        (self
            .names
            .iter()
            .filter(matches)
            .take(MOST_OFFERED)
            .cloned())
        .collect()
    }

    fn ask(&mut self, ui: &mut Ui, is_placing: bool) -> Option<Answer> {
        ui.set_width(WIDTH);
        let [down, up, tab] = [Key::ArrowDown, Key::ArrowUp, Key::Tab]
            .map(|key| ui.input_mut(|it| it.consume_key(Modifiers::NONE, key)));
        if self.field(ui) {
            self.marked = None;
        }
        let offered = self.offered();
        if (down || tab) && !offered.is_empty() {
            self.marked = Some(self.marked.map_or(0, |it| (it + 1) % offered.len()));
        } else if up {
            self.marked = self.marked.and_then(|it| it.checked_sub(1));
        }
        let mut chosen = None;
        ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (index, name) in offered.iter().enumerate() {
                let button = egui::Button::selectable(self.marked == Some(index), name);
                chosen = chosen.or(ui.add(button.truncate()).clicked().then_some(name));
            }
        });
        let hint = match is_placing {
            true => "Enter names it. Esc skips.",
            false => "Enter renames. Esc cancels.",
        };
        ui.label(RichText::new(hint).small().weak());
        let [enter, escape] =
            [Key::Enter, Key::Escape].map(|key| ui.input(|it| it.key_pressed(key)));
        let entered = (self.marked.and_then(|it| offered.get(it))).unwrap_or(&self.text);
        match chosen.or(Some(entered).filter(|_| enter)) {
            Some(name) => Some(Answer::Name(name.clone())),
            None => escape.then_some(Answer::Skipped),
        }
    }

    /// It keeps the focus for as long as it is open. Returns whether its text has changed.
    fn field(&mut self, ui: &mut Ui) -> bool {
        let edit = egui::TextEdit::singleline(&mut self.text).hint_text("Name");
        let edit = edit.margin(egui::Margin::symmetric(5, 3)).lock_focus(true);
        let mut output = edit.desired_width(WIDTH).show(ui);
        let id = output.response.id;
        (ui.ctx()).accesskit_node_builder(id, |node| node.set_label("New name"));
        if !output.response.has_focus() {
            output.response.request_focus();
            if self.text == self.former {
                let [start, end] = [0, self.text.chars().count()].map(CCursor::new);
                (output.state.cursor).set_char_range(Some(CCursorRange::two(start, end)));
                output.state.store(ui.ctx(), id);
            }
        }
        output.response.changed()
    }
}

fn middle(project: ProjectRef<'_>, id: Id) -> Option<bevy::math::DVec3> {
    let of_solid = || {
        project
            .solid(id)?
            .bounds()
            .map(|it: Aabb| it.min.midpoint(it.max))
    };
    project.space(id).map(|it| it.foot()).or_else(of_solid)
}

/// For a kind that has common names: those in use, commonest first, and then the common ones.
fn names_for(project: ProjectRef<'_>, kind: &str) -> Vec<String> {
    let common = (project.schemas().get(kind)).map_or(&[][..], |it| it.common_names());
    let mut counts = BTreeMap::<&str, usize>::new();
    for id in project.of_kind(kind).filter(|_| !common.is_empty()) {
        if let Some(name) = project
            .get::<Identity>(id)
            .and_then(|it| it.name.as_deref())
        {
            *counts.entry(name).or_default() += 1;
        }
    }
    let mut used = Vec::from_iter(counts.keys().copied());
    used.sort_by_key(|it| std::cmp::Reverse(counts[it]));
    let unused = common.iter().copied().filter(|it| !counts.contains_key(it));
    let all = used.into_iter().chain(unused);
    all.map(|it| it.replace(char::is_control, " ")).collect()
}
