//! The question that comes before a length or a deletion that is surely a mistake.

use bevy_egui::egui::{self, Context, RichText, Ui};
use corbel_authoring::{Answer, Deletion, Doubt, Session, Units};
use corbel_scene::{ProjectMut, ProjectRef};

use crate::wording::{self, name_of};

/// A deletion lists no more kinds than this.
const MOST_KINDS: usize = 10;

pub(crate) fn show(ctx: &Context, session: &mut Session, project: &mut ProjectMut<'_>) {
    let Some(doubt) = session.doubt() else {
        return;
    };
    let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(18);
    let modal = egui::Modal::new("question".into())
        .frame(frame)
        .show(ctx, |ui| {
            ui.set_width(340.0);
            match doubt {
                Doubt::Length { metres, instead } => {
                    about_length(ui, session.units, *metres, *instead)
                }
                Doubt::Deletion(deletion) => about_deletion(ui, project.view(), deletion),
            }
        });
    if let Some(answer) = modal
        .inner
        .or(modal.should_close().then_some(Answer::Cancel))
    {
        session.answer(project, answer);
        ctx.request_repaint();
    }
}

fn about_length(
    ui: &mut Ui,
    units: Units,
    metres: f64,
    instead: Option<(f64, Units)>,
) -> Option<Answer> {
    let given = spoken(units, metres);
    ui.heading(match instead {
        Some((meant, units)) => format!("{given}, or {}?", units.length(meant)),
        None => format!("Did you mean {given}?"),
    });
    let size = if metres.abs() < 1.0 { "small" } else { "large" };
    ui.label(format!("That is very {size} for a part of a building."));
    if instead.is_some() {
        let name = if units == Units::Millimetres {
            "millimetres"
        } else {
            "metres"
        };
        ui.weak(format!(
            "A number with no unit is in {name}. The View menu changes that."
        ));
    }
    let correct = instead.map(|(meant, units)| {
        (
            format!("Use {}", units.length(meant)).into(),
            Answer::Correct,
        )
    });
    let others = [
        (format!("Keep {given}").into(), Answer::Proceed),
        ("Cancel".into(), Answer::Cancel),
    ];
    let default = instead.map_or(Answer::Cancel, |_| Answer::Correct);
    buttons(ui, correct.into_iter().chain(others), default)
}

/// A length in the unit that brings its size home.
fn spoken(units: Units, metres: f64) -> String {
    match metres.abs() {
        _ if units == Units::Imperial => units.length(metres),
        1000.0.. => format!("{} km", Units::number(metres / 1000.0, 3)),
        1.0.. => Units::Metric.length(metres),
        _ => format!("{} mm", Units::number(metres * 1000.0, 3)),
    }
}

fn about_deletion(ui: &mut Ui, project: ProjectRef<'_>, deletion: &Deletion) -> Option<Answer> {
    let total: usize = deletion.counts.iter().map(|it| it.1).sum();
    let (what, them) = match (&deletion.levels[..], &deletion.types[..]) {
        ([], []) => match deletion.others[..] {
            [] => (format!("{total} elements"), None),
            [only] => (name_of(project, only), Some("it")),
            ref others => (format!("{} elements", others.len()), Some("them")),
        },
        (&[only], []) | ([], &[only]) => (name_of(project, only), Some("it")),
        (levels, []) => (format!("{} levels", levels.len()), Some("them")),
        ([], types) => (format!("{} types", types.len()), Some("them")),
        (levels, types) => (
            format!("{} levels and types", levels.len() + types.len()),
            Some("them"),
        ),
    };
    ui.heading(format!("Delete {what}?"));
    ui.label(match (them, total) {
        (None, _) | (_, 0) => "Undo brings them back.".into(),
        (Some(them), 1) => format!("1 element goes with {them}."),
        (Some(them), _) => format!("{total} elements go with {them}."),
    });
    ui.add_space(4.0);
    let (listed, rest) = deletion
        .counts
        .split_at(deletion.counts.len().min(MOST_KINDS));
    let rows = listed
        .iter()
        .map(|(kind, count)| (wording::title(kind), *count));
    let others = (!rest.is_empty()).then(|| ("Others".into(), rest.iter().map(|it| it.1).sum()));
    ui.spacing_mut().interact_size.y = 16.0;
    egui::Grid::new("going").show(ui, |ui| {
        for (kind, count) in rows.chain(others) {
            ui.weak(kind);
            ui.weak(count.to_string());
            ui.end_row();
        }
    });
    let delete = RichText::new("Delete them all").color(ui.visuals().error_fg_color);
    buttons(
        ui,
        [(delete, Answer::Proceed), ("Cancel".into(), Answer::Cancel)],
        Answer::Cancel,
    )
}

/// A row of answers. Enter gives the `default`, until Tab goes on to another.
fn buttons(
    ui: &mut Ui,
    answers: impl IntoIterator<Item = (RichText, Answer)>,
    default: Answer,
) -> Option<Answer> {
    ui.add_space(10.0);
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().button_padding = egui::vec2(12.0, 5.0);
        let visuals = ui.visuals_mut();
        visuals.widgets.active.weak_bg_fill = visuals.selection.bg_fill;
        visuals.widgets.active.bg_stroke.color = visuals.hyperlink_color;
        let mut chosen = None;
        for (text, answer) in answers {
            let button = ui.add(egui::Button::new(text));
            if answer == default && ui.memory(|it| it.focused().is_none()) {
                button.request_focus();
            }
            chosen = chosen.or(button.clicked().then_some(answer));
        }
        chosen
    });
    row.inner
}
