//! Chooses what an export shows, and writes it.

use corbel_model::{Code, Error, Id, Result, did_you_mean};
use corbel_scene::{Contract, Focus, Parameter, ProjectRef};

use crate::{
    Compass, Picture, Sheet, View, Viewpoint, output,
    projection::Projection,
    sheet::{self, Page, parallel, standard, survey},
    snapshot,
    subject::{Framing, Subject, name, title},
};

/// A sort of file that holds drawings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Pages, at true scale.
    Pdf,
    /// One view or sheet, at true scale.
    Svg,
    /// One view in metres of the model, or one sheet in millimetres of paper.
    Dxf,
    /// A [`snapshot()`], or one view or sheet.
    Png,
}

impl Format {
    /// The format of files with this extension, in lower case.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "pdf" => Some(Self::Pdf),
            "svg" => Some(Self::Svg),
            "dxf" => Some(Self::Dxf),
            "png" => Some(Self::Png),
            _ => None,
        }
    }
}

/// A file of drawings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// Its contents.
    pub bytes: Vec<u8>,
    /// What is amiss in it, such as a view that is too large for its sheet.
    pub warnings: Vec<String>,
}

enum Choice {
    Set,
    Sheet(Id),
    View(Subject),
    /// A level, with its plan.
    Level(Id, Subject),
    Snapshot(Viewpoint),
}

/// Draws a view, a sheet or a level's plan, given by its id, mark, name or number. `view` may also
/// be a [`Viewpoint`], or `north`, `east`, `south` or `west` for an elevation.
///
/// Without it, a PDF has every sheet, or a standard set if there are none; a PNG is the `iso`
/// snapshot; and the others have the plan of the lowest level in use.
pub fn export(project: ProjectRef<'_>, format: Format, view: Option<&str>) -> Result<Exported> {
    let choice = match (view, format) {
        (Some(view), _) => choose(project, view)?,
        (None, Format::Pdf) => Choice::Set,
        (None, Format::Png) => Choice::Snapshot(Viewpoint::Iso),
        (None, _) => Choice::View(lowest_plan(project)),
    };
    let pages = match (choice, format) {
        (Choice::Snapshot(viewpoint), Format::Png) => {
            let (bytes, warnings) = (snapshot(project, viewpoint)?, Vec::new());
            return Ok(Exported { bytes, warnings });
        }
        (Choice::Snapshot(viewpoint), _) => vec![page(project, viewpoint.subject(), format)],
        (Choice::View(subject) | Choice::Level(_, subject), _) => {
            vec![page(project, subject, format)]
        }
        (Choice::Sheet(id), _) => vec![parallel::page(project, id)?],
        (Choice::Set, _) => set(project)?,
    };
    let empty = Picture::default();
    let first = pages.first().map_or(&empty, |page| &page.picture);
    let bytes = match format {
        Format::Pdf => output::pdf::write(&pages)?,
        Format::Svg => output::svg::write(first).into_bytes(),
        Format::Dxf => output::dxf::write(first).into_bytes(),
        Format::Png => output::raster::write(first)?,
    };
    let mut warnings = Vec::from_iter(pages.iter().flat_map(|page| page.warnings.clone()));
    if matches!(format, Format::Pdf | Format::Png) {
        warnings.extend(output::missing_letters(&pages));
    }
    Ok(Exported { bytes, warnings })
}

/// What must be built for an [`export`] of this view, unless that is all. It needs no geometry.
#[doc(hidden)]
pub fn focus(project: ProjectRef<'_>, format: Format, view: &str) -> Option<Focus> {
    let framings = match choose(project, view).ok()? {
        Choice::View(subject) => vec![subject.framing],
        Choice::Level(_, plan) if plan.framing.sight.view.is_some() => vec![plan.framing],
        // The size of the whole decides its scale in a PDF, and whether it is seen from above.
        Choice::Level(level, plan)
            if format != Format::Pdf && survey::has_walls(project, level) =>
        {
            vec![plan.framing]
        }
        Choice::Sheet(id) => {
            let framing = |it| Some(Subject::stored(project, it).ok()?.framing);
            sheet::contents(project, id)
                .map(framing)
                .collect::<Option<_>>()?
        }
        _ => return None,
    };
    Some(Focus {
        heights: framings
            .iter()
            .map(Framing::heights)
            .collect::<Option<_>>()?,
        elements: (framings.iter().flat_map(|it| it.annotations(project))).collect(),
    })
}

fn set(project: ProjectRef<'_>) -> Result<Vec<Page>> {
    let mut pages = match &Sheet::in_order(project)[..] {
        [] => standard::set(project),
        sheets => parallel::pages(project, sheets)?,
    };
    if pages.is_empty() {
        pages.push(page(project, lowest_plan(project), Format::Pdf));
    }
    Ok(pages)
}

/// In a PDF a view gets a sheet. Elsewhere it stands alone.
fn page(project: ProjectRef<'_>, subject: Subject, format: Format) -> Page {
    match format {
        Format::Pdf => standard::single(project, &subject.preferring(standard::scale(project))),
        _ => Page {
            picture: Projection::once(project, subject.framing),
            heading: subject.title,
            warnings: Vec::new(),
        },
    }
}

/// A project with no levels is seen from above.
fn lowest_plan(project: ProjectRef<'_>) -> Subject {
    let levels = survey::occupied(project).into_iter();
    let mut plans = levels.flat_map(|level| standard::plans(project, level.id));
    plans.next().unwrap_or_else(|| Viewpoint::Top.subject())
}

/// Every sheet, view and level, under each name that it goes by.
fn names(project: ProjectRef<'_>) -> Vec<(String, Id)> {
    let sheets = Sheet::in_order(project);
    let number = |&id: &Id| Some((project.get::<Sheet>(id)?.number.clone()?, id));
    let level = |id: Id| Some((name(project, id)?.to_owned(), id));
    let titled = project.of_kind(View::KIND).chain(sheets.iter().copied());
    (sheets.iter().filter_map(number))
        .chain(titled.map(|id| (title(project, id), id)))
        .chain(project.storeys().iter().filter_map(|it| level(it.id)))
        .collect()
}

fn choose(project: ProjectRef<'_>, wanted: &str) -> Result<Choice> {
    let marked = project.find(wanted).ok();
    if let Some(choice) = marked.and_then(|id| choice(project, id).transpose()) {
        return choice;
    }
    let names = names(project);
    let mut named = names.iter().filter(|it| it.0 == wanted).map(|it| it.1);
    if let Some(id) = named.next() {
        // A view goes before a sheet or a level of the same name.
        if let Some(other) = named.find(|&it| it != id && project.kind(it) == project.kind(id)) {
            let message = format!("both {id} and {other} are called {wanted:?}; use an id");
            return Err(Error::new(Code::DUPLICATE_MARK, message));
        }
        if let Some(choice) = choice(project, id)? {
            return Ok(choice);
        }
    }
    let elevation =
        Compass::read(&wanted.into()).map(|side| Choice::View(Subject::elevation(side)));
    (elevation.or(wanted.parse().ok().map(Choice::Snapshot))).ok_or_else(|| {
        let hint = did_you_mean(wanted, names.iter().map(|it| it.0.as_str()));
        let message = format!(
            "no view, sheet or level is called {wanted:?}, nor is that north, east, south, west, \
             iso, top, front or right{hint}"
        );
        Error::new(Code::UNKNOWN_ELEMENT, message)
    })
}

fn choice(project: ProjectRef<'_>, id: Id) -> Result<Option<Choice>> {
    Ok(if project.get::<Sheet>(id).is_some() {
        Some(Choice::Sheet(id))
    } else if project.get::<View>(id).is_some() {
        Some(Choice::View(Subject::stored(project, id)?))
    } else {
        (standard::plans(project, id).into_iter().next()).map(|plan| Choice::Level(id, plan))
    })
}
