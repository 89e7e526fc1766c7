//! A view or a table at its size on paper, ready to be placed.

use std::cmp::Ordering;

use corbel_elements::ProjectInfo;
use corbel_model::Id;
use corbel_scene::{Align, Contract, Figure, Pen, ProjectRef, Text};
use glam::{DVec2, dvec2};

use super::MM;
use crate::{Group, Picture, Rect, subject::Subject, text_width_mm};

const CAPTIONS: &str = "A-ANNO-TITL";
const TABLES: &str = "A-ANNO-SCHD";
/// From the foot of a view to the rule under its title, in millimetres like all sizes here.
const CAPTION_DROP: f64 = 12.0;
const TITLE_HEIGHT: f64 = 3.5;
/// The most that a scale bar may take.
const BAR: f64 = 50.0;
/// Between the start of a caption and its scale bar.
const BAR_INDENT: f64 = 20.0;

pub(super) struct Block {
    pub title: String,
    /// In metres of paper, from any origin.
    groups: Vec<Group>,
    pub bounds: Rect,
    /// Where its middle is to be.
    pub at: Option<DVec2>,
    /// A table has none.
    pub scale: Option<f64>,
    /// Plans go upward, and are followed by elevations, sections and tables.
    rank: (u8, f64),
}

impl Block {
    /// A view, with its caption under it.
    pub(super) fn of_view(project: ProjectRef<'_>, subject: &Subject, picture: &Picture) -> Self {
        let sight = subject.framing.sight;
        let drawn = picture.bounds();
        let foot = drawn.map_or(DVec2::ZERO, |it| it.min);
        let on_paper = |group: &Group| Group {
            element: sight.view,
            ..group.mapped(|point| (point - foot) / sight.scale)
        };
        let north = sight.plan_cut().map(|_| true_north(project));
        let caption = caption(&subject.title, sight.scale, north).into_iter();
        let caption = caption.map(|it| it.mapped(|point| (point - DVec2::Y * CAPTION_DROP) * MM));
        let caption = Group::of(sight.view, CAPTIONS, caption.collect());
        let groups = picture.groups.iter().map(on_paper).chain(caption);
        Self {
            scale: Some(sight.scale),
            rank: (sight.plan_cut()).map_or((1 + u8::from(sight.is_cut), 0.0), |cut| (0, cut)),
            ..Self::new(subject.title.clone(), groups.collect())
        }
    }

    pub(super) fn of_table(element: Option<Id>, title: String, figures: Vec<Figure>) -> Self {
        Self::new(title, Vec::from_iter(Group::of(element, TABLES, figures)))
    }

    fn new(title: String, groups: Vec<Group>) -> Self {
        let bounds = groups.iter().filter_map(|it| it.bounds(1.0));
        let nothing = Rect::between(DVec2::ZERO, DVec2::ZERO);
        Self {
            title,
            bounds: bounds.reduce(Rect::union).unwrap_or(nothing),
            groups,
            at: None,
            scale: None,
            rank: (u8::MAX, 0.0),
        }
    }

    pub(super) fn at(self, at: Option<DVec2>) -> Self {
        Self { at, ..self }
    }

    pub(super) fn reading_order(&self, other: &Self) -> Ordering {
        (self.rank.0.cmp(&other.rank.0))
            .then(self.rank.1.total_cmp(&other.rank.1))
            .then_with(|| self.title.cmp(&other.title))
    }

    pub(super) fn groups_at(&self, centre: DVec2) -> impl Iterator<Item = Group> {
        let shift = centre - self.bounds.centre();
        (self.groups.iter()).map(move |group| group.mapped(|point| point + shift))
    }
}

/// Where north is, in radians counter-clockwise from up the plan.
pub fn true_north(project: ProjectRef<'_>) -> f64 {
    let mut infos = project.of_kind(ProjectInfo::KIND);
    let north = infos.find_map(|id| project.get::<ProjectInfo>(id)?.true_north);
    north.unwrap_or_default().to_radians()
}

/// A title on a rule that starts at the origin, with the scale under it.
fn caption(title: &str, scale: f64, north: Option<f64>) -> Vec<Figure> {
    let width = text_width_mm(title, TITLE_HEIGHT).max(BAR_INDENT + BAR);
    let text = |text: &str, y, height| Text::new(text, dvec2(0.0, y), height).aligned(Align::Left);
    let mut figures = vec![
        text(title, 1.8, TITLE_HEIGHT).into(),
        Figure::line([DVec2::ZERO, DVec2::X * width], Pen::Medium),
        text(&format!("1:{scale}"), -4.2, 2.5).into(),
    ];
    figures.extend(scale_bar(dvec2(BAR_INDENT, -2.6), scale));
    let arrow = north.map(|angle| north_arrow(dvec2(width + 12.0, -0.5), angle));
    figures.extend(arrow.into_iter().flatten());
    figures
}

/// Five fields, black and white in turn, each of a round length.
fn scale_bar(start: DVec2, scale: f64) -> Vec<Figure> {
    const FIELDS: u32 = 5;
    // In millimetres of the model.
    let most = BAR / f64::from(FIELDS) * scale;
    let power = 10_f64.powi(most.log10().floor() as i32);
    let round = [5.0, 2.0].into_iter().find(|it| it * power <= most);
    let field = round.unwrap_or(1.0) * power;
    let at = |index: u32, y: f64| start + dvec2(f64::from(index) * field / scale, y);
    let black =
        |it: u32| Figure::solid([at(it, 0.0), at(it + 1, 0.0), at(it + 1, 0.9), at(it, 0.9)]);
    let mut figures = Vec::from_iter((0..FIELDS).step_by(2).map(black));
    let whole = format!("{} m", f64::from(FIELDS) * field / 1000.0);
    figures.extend([
        Figure::rectangle(at(0, 0.0), at(FIELDS, 0.9), Pen::Fine),
        Text::new("0", at(0, -2.6), 1.8).into(),
        Text::new(whole, at(FIELDS, -2.6), 1.8).into(),
    ]);
    figures
}

fn north_arrow(centre: DVec2, angle: f64) -> [Figure; 4] {
    let at = |x: f64, y: f64| centre + DVec2::from_angle(angle).rotate(dvec2(x, y));
    let half = |side: f64| [at(0.0, 4.0), at(side * 2.0, -3.46), at(0.0, -1.8)];
    [
        Figure::circle(centre, 4.0, Pen::Fine),
        Figure::solid(half(1.0)),
        Figure::outline(half(-1.0), Pen::Fine),
        Text::new("N", at(0.0, 6.0) - DVec2::Y, 2.0).into(),
    ]
}
