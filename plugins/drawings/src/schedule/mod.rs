//! Schedules: tables of elements or materials, whose columns come from the kinds' own metadata.

mod cells;
mod listing;
mod ruled;
mod table;
mod takeoff;

use bevy_app::App;
pub use cells::{Column, Measure, Source};
#[doc(hidden)]
pub use cells::{cells, is_scheduled};
use corbel_elements::Level;
use corbel_model::{Error, Id, OnChange, OnDelete, Relationship, Result, Schemas, did_you_mean};
use corbel_scene::{
    AddElement, Command, Context, Contract, Description, Element, Figure, Link, ProjectRef,
};
use glam::DVec2;
#[doc(hidden)]
pub use listing::Listing;
use listing::Subject;
pub(crate) use table::runs;
pub use table::{Row, Table};

use crate::{Sheet, sheet::PLACED_ON, subject::given_name};

const LISTS: Relationship = Relationship::new("lists", OnDelete::Cascade, OnChange::Rebuild);
const MOST_COLUMNS: usize = 64;

/// A table of the elements of one sort, or of materials, which is always current.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "schedule")]
#[non_exhaustive]
pub struct Schedule {
    /// What it lists: doors, windows, rooms, materials, or the name of any kind.
    #[param(label = "Lists")]
    pub of: String,
    /// The only level to list. By default it lists all.
    #[param(relationship = LISTS, unset = "All levels")]
    pub level: Option<Link<Level>>,
    /// The names of its columns, in order. By default it has the usual ones that are not empty.
    pub columns: Option<Vec<String>>,
    /// The column that its rows are in the order of.
    #[param(label = "Sort by", unset = "First column")]
    pub sort: Option<String>,
    /// Whether the greatest comes first.
    pub descending: Option<bool>,
    /// The sheet that it is on.
    #[param(relationship = PLACED_ON, unset = "On no sheet")]
    pub sheet: Option<Link<Sheet>>,
    /// Where its middle is on the paper, from the lower left corner. By default it is laid out
    /// with the sheet's views.
    #[param(label = "On paper at")]
    pub at: Option<DVec2>,
}

impl Schedule {
    /// What every project has a schedule of, with or without an element for it.
    #[doc(hidden)]
    pub const STANDARD: [&str; 4] = ["doors", "windows", "rooms", "materials"];

    /// One with the usual columns and order.
    pub fn new(of: &str) -> Self {
        Self {
            of: of.into(),
            level: None,
            columns: None,
            sort: None,
            descending: None,
            sheet: None,
            at: None,
        }
    }

    /// The schedule with this id, mark or name, or else a new one of what the word names.
    pub fn find(project: ProjectRef<'_>, word: &str) -> Result<Self> {
        let named = project
            .of_kind(Self::KIND)
            .filter(|&id| given_name(project, id) == Some(word));
        let mut stored = project.find(word).ok().into_iter().chain(named);
        match stored.find_map(|id| project.get::<Self>(id)) {
            Some(schedule) => Ok(schedule.clone()),
            None => Subject::of(word, project.schemas()).map(|_| Self::new(word)),
        }
    }

    /// What it is called when it has no name: "Door schedule".
    pub fn title(&self) -> String {
        let one = self.of.strip_suffix('s').unwrap_or(&self.of);
        format!("{} schedule", cells::title(one))
    }

    /// The command that keeps it in the project.
    pub fn create(&self) -> Command {
        let params = self.write().into_iter().filter(|it| !it.1.is_null());
        let create = Command::create(Self::KIND).with("name", self.title());
        params.fold(create, |command, (name, value)| command.with(name, value))
    }
}

impl Element for Schedule {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        Subject::of(&self.of, cx.schemas()).map_err(|error| error.at("`of`"))?;
        let count = self.columns.as_ref().map_or(1, Vec::len);
        if !(1..=MOST_COLUMNS).contains(&count) {
            let rule = format!("`columns` must have from 1 to {MOST_COLUMNS} names");
            return Err(Error::invalid(rule));
        }
        Ok(Description::default())
    }
}

pub(crate) fn register(app: &mut App) {
    app.add_element::<Schedule>();
}

fn unknown(word: &str, schemas: &Schemas) -> Error {
    let known = Schedule::STANDARD
        .into_iter()
        .chain(schemas.iter().map(|it| it.kind()));
    let (standard, hint) = (Schedule::STANDARD.join(", "), did_you_mean(word, known));
    let message =
        format!("nothing to schedule is called {word:?}; give {standard} or a kind{hint}");
    Error::invalid(message)
}

/// A schedule's table in metres of paper, and where it asks to be.
pub(crate) fn figures(
    project: ProjectRef<'_>,
    id: Id,
    most_height: f64,
) -> Option<(Vec<Figure>, Option<DVec2>)> {
    let schedule = project.get::<Schedule>(id)?;
    let name = given_name(project, id);
    let title = name.map_or_else(|| schedule.title(), str::to_owned);
    let table = Table::new(project, schedule).ok()?;
    Some((ruled::figures(&table, &title, most_height), schedule.at))
}

/// The schedules of doors, windows and rooms, where there are any.
pub(crate) fn usual(project: ProjectRef<'_>) -> impl Iterator<Item = (Schedule, Table)> {
    let all = ["doors", "windows", "rooms"].map(Schedule::new);
    all.into_iter().filter_map(move |schedule| {
        let table = Table::new(project, &schedule).ok()?;
        (!table.rows.is_empty()).then_some((schedule, table))
    })
}

/// Their titles and tables.
pub(crate) fn standard(project: ProjectRef<'_>, most_height: f64) -> Vec<(String, Vec<Figure>)> {
    let drawn = |(schedule, table): (Schedule, Table)| {
        let figures = ruled::figures(&table, &schedule.title(), most_height);
        (schedule.title(), figures)
    };
    usual(project).map(drawn).collect()
}
