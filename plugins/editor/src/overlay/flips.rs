//! Which way elements face: walls' outsides, doors' swings in 3D, and the arrows that flip them.

use bevy::math::{DAffine3, DVec3};
use bevy_egui::egui::{
    self, Color32, Pos2, Rect, Sense, Stroke, Ui, Vec2, WidgetInfo, WidgetType, vec2,
};
use corbel_authoring::Session;
use corbel_kernel::plan::Track;
use corbel_model::Id;
use corbel_scene::{
    Figure, ProjectMut, ProjectRef, Sight, Snap,
    facet::{Flip, FlipAxis},
};

use super::{canvas::Canvas, markers::HALO};
use crate::{
    actions::{Actions, ids},
    state::Editor,
    theme::ACCENT,
};

const OUTSIDE: Color32 = Color32::from_rgb(20, 128, 70);
/// The width of a button with arrows, in pixels.
const BUTTON: f32 = 22.0;

/// The keys that make a flip, as menus show them.
pub(super) fn keys_of(ctx: &egui::Context, actions: &Actions, flip: &Flip) -> Option<String> {
    let id = if flip.axis == FlipAxis::Hand {
        ids::FLIP_HAND
    } else {
        ids::FLIP_SIDE
    };
    actions.get(id)?.shortcut_label(ctx)
}

impl Canvas {
    /// Marks outer faces. In 3D it draws swings on the floor too, which a plan has in its drawing.
    pub(super) fn facings(&self, session: &Session, project: ProjectRef<'_>) {
        let overlay = session.overlay();
        let gap = 3.0 * self.camera.scale();
        for ends in outside_lines(&overlay.outsides, gap) {
            self.line(ends, Stroke::new(2.5, OUTSIDE), None);
        }
        let sides = overlay
            .flips
            .iter()
            .filter(|it| it.1.axis == FlipAxis::Side);
        for &(id, _) in sides.filter(|_| self.camera.cut.is_none()) {
            let lines = swing(project, id);
            for pen in [HALO, Stroke::new(1.5, ACCENT)] {
                lines.iter().for_each(|&ends| self.line(ends, pen, None));
            }
        }
    }

    /// Says in a word what the line on an outer face means.
    pub(super) fn name_outside(&self, area: Rect) {
        self.tag(area.center(), "Outside", Color32::WHITE, OUTSIDE);
    }

    /// Room for that word beside the first outer face, clear of what is `taken`.
    pub(super) fn room_by_outside(&self, session: &Session, taken: &[Rect]) -> Option<Rect> {
        const SIZE: Vec2 = vec2(62.0, 22.0);
        const SHORTEST: f32 = 90.0;
        let face = session.overlay().outsides.first()?;
        let (bow, elevation) = (face.bow(), face.ends[0].z);
        let [start, middle] =
            [bow.start, bow.middle()].map(|it| self.position(it.extend(elevation)));
        (start?.distance(middle?) * 2.0 >= SHORTEST).then_some(())?;
        let mut places = [0.15, 0.85, 0.45].into_iter().filter_map(|fraction| {
            let place = bow.track().advanced(bow.length() * fraction);
            let (at, outward) = self.heading(
                place.point.extend(elevation),
                place.direction.perp().extend(0.0),
            )?;
            Some(Rect::from_center_size(
                at + outward * (SIZE / 2.0 + Vec2::splat(4.0)),
                SIZE,
            ))
        });
        places.find(|&it| {
            self.painter.clip_rect().contains_rect(it)
                && !taken.iter().any(|other| other.intersects(it))
        })
    }

    /// Where a point is seen, and which way a direction from it runs on the screen.
    fn heading(&self, at: DVec3, direction: DVec3) -> Option<(Pos2, Vec2)> {
        let [from, to] = [at, at + direction * 0.05].map(|it| self.camera.pixel(it));
        let way = (to? - from?).try_normalize()?;
        Some((self.position(at)?, vec2(way.x as f32, way.y as f32)))
    }
}

/// Lines that run a gap off some outer faces. Those of walls that make a corner meet there.
fn outside_lines(faces: &[Snap], gap: f64) -> Vec<[DVec3; 2]> {
    /// Faces whose ends are within this many metres of their crossing make a corner.
    const CORNER: f64 = 0.6;
    let shifted = |[from, to]: [DVec3; 2]| {
        let shift = DVec3::Z.cross(to - from).normalize_or_zero() * gap;
        [from + shift, to + shift]
    };
    let (arcs, straight): (Vec<_>, Vec<_>) = faces.iter().partition(|it| it.sweep != 0.0);
    let mut lines = Vec::from_iter(straight.iter().map(|it| shifted(it.ends)));
    let track = |[from, to]: [DVec3; 2]| Track::through(from.truncate(), to.truncate());
    for (first, second) in (0..lines.len()).flat_map(|a| (0..straight.len()).map(move |b| (a, b))) {
        let ends = [lines[first][1], lines[second][0]];
        let corner = (track(lines[first]).zip(track(lines[second])))
            .and_then(|(a, b)| Some(a.at(a.crossings(b).next()?).extend(ends[0].z)));
        if let Some(corner) =
            corner.filter(|at| ends.iter().all(|it| it.distance(*at) <= CORNER + gap))
        {
            (lines[first][1], lines[second][0]) = (corner, corner);
        }
    }
    lines.extend(arcs.iter().flat_map(|it| it.stretches()).map(shifted));
    lines
}

/// The lines of an element's symbol in plan that reach beyond its solids, at its foot.
fn swing(project: ProjectRef<'_>, id: Id) -> Vec<[DVec3; 2]> {
    const SCALE: f64 = 50.0;
    const MARGIN: f64 = 0.02;
    let Some(bounds) = project.bounds(id) else {
        return Vec::new();
    };
    let sight = Sight::new(
        DAffine3::from_translation(DVec3::NEG_Z * bounds.center().z),
        SCALE,
    );
    let lines = project
        .symbol(id, &sight)
        .figures
        .into_iter()
        .filter_map(|figure| match figure {
            Figure::Line(points, _) => Some(Vec::from_iter(
                points.iter().map(|it| it.extend(bounds.min.z)),
            )),
            _ => None,
        });
    let solids = bounds.grown(MARGIN);
    let beyond = lines.filter(|line| {
        line.iter()
            .any(|&it| it != it.clamp(solids.min, solids.max))
    });
    beyond
        .flat_map(|line| Vec::from_iter(line.windows(2).map(|it| [it[0], it[1]])))
        .collect()
}

/// The buttons with arrows beside an element that is selected alone.
pub(super) struct FlipArrows(Vec<(Flip, Rect, Vec2)>);

impl FlipArrows {
    pub(super) fn new(canvas: &Canvas, session: &Session) -> Self {
        let flips = Vec::from_iter(session.overlay().flips.iter().map(|it| &it.1));
        let is_shown = session.is_idle() && session.selection.len() == 1;
        let mut arrows: Vec<(Flip, Rect, Vec2)> = Vec::new();
        for &flip in flips.iter().filter(|_| is_shown) {
            // All stand off from the side that it faces.
            let side = flips
                .iter()
                .find(|it| it.axis == FlipAxis::Side)
                .unwrap_or(&flip);
            let Some(((at, off), (_, way))) =
                (canvas.heading(flip.at, side.facing)).zip(canvas.heading(flip.at, flip.facing))
            else {
                continue;
            };
            let mut area = Rect::from_center_size(at + off * BUTTON * 0.8, Vec2::splat(BUTTON));
            while arrows
                .iter()
                .any(|other| other.1.expand(1.0).intersects(area))
            {
                area = area.translate(way);
            }
            arrows.push((flip.clone(), area, way));
        }
        arrows.retain(|it| canvas.painter.clip_rect().contains_rect(it.1));
        Self(arrows)
    }

    pub(super) fn areas(&self) -> impl Iterator<Item = Rect> {
        self.0.iter().map(|it| it.1)
    }

    pub(super) fn show(
        self,
        ui: &Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        for (index, (flip, area, way)) in self.0.into_iter().enumerate() {
            let layer = egui::Area::new(egui::Id::new(("flip", index)))
                .fade_in(false)
                .fixed_pos(area.min);
            let button = layer
                .show(ui.ctx(), |ui| arrow_button(ui, flip.name, way))
                .inner;
            let keys = keys_of(ui.ctx(), actions, &flip).unwrap_or_default();
            if button
                .on_hover_text(format!("{}   {keys}", flip.name))
                .clicked()
            {
                editor.session.flip(project, flip.axis);
                ui.ctx().request_repaint();
            }
        }
    }
}

/// A round button with two arrows that pass each other along `way`.
fn arrow_button(ui: &mut Ui, name: &str, way: Vec2) -> egui::Response {
    let (area, response) = ui.allocate_exact_size(Vec2::splat(BUTTON), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
    let (fill, ink) = match response.hovered() {
        true => (ACCENT, Color32::WHITE),
        false => (Color32::WHITE, ACCENT),
    };
    let (painter, pen) = (ui.painter(), Stroke::new(1.4, ink));
    painter.circle(area.center(), BUTTON / 2.0 - 1.0, fill, (1.0, ACCENT));
    for way in [way, -way] {
        let (tip, across) = (
            area.center() + way.rot90() * 2.8 + way * 5.5,
            way.rot90() * 2.5,
        );
        painter.line_segment([tip - way * 10.5, tip], pen);
        painter.line(
            vec![tip - way * 3.0 + across, tip, tip - way * 3.0 - across],
            pen,
        );
    }
    response
}
