//! The conventional marks: grid bubbles, levels and section heads.

use std::{
    collections::BTreeMap,
    f64::consts::{FRAC_PI_2, SQRT_2},
};

use corbel_authoring::Units;
use corbel_kernel::tolerance;
use corbel_model::Id;
use corbel_scene::{Align, Datum, Figure, Pen, ProjectRef, Sight, Storey, Text};
use glam::{DVec2, DVec3, dvec2};

use crate::{Group, Rect, lettering::fitted, subject::name};

pub(crate) const SECTIONS: &str = "A-ANNO-SYMB";
const GRIDS: &str = "S-GRID";
const LEVELS: &str = "A-ANNO-LEVL";

/// The radius of a bubble, in millimetres like all sizes here.
const BUBBLE: f64 = 4.0;
/// How far grid lines and the ground run on past the building.
const OVERRUN: f64 = 8.0;
/// The length of a level's line.
const LEVEL_LINE: f64 = 26.0;
/// The height of a level's two lines of lettering.
const LEVEL_HEIGHT: f64 = 7.0;

/// The grid lines and levels of a view whose solids have this extent.
pub(super) fn datums(
    project: ProjectRef<'_>,
    sight: &Sight,
    extent: Option<Rect>,
    crop: Option<Rect>,
) -> BTreeMap<Id, Group> {
    let is_upright = sight.view_from_world.matrix3.z_axis == DVec3::Y;
    let face = extent.filter(|_| is_upright);
    let grid = |id| {
        let lines = project.snaps(id).iter().filter_map(|snap| {
            let (label, ends) = (snap.label()?, snap.ends.map(|it| sight.project(it)));
            match sight.plan_cut() {
                Some(_) => grid_in_plan(ends, label, crop, sight),
                None => grid_end_on(ends, label, face?, sight),
            }
        });
        Some((id, Group::of(Some(id), GRIDS, lines.flatten().collect())?))
    };
    let grids = project.having::<Datum>().into_iter().filter_map(grid);
    let levels = face
        .into_iter()
        .flat_map(|it| levels(project, it, crop, sight));
    grids.chain(levels).collect()
}

fn grid_in_plan(
    ends: [DVec2; 2],
    label: &str,
    crop: Option<Rect>,
    sight: &Sight,
) -> Option<Vec<Figure>> {
    let [from, to] = crop.map_or(Some(ends), |crop| Some(crop.span(ends)?.of(ends)))?;
    let beyond = (to - from).try_normalize()? * sight.paper(BUBBLE);
    let mut figures = vec![Figure::line([from, to], Pen::Chain)];
    for centre in [from - beyond, to + beyond] {
        figures.extend(bubble(centre, label, sight));
    }
    Some(figures)
}

/// A grid line shows in a section or elevation only if it runs straight away from the viewer.
fn grid_end_on(
    [from, to]: [DVec2; 2],
    label: &str,
    face: Rect,
    sight: &Sight,
) -> Option<Vec<Figure>> {
    let Rect { min, max } = face.grown(sight.paper(OVERRUN));
    ((from.x - to.x).abs() <= tolerance::JOIN && (min.x..=max.x).contains(&from.x)).then(|| {
        let (foot, head) = (from.with_y(min.y.midpoint(face.min.y)), from.with_y(max.y));
        let mut figures = vec![Figure::line([foot, head], Pen::Chain)];
        figures.extend(bubble(head + DVec2::Y * sight.paper(BUBBLE), label, sight));
        figures
    })
}

fn bubble(centre: DVec2, label: &str, sight: &Sight) -> [Figure; 2] {
    let mut text = fitted(Text::new(label, centre, 3.0), 1.7 * BUBBLE);
    text.at.y -= sight.paper(text.height_mm / 2.0);
    let ring = Figure::circle(centre, sight.paper(BUBBLE), Pen::Fine);
    [ring, text.into()]
}

/// The marks of the levels beside a building. The project's level that is nearest to 0 also draws
/// the ground, if the view shows it.
fn levels(
    project: ProjectRef<'_>,
    face: Rect,
    crop: Option<Rect>,
    sight: &Sight,
) -> Vec<(Id, Group)> {
    let reach = face.grown(sight.paper(OVERRUN) / 2.0);
    let mut storeys = project.storeys();
    storeys.dedup_by(|a, b| a.elevation - b.elevation <= tolerance::JOIN);
    let height = |it: &Storey| it.elevation.abs();
    let is_shown = |y: f64| crop.is_none_or(|it| (it.min.y..=it.max.y).contains(&y));
    let ground = (storeys.iter().copied())
        .min_by(|a, b| height(a).total_cmp(&height(b)))
        .filter(|it| is_shown(it.elevation));
    storeys.retain(|it| (reach.min.y..=reach.max.y).contains(&it.elevation));
    // The highest mark in each column. One that would overlap it goes in the next.
    let mut columns: Vec<f64> = Vec::new();
    let mark = |storey: &Storey| {
        let y = storey.elevation;
        let free = (columns.iter()).position(|top| y - top >= sight.paper(LEVEL_HEIGHT));
        let column = free.unwrap_or(columns.len());
        columns.resize(columns.len().max(column + 1), y);
        columns[column] = y;
        let x = reach.max.x + sight.paper(OVERRUN / 2.0 + LEVEL_LINE * column as f64);
        let mut figures = level(dvec2(x, y), name(project, storey.id), sight);
        if ground == Some(*storey) {
            figures.extend(ground_line(y, face, crop, sight));
        }
        Some((storey.id, Group::of(Some(storey.id), LEVELS, figures)?))
    };
    storeys.iter().filter_map(mark).collect()
}

fn level(start: DVec2, name: Option<&str>, sight: &Sight) -> Vec<Figure> {
    let at = |x: f64, y: f64| start + dvec2(sight.paper(x), sight.paper(y));
    let height = match Units::fixed(start.y, 3) {
        zero if zero == "0.000" => format!("±{zero}"),
        above if start.y > 0.0 => format!("+{above}"),
        below => below,
    };
    let text = |text: &str, y: f64| {
        let text = Text::new(text, at(6.0, y), 2.0).aligned(Align::Left);
        Figure::from(fitted(text, LEVEL_LINE - 7.0))
    };
    let mut figures = vec![
        Figure::line([start, at(LEVEL_LINE - 1.0, 0.0)], Pen::Fine),
        Figure::solid([at(3.0, 0.0), at(4.4, 2.2), at(1.6, 2.2)]),
        text(&height, 0.9),
    ];
    figures.extend(name.map(|name| text(name, -2.9)));
    figures
}

/// In a section, the ground stops at the building, so there is none where the crop cuts that off.
fn ground_line(y: f64, face: Rect, crop: Option<Rect>, sight: &Sight) -> Vec<Figure> {
    let Rect { min, max } = face.grown(sight.paper(OVERRUN - 1.0));
    let line = |from: f64, to: f64| Figure::line([dvec2(from, y), dvec2(to, y)], Pen::Heavy);
    if !sight.is_cut {
        return vec![line(min.x, max.x)];
    }
    let left = (crop.is_none_or(|it| it.min.x < face.min.x)).then(|| line(min.x, face.min.x));
    let right = (crop.is_none_or(|it| it.max.x > face.max.x)).then(|| line(face.max.x, max.x));
    left.into_iter().chain(right).collect()
}

/// A section's line in a plan: at each end a head that points the way it looks, with its label
/// and the number of its sheet.
pub(crate) fn section(
    [start, end]: [DVec2; 2],
    label: &str,
    sheet: Option<&str>,
    sight: &Sight,
) -> Vec<Figure> {
    let (along, mm) = (
        (end - start).normalize() * sight.paper(1.0),
        sight.paper(1.0),
    );
    let mut figures = vec![Figure::line([start, end], Pen::Chain)];
    for (tip, out) in [(start, -along), (end, along)] {
        let (centre, ahead) = (tip + out * (BUBBLE + 4.0), along.perp());
        figures.push(Figure::line([tip, tip + out * 4.0], Pen::Heavy));
        figures.push(pointer(centre, ahead * BUBBLE));
        let Some(sheet) = sheet else {
            figures.extend(bubble(centre, label, sight));
            continue;
        };
        let text = |text, y: f64, height| {
            let text = Text::new(text, centre + DVec2::Y * mm * y, height);
            Figure::from(fitted(text, 1.45 * BUBBLE))
        };
        let bar = DVec2::X * mm * BUBBLE;
        figures.extend([
            Figure::circle(centre, mm * BUBBLE, Pen::Fine),
            Figure::line([centre - bar, centre + bar], Pen::Fine),
            text(label, 0.7, 2.3),
            text(sheet, -2.2, 1.5),
        ]);
    }
    figures
}

/// What shows of a black triangle behind a bubble that has this radius toward its tip.
fn pointer(centre: DVec2, radius: DVec2) -> Figure {
    const STEPS: i32 = 18;
    let angle = |step: i32| FRAC_PI_2 * f64::from(step) / f64::from(STEPS);
    let rim = (-STEPS..=STEPS).map(|step| DVec2::from_angle(angle(step)).rotate(radius));
    // A little larger than one that touches the bubble, so as to be in one piece.
    let corners = [radius.perp(), radius, -radius.perp()].map(|it| it * SQRT_2 * 1.02);
    Figure::solid(rim.chain(corners).map(|it| centre + it))
}
