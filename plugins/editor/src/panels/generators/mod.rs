//! Generators and project parameters, in the left panel.

mod choice;
mod defaults;
mod form;
mod origin;
mod parameters;
mod repeat;
mod template;

use bevy_egui::egui::{RichText, Ui};
use choice::Choice;
use corbel_authoring::Session;
use corbel_elements::Synth;
use corbel_model::{Error, Id};
use corbel_scene::{Command, Contract, Identity, ProjectMut, ProjectRef};
use defaults::{free_mark, starter};
use egui_phosphor::regular as icon;
use form::GeneratorForm;
use origin::Origin;

use crate::{
    widgets::{self, heading_with_add},
    wording::{name_of, named, plain},
};

#[derive(Default)]
pub(super) struct Generators {
    pending: Option<Pending>,
    origin: Origin,
}

/// Edits that were refused. They stay in the form, since it may take several to get from one sound
/// generator to the next.
struct Pending {
    generator: Id,
    before: Synth,
    edited: Synth,
    refusal: Error,
}

/// The project's parameters and generators, for when nothing is selected.
pub(super) fn overview(ui: &mut Ui, session: &mut Session, project: &mut ProjectMut<'_>) {
    let view = project.view();
    let mut choice = parameters::list(ui, view);
    if heading_with_add(ui, "Generators", "Add a generator") {
        choice = Some(Choice::Create(create(view, &starter())));
    }
    for (name, id) in (named(view, Synth::KIND).into_iter()).take(widgets::MOST_LISTED) {
        let label = format!("{}  {name} ({})", icon::FUNCTION, view.members(id).len());
        if ui.selectable_label(false, label).clicked() {
            choice = Some(Choice::Select(id));
        }
    }
    choice.into_iter().for_each(|it| it.apply(session, project));
}

/// Offers to start a generator from the selection.
pub(super) fn offer_repeat(ui: &mut Ui, session: &mut Session, project: &mut ProjectMut<'_>) {
    let view = project.view();
    let is_placed = (session.selection.first()).is_some_and(|&id| view.level_of(id).is_some());
    let help = "Start a generator that makes copies of the selection";
    if is_placed && (ui.button("Repeat with a generator").on_hover_text(help)).clicked() {
        match repeat::generator(view, &session.selection) {
            Ok(synth) => Choice::Create(create(view, &synth)).apply(session, project),
            Err(error) => session.refusal = Some(error),
        }
    }
}

impl Generators {
    /// Shows a selected generator's form, or where a selected member comes from. Returns whether the
    /// element is either, and so has no parameters to be edited in the usual way.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        element: Id,
    ) -> bool {
        let view = project.view();
        self.pending.take_if(|it| it.generator != element);
        if let Some(synth) = view.get::<Synth>(element).cloned() {
            self.edit(ui, session, project, element, synth);
        } else if view.generator_of(element).is_some() {
            let choice = self.origin.show(ui, view, element);
            choice.into_iter().for_each(|it| it.apply(session, project));
        } else {
            if let Some(generator) = view.released_from(element) {
                ui.weak(format!("Released from {}.", name_of(view, generator)));
                if reclaim_button(ui, "Reclaim") {
                    session.execute(project, &Command::reclaim([element]));
                }
            }
            return false;
        }
        true
    }

    fn edit(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        generator: Id,
        stored: Synth,
    ) {
        let view = project.view();
        let mut choice = ui
            .push_id(generator, |ui| summary(ui, view, generator))
            .inner;
        let shown = self.pending.as_ref().map_or(&stored, |it| &it.edited);
        let mut edited = shown.clone();
        let level = session.scope.active(view).map(|it| it.id);
        let form = GeneratorForm {
            project: view,
            level,
        };
        form::deleted(ui, &mut edited);
        ui.push_id((generator, "form"), |ui| form.family(ui, &mut edited));
        let has_changed = edited != *shown;
        self.show_refusal(ui);
        choice = choice.or(parameters::list(ui, view));
        if has_changed {
            let before = self.pending.take().map_or(stored, |it| it.before);
            session.execute(project, &changes(generator, &before, &edited));
            self.pending = session.refusal.clone().map(|refusal| Pending {
                generator,
                before,
                edited,
                refusal,
            });
        }
        choice.into_iter().for_each(|it| it.apply(session, project));
    }

    fn show_refusal(&mut self, ui: &mut Ui) {
        if let Some(pending) = &self.pending {
            let text = format!("Not applied yet. {}", plain(pending.refusal.message()));
            ui.label(RichText::new(text).color(ui.visuals().error_fg_color));
            if ui.button("Discard these edits").clicked() {
                self.pending = None;
            }
        }
    }
}

/// A generator's mark, and the way to its members.
fn summary(ui: &mut Ui, project: ProjectRef<'_>, generator: Id) -> Option<Choice> {
    let mark = project.get::<Identity>(generator)?.mark.as_deref();
    let renamed = widgets::row(ui, "Mark", "Its name in scripts.", |ui| {
        widgets::text(
            ui,
            "Mark",
            mark.unwrap_or_default(),
            "",
            ui.available_width(),
        )
    });
    let rename = |new: String| {
        let new = Some(new.trim()).filter(|it| !it.is_empty());
        Choice::Run(Command::set(generator).with_mark(new))
    };
    let count = format!("{} elements", project.members(generator).len());
    let help = "Choose one to see where each of its values comes from.";
    let chosen = widgets::row(ui, "Makes", help, |ui| {
        widgets::choose(ui, "Members", &count, || {
            let listed = project.members(generator).take(widgets::MOST_LISTED);
            let mut all = Vec::from_iter(listed.map(|id| (name_of(project, id), id)));
            all.sort();
            all
        })
    });
    let command = ui.horizontal(|ui| releasing(ui, project, generator)).inner;
    (renamed.map(rename).or(chosen.map(Choice::Select))).or(command.map(Choice::Run))
}

fn releasing(ui: &mut Ui, project: ProjectRef<'_>, generator: Id) -> Option<Command> {
    let help = "Make them ordinary elements, and delete the generator";
    if project.members(generator).len() > 0
        && ui.button("Release all").on_hover_text(help).clicked()
    {
        return Some(Command::release([generator]));
    }
    let count = project.released(generator).len();
    let reclaims = count > 0 && reclaim_button(ui, &format!("Reclaim {count} released"));
    reclaims.then(|| Command::reclaim([generator]))
}

fn reclaim_button(ui: &mut Ui, label: &str) -> bool {
    let help = "Generate again, without the changes made by hand";
    ui.button(label).on_hover_text(help).clicked()
}

/// Sets only what differs, which leaves what others have changed meanwhile.
fn changes(generator: Id, before: &Synth, edited: &Synth) -> Command {
    let pairs = edited.write().into_iter().zip(before.write());
    let changed = pairs.filter(|(new, old)| new != old).map(|(new, _)| new);
    changed.fold(Command::set(generator), |it, (name, value)| {
        it.with(name, value)
    })
}

fn create(project: ProjectRef<'_>, synth: &Synth) -> Command {
    let command = Command::create(Synth::KIND).with_mark(free_mark(project, "family").as_str());
    (synth.write().into_iter()).fold(command, |it, (name, value)| it.with(name, value))
}
