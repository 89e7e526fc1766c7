//! The drawings of a project that has not said which it wants.

use corbel_model::Id;
use corbel_scene::{Contract, ProjectRef};
use glam::{DVec2, dvec2};

use super::{
    Block, MM, Page, Paper, Sheet, layout,
    parallel::each_in_parallel,
    survey::{SectionLine, is_roof, occupied, section_lines},
    tables,
};
use crate::{
    Compass, Group, View,
    projection::{Projection, marks},
    subject::{Subject, USUAL_SCALE},
    view::Shows,
};

const PAPERS: [Paper; 4] = [Paper::A3, Paper::A2, Paper::A1, Paper::A0];
/// The paper that a view's marks and caption take up.
const SURROUNDINGS: f64 = 120.0 * MM;

/// The views that are elements, each with what it shows.
fn stored(project: ProjectRef<'_>) -> impl Iterator<Item = (Shows, Subject)> {
    project.of_kind(View::KIND).filter_map(move |id| {
        let shows = project.get::<View>(id)?.shows().ok()?;
        Some((shows, Subject::stored(project, id).ok()?))
    })
}

/// A level's plans: its views, the uncropped first, or else one made for the occasion.
pub(crate) fn plans(project: ProjectRef<'_>, level: Id) -> Vec<Subject> {
    let is_own = |it: &(Shows, _)| matches!(it.0, Shows::Plan(own) if own.id() == level);
    let mut plans = Vec::from_iter(stored(project).filter(is_own).map(|it| it.1));
    plans.sort_by_cached_key(|it| (it.framing.crop.is_some(), it.title.clone()));
    match plans.is_empty() {
        true if is_roof(project, level) => Vec::from_iter(Subject::roof_plan(project, level)),
        true => Vec::from_iter(Subject::plan(project, level, None)),
        false => plans,
    }
}

/// 1:100, or else the first of 1:200, 1:500, 1:1000 and so on at which the model fits on A0.
pub(crate) fn scale(project: ProjectRef<'_>) -> f64 {
    let size = project.extent().map(|it| it.size()).unwrap_or_default();
    let needed = dvec2(size.x.max(size.y), size.y.max(size.z));
    let least = (needed / (Paper::A0.landscape() - SURROUNDINGS)).max_element();
    let powers = (0..12).map(|power| USUAL_SCALE * 10_f64.powi(power));
    let mut scales = powers.flat_map(|it| [it, 2.0 * it, 5.0 * it]);
    scales.find(|&it| it >= least).unwrap_or(least)
}

/// A sheet of this size, upright only if the blocks fit no other way.
fn turned(size: Paper, blocks: &[Block]) -> Option<Sheet> {
    let sheet = |portrait| Sheet {
        size,
        portrait: Some(portrait),
        ..Sheet::default()
    };
    ([false, true].map(sheet).into_iter()).find(|sheet| layout::fits(blocks, sheet.room()))
}

/// The smallest sheet that has room for any one of these blocks, one way up or the other.
fn sheet_for<'a>(blocks: impl Iterator<Item = &'a Block> + Clone) -> Sheet {
    let holds = |&size: &Paper| {
        (blocks.clone()).all(|block| turned(size, std::slice::from_ref(block)).is_some())
    };
    Sheet {
        size: PAPERS.into_iter().find(holds).unwrap_or(Paper::A0),
        ..Sheet::default()
    }
}

/// The smallest paper with room for a plan of the whole model, or for two views from its sides.
pub(crate) fn paper(project: ProjectRef<'_>, scale: f64) -> Paper {
    /// What a view's marks and caption add to it, with no room for dimensions.
    const MARKS: DVec2 = dvec2(60.0 * MM, 45.0 * MM);
    let size = project.extent().map(|it| it.size()).unwrap_or_default() / scale;
    let side = dvec2(size.x.max(size.y), size.z) + MARKS;
    let (plan, pairs) = (size.truncate() + MARKS, [dvec2(1.0, 2.0), dvec2(2.0, 1.0)]);
    let needs = pairs.map(|pair| plan.max(side * pair));
    let holds = |&size: &Paper| {
        let sheet = Sheet {
            size,
            ..Sheet::default()
        };
        needs.iter().any(|it| it.cmple(sheet.room().size()).all())
    };
    PAPERS.into_iter().find(holds).unwrap_or(Paper::A0)
}

/// One view on a sheet of its own.
pub(crate) fn single(project: ProjectRef<'_>, subject: &Subject) -> Page {
    let picture = Projection::once(project, subject.framing);
    let blocks = [Block::of_view(project, subject, &picture)];
    let sheet = sheet_for(blocks.iter());
    (turned(sheet.size, &blocks).unwrap_or(sheet)).page(project, None, &subject.title, &blocks)
}

/// A sheet for each plan, and then elevations, sections and schedules. The project's own views
/// take the place of those of their sort.
pub(crate) fn set(project: ProjectRef<'_>) -> Vec<Page> {
    let scale = scale(project);
    let own = |is_such: fn(Shows) -> bool| {
        Vec::from_iter(stored(project).filter(|it| is_such(it.0)).map(|it| it.1))
    };
    let mut elevations = own(|it| matches!(it, Shows::Elevation(_)));
    let mut sections = own(|it| matches!(it, Shows::Section(_)));
    if elevations.is_empty() && project.extent().is_some() {
        elevations.extend(Compass::ALL.map(Subject::elevation));
    }
    let lines = match sections.is_empty() {
        true => section_lines(project, scale),
        false => Vec::new(),
    };
    sections.extend(lines.iter().map(|it| Subject::section(it.0, Some(it.1))));

    let draw = |subjects: Vec<Subject>| {
        let subjects = Vec::from_iter(subjects.into_iter().map(|it| it.preferring(scale)));
        let mut blocks = each_in_parallel(project, "Drawing views", &subjects, |subject| {
            block(project, subject, &lines)
        });
        blocks.sort_by(Block::reading_order);
        blocks
    };
    let plans = (occupied(project).into_iter()).flat_map(|it| plans(project, it.id));
    let [plans, elevations, sections] = [plans.collect(), elevations, sections].map(draw);
    let sheet = sheet_for(plans.iter().chain(&elevations).chain(&sections));
    let tables = tables::standard_tables(project, sheet.room());

    let plans = plans.chunks(1).map(|it| (it[0].title.as_str(), it));
    let mut pages = series(project, &sheet, 100, plans);
    for (first, title, blocks) in [
        (200, "Elevations", &elevations),
        (300, "Sections", &sections),
        (600, "Schedules", &tables),
    ] {
        let filled = paginated(blocks, &sheet).map(|it| (title, it));
        pages.extend(series(project, &sheet, first, filled));
    }
    pages
}

fn block(project: ProjectRef<'_>, subject: &Subject, lines: &[SectionLine]) -> Block {
    let (mut picture, sight) = (
        Projection::once(project, subject.framing),
        subject.framing.sight,
    );
    if sight.plan_cut().is_some() && subject.framing.crop.is_none() {
        let mark = |&(line, label): &SectionLine| marks::section(line, label, None, &sight);
        let figures = lines.iter().flat_map(mark).collect();
        (picture.groups).extend(Group::of(None, marks::SECTIONS, figures));
    }
    Block::of_view(project, subject, &picture)
}

/// The blocks in runs, each as long as a sheet has room for.
fn paginated<'a>(mut blocks: &'a [Block], sheet: &Sheet) -> impl Iterator<Item = &'a [Block]> {
    let room = sheet.room();
    std::iter::from_fn(move || {
        let fitting = (2..=blocks.len()).take_while(|&count| layout::fits(&blocks[..count], room));
        blocks.split_off(..fitting.last().unwrap_or(1))
    })
}

/// Sheets like this one, numbered on from `first`.
fn series<'a>(
    project: ProjectRef<'_>,
    like: &Sheet,
    first: usize,
    contents: impl Iterator<Item = (&'a str, &'a [Block])>,
) -> Vec<Page> {
    let page = |((title, blocks), number)| {
        let sheet = Sheet {
            number: Some(format!("A{number}")),
            ..turned(like.size, blocks).unwrap_or_else(|| like.clone())
        };
        sheet.page(project, None, title, blocks)
    };
    contents.zip(first + 1..).map(page).collect()
}
