//! The list of a project's drawings, and the commands that add to it.

use corbel_elements::{Level, ProjectInfo};
use corbel_model::{Id, Value};
use corbel_scene::{Command, Contract, Parameter, ProjectRef};
use glam::DVec2;

use crate::{
    Compass, Paper, Sheet, View,
    schedule::{self, Schedule, runs},
    sheet::{PLACED_ON, standard, survey},
    subject::{given_name, name},
    title,
};

/// One line of the [`Contents`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The view, schedule or sheet.
    pub id: Id,
    /// What it is called.
    pub title: String,
    /// The sheet that it is on.
    pub sheet: Option<Id>,
}

/// A project's drawings, in the order in which a set has them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Contents {
    /// From the lowest up.
    pub plans: Vec<Entry>,
    /// By title.
    pub elevations: Vec<Entry>,
    /// By title.
    pub sections: Vec<Entry>,
    /// By title.
    pub schedules: Vec<Entry>,
    /// By number, which their titles start with.
    pub sheets: Vec<Entry>,
}

impl Contents {
    /// Lists them as they are now.
    pub fn of(project: ProjectRef<'_>) -> Self {
        let entry = |id, title| Entry {
            id,
            title,
            sheet: project.target(id, &PLACED_ON),
        };
        let views = |is_such: fn(&View) -> bool| {
            let such = project
                .of_kind(View::KIND)
                .filter(|&id| project.get(id).is_some_and(is_such));
            by_title(such.map(|id| entry(id, title(project, id))))
        };
        let mut plans = views(|it| it.level.is_some());
        let height = |plan: &Entry| {
            let level = project.get::<View>(plan.id).and_then(|it| it.level);
            level
                .and_then(|it| project.get::<Level>(it.id()))
                .map_or(0.0, |it| it.elevation)
        };
        plans.sort_by(|a, b| height(a).total_cmp(&height(b)));
        let schedule = |id| {
            let name = given_name(project, id).map(str::to_owned);
            Some(entry(id, name.or(project.get(id).map(Schedule::title))?))
        };
        let sheet = |id| {
            let number = project.get::<Sheet>(id).and_then(|it| it.number.as_deref());
            let title = title(project, id);
            entry(
                id,
                number.map_or(title.clone(), |it| format!("{it} {title}")),
            )
        };
        Self {
            plans,
            elevations: views(|it| it.level.is_none() && it.from.is_some()),
            sections: views(|it| it.level.is_none() && it.from.is_none()),
            schedules: by_title(project.of_kind(Schedule::KIND).filter_map(schedule)),
            sheets: Sheet::in_order(project).into_iter().map(sheet).collect(),
        }
    }

    /// The plans, elevations and sections.
    pub fn views(&self) -> impl Iterator<Item = &Entry> {
        (self.plans.iter().chain(&self.elevations)).chain(&self.sections)
    }
}

fn by_title(entries: impl Iterator<Item = Entry>) -> Vec<Entry> {
    let mut entries = Vec::from_iter(entries);
    entries.sort_by(|a, b| runs(&a.title).cmp(runs(&b.title)));
    entries
}

fn add_view(scale: f64) -> Command {
    Command::create(View::KIND).with("scale", scale)
}

/// Makes a plan of a level, at a scale that a sheet has room for.
pub fn add_plan(project: ProjectRef<'_>, level: Id) -> Command {
    add_view(standard::scale(project)).with("level", level.to_string())
}

/// Makes an elevation of one side.
pub fn add_elevation(project: ProjectRef<'_>, side: Compass) -> Command {
    add_view(standard::scale(project)).with("from", side.write())
}

/// Makes a section with the first label that is free.
pub(super) fn add_section(
    project: ProjectRef<'_>,
    [start, end]: [DVec2; 2],
    scale: f64,
) -> Command {
    let views = project
        .of_kind(View::KIND)
        .filter_map(|id| project.get::<View>(id));
    let taken = Vec::from_iter(views.filter_map(|it| it.label.as_deref()));
    let letters = ('A'..='Z')
        .filter(|it| !"IO".contains(*it))
        .map(String::from);
    let mut labels = letters.chain((1..=taken.len()).map(|it| it.to_string()));
    add_view(scale)
        .with("start", start.write())
        .with("end", end.write())
        .with("label", labels.find(|it| !taken.contains(&it.as_str())))
}

/// Makes a sheet with the first number that is free, and the last sheet's title block, but for what
/// the project says for every sheet.
pub fn add_sheet(project: ProjectRef<'_>, size: Paper) -> Command {
    let ids = Sheet::in_order(project).into_iter();
    let sheets = Vec::from_iter(ids.filter_map(|id| project.get::<Sheet>(id)));
    let is_free = |number: &String| sheets.iter().all(|it| it.number.as_ref() != Some(number));
    let like = sheets.last().map(|&it| it.clone()).unwrap_or_default();
    let mut infos = project.of_kind(ProjectInfo::KIND);
    let shared = infos.find_map(|id| project.get::<ProjectInfo>(id));
    let author = like
        .author
        .filter(|_| shared.is_none_or(|it| it.author.is_none()));
    let date = like
        .date
        .filter(|_| shared.is_none_or(|it| it.date.is_none()));
    Command::create(Sheet::KIND)
        .with("size", size.write())
        .with("number", (101..).map(|it| format!("A{it}")).find(is_free))
        .with("project", like.project)
        .with("author", author)
        .with("date", date)
}

/// Puts a view or schedule on a sheet, wherever there is room, or takes it off.
pub fn place(element: Id, sheet: Option<Id>) -> Command {
    let sheet = sheet.map(|it| it.to_string());
    Command::set(element)
        .with("sheet", sheet)
        .with("at", Value::Null)
}

/// Makes a plan of each level in use, four elevations, two sections and the schedules, on sheets.
pub fn add_standard_set(project: ProjectRef<'_>) -> Command {
    let (scale, mut commands) = (standard::scale(project), Vec::new());
    let size = standard::paper(project, scale);
    let mut fill = |number: usize, name: &str, contents: Vec<Command>| {
        let id = Id::random();
        let sheet = Command::create(Sheet::KIND).with_id(id).with("name", name);
        let sheet = sheet
            .with("size", size.write())
            .with("number", format!("A{number}"));
        commands.extend((!contents.is_empty()).then_some(sheet));
        commands.extend(
            contents
                .into_iter()
                .map(|it| it.with("sheet", id.to_string())),
        );
    };
    for (level, number) in survey::occupied(project).into_iter().zip(101..) {
        let name = name(project, level.id).map_or("Plan".into(), |it| format!("{it} plan"));
        fill(number, &name, vec![add_plan(project, level.id)]);
    }
    let sides = |sides: [Compass; 2]| Vec::from(sides.map(|it| add_elevation(project, it)));
    fill(201, "Elevations", sides([Compass::North, Compass::South]));
    fill(202, "Elevations", sides([Compass::East, Compass::West]));
    let lines = survey::section_lines(project, scale).into_iter();
    let section = |(line, label)| add_section(project, line, scale).with("label", label);
    fill(301, "Sections", lines.map(section).collect());
    let schedules = schedule::usual(project).map(|it| it.0.create());
    fill(601, "Schedules", schedules.collect());
    Command::batch(commands)
}
