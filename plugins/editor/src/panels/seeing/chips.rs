//! Chips at the foot of the view say what is hidden, isolated or cut. A click on one ends that.

use bevy_egui::egui::{
    Align2, Button, Context, Rect, TextWrapMode, Ui, WidgetInfo, WidgetType, vec2,
};
use corbel_authoring::{Cutaway, Session};
use corbel_model::Id;
use corbel_scene::ProjectRef;
use egui_phosphor::regular as icon;

use super::{MARGIN, floating};
use crate::{
    pixels::area_of,
    state::Editor,
    wording::{name_of, title},
};

/// More hidden kinds or levels than this share one chip.
const MOST_NAMED: usize = 3;

struct Chip {
    glyph: &'static str,
    text: String,
    ends: Ending,
}

enum Ending {
    Cutaway,
    Isolation,
    Kinds(Vec<String>),
    Levels(Vec<Id>),
    Elements,
}

pub(super) fn show(ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
    let (panes, session) = (&editor.panes, &mut editor.session);
    let (mut hiding, cutting) = (hiding(session, project), cutting(session, project));
    match (panes.plan(session), panes.model(session)) {
        (None, _) => hiding.extend(cutting),
        (Some(_), Some(model)) => {
            let chips = Vec::from_iter(cutting);
            column(ctx, "chips in 3D", area_of(&model), chips, session, project);
        }
        (Some(_), None) => {}
    }
    column(ctx, "chips", editor.viewport.area, hiding, session, project);
}

fn column(
    ctx: &Context,
    name: &str,
    pane: Rect,
    chips: Vec<Chip>,
    session: &mut Session,
    project: ProjectRef<'_>,
) {
    const PITCH: f32 = 28.0;
    for (index, chip) in chips.into_iter().rev().enumerate() {
        let at = pane.left_bottom() + vec2(MARGIN, -MARGIN - PITCH * index as f32);
        let area = floating((name, index))
            .pivot(Align2::LEFT_BOTTOM)
            .fixed_pos(at);
        if area.show(ctx, |ui| chip.is_clicked(ui)).inner {
            chip.end(session, project);
            ctx.request_repaint();
        }
    }
}

fn cutting(session: &Session, project: ProjectRef<'_>) -> Option<Chip> {
    let (glyph, text) = match session.cutaway? {
        Cutaway::Outside(_) => (icon::BOUNDING_BOX, "Section box".into()),
        Cutaway::AboveLevel(height) => {
            let level =
                (session.scope.level).map_or("the ground".into(), |id| name_of(project, id));
            let height = session.units.length(height);
            (
                icon::SQUARE_HALF_BOTTOM,
                format!("Cut {height} above {level}"),
            )
        }
    };
    let ends = Ending::Cutaway;
    Some(Chip { glyph, text, ends })
}

fn hiding(session: &Session, project: ProjectRef<'_>) -> Vec<Chip> {
    let scope = &session.scope;
    let hidden = |what: String, ends| Chip {
        glyph: icon::EYE_SLASH,
        text: format!("Hidden: {what}"),
        ends,
    };
    let mut chips = Vec::from_iter(scope.isolated().map(|count| Chip {
        glyph: icon::CROSSHAIR,
        text: format!("Isolated: {}", elements(count)),
        ends: Ending::Isolation,
    }));
    let kinds = Vec::from_iter(scope.hidden_kinds.iter().cloned());
    let kinds = grouped(&kinds, "kinds", |kind| title(kind));
    chips.extend(kinds.map(|(what, kinds)| hidden(what, Ending::Kinds(kinds))));
    let levels = project.storeys().into_iter().map(|it| it.id);
    let levels = Vec::from_iter(levels.filter(|id| scope.hidden.contains(id)));
    let named = grouped(&levels, "levels", |&id| name_of(project, id));
    chips.extend(named.map(|(what, levels)| hidden(what, Ending::Levels(levels))));
    if let count @ 1.. = scope.hidden.len() - levels.len() {
        chips.push(hidden(elements(count), Ending::Elements));
    }
    chips
}

/// Each of a few things by its name, or else all of them by their count.
fn grouped<T: Clone>(
    things: &[T],
    plural: &str,
    name: impl Fn(&T) -> String,
) -> impl Iterator<Item = (String, Vec<T>)> {
    let size = if things.len() > MOST_NAMED {
        things.len()
    } else {
        1
    };
    things.chunks(size).map(move |group| match group {
        [only] => (name(only), group.to_vec()),
        _ => (format!("{} {plural}", group.len()), group.to_vec()),
    })
}

fn elements(count: usize) -> String {
    format!("{count} element{}", if count == 1 { "" } else { "s" })
}

impl Chip {
    fn is_clicked(&self, ui: &mut Ui) -> bool {
        let text = format!("{}  {}   {}", self.glyph, self.text, icon::X);
        let button = Button::new(text).selected(true).corner_radius(12);
        let response = ui.add(
            button
                .wrap_mode(TextWrapMode::Extend)
                .min_size(vec2(0.0, 24.0)),
        );
        let name = format!("End: {}", self.text);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &name));
        (response.on_hover_text("Click to end this. Shift+H shows everything.")).clicked()
    }

    fn end(self, session: &mut Session, project: ProjectRef<'_>) {
        let scope = &mut session.scope;
        match self.ends {
            Ending::Cutaway => session.cutaway = None,
            Ending::Isolation => scope.end_isolation(),
            Ending::Kinds(kinds) => scope.hidden_kinds.retain(|it| !kinds.contains(it)),
            Ending::Levels(levels) => scope.hidden.retain(|it| !levels.contains(it)),
            Ending::Elements => {
                let levels = project.storeys();
                (scope.hidden).retain(|&id| levels.iter().any(|it| it.id == id));
            }
        }
    }
}
