//! The `sheet` kind: paper with a title block, and views and schedules at true scale.

mod block;
mod layout;
mod paper;
pub(crate) mod parallel;
pub(crate) mod standard;
pub(crate) mod survey;
mod tables;
mod title_block;

use block::Block;
pub use block::true_north;
use corbel_model::{Code, Error, Id, OnChange, OnDelete, Relationship, Result};
use corbel_scene::{Contract, Element, ProjectRef};
use glam::DVec2;
pub use paper::Paper;
pub use title_block::TITLE_BLOCK_FIELDS;

use crate::{
    Group, Picture, View,
    subject::{Framing, Subject, title},
};

/// A view or schedule, and the sheet that it is on.
pub(crate) const PLACED_ON: Relationship =
    Relationship::new("placed_on", OnDelete::Detach, OnChange::Rebuild);

/// A millimetre of paper.
const MM: f64 = 0.001;

/// A page of a set of drawings. Its `name` is its title. A view or schedule says which it is on.
#[derive(Contract, Clone, Debug, Default, PartialEq)]
#[contract(kind = "sheet")]
#[non_exhaustive]
pub struct Sheet {
    /// Its paper.
    #[param(label = "Paper")]
    pub size: Paper,
    /// Whether it stands upright. By default it lies on its long side.
    pub portrait: Option<bool>,
    /// Its number, such as A101. Sheets are printed in the order of their numbers.
    #[param(unset = "No number")]
    pub number: Option<String>,
    /// What the project is called. By default the name of the project, or else of its file.
    #[param(unset = "As the project", advanced)]
    pub project: Option<String>,
    /// Who drew it. By default the project's author.
    #[param(unset = "As the project", label = "Drawn by")]
    pub author: Option<String>,
    /// When it was issued. By default the project's date.
    #[param(unset = "As the project")]
    pub date: Option<String>,
    /// Which issue it is. By default the project's revision.
    #[param(unset = "As the project")]
    pub revision: Option<String>,
    /// Who it is for. By default the project's client.
    #[param(unset = "As the project", advanced)]
    pub client: Option<String>,
    /// Where the building is. By default the project's address.
    #[param(unset = "As the project", label = "Site address", advanced)]
    pub address: Option<String>,
    /// What the office files it under. By default the project's job number.
    #[param(unset = "As the project", advanced)]
    pub job_number: Option<String>,
}

impl Element for Sheet {}

/// A sheet, drawn.
pub(crate) struct Page {
    /// Its number and title.
    pub heading: String,
    pub picture: Picture,
    /// What would spoil a print of it.
    pub warnings: Vec<String>,
}

impl Sheet {
    /// The width and height of its paper, in metres.
    pub fn paper(&self) -> DVec2 {
        let size = self.size.landscape();
        match self.portrait {
            Some(true) => DVec2::new(size.y, size.x),
            _ => size,
        }
    }

    /// A project's sheets, in the order of their numbers and then their titles.
    pub fn in_order(project: ProjectRef<'_>) -> Vec<Id> {
        let mut sheets = Vec::from_iter(project.of_kind(Self::KIND));
        sheets.retain(|&id| project.get::<Self>(id).is_some());
        sheets.sort_by_cached_key(|&id| {
            let number = project.get::<Self>(id).and_then(|it| it.number.as_deref());
            let order = number.map(|it| Vec::from_iter(crate::schedule::runs(it)));
            (order.is_none(), order, title(project, id))
        });
        sheets
    }

    fn page(&self, project: ProjectRef<'_>, id: Option<Id>, title: &str, blocks: &[Block]) -> Page {
        let heading = (self.number.as_ref()).map_or(title.into(), |it| format!("{it} {title}"));
        let (border, room) = (self.border(), self.room());
        let mut groups = Vec::from_iter(title_block::group(project, self, id, title, blocks));
        let (centres, mut warnings) = (layout::centres(blocks, room), Vec::new());
        for (block, centre) in blocks.iter().zip(centres) {
            let placed = block.groups_at(centre);
            let corners = [-0.5, 0.5].map(|half| centre + block.bounds.size() * half);
            if corners
                .iter()
                .all(|&corner| room.grown(layout::GAP / 2.0).contains(corner))
            {
                groups.extend(placed);
                continue;
            }
            warnings.push(format!(
                "{:?} does not fit on the sheet {heading:?}; move it, or choose a larger `size` \
                 or a smaller `scale`",
                block.title
            ));
            let crop =
                |it: Group| Group::of(it.element, it.layer, border.crop(it.figures.to_vec()));
            groups.extend(placed.filter_map(crop));
        }
        let picture = Picture {
            scale: 1.0,
            paper: Some(self.paper()),
            groups,
        };
        Page {
            heading,
            picture,
            warnings,
        }
    }
}

/// The views and schedules on a sheet.
pub(crate) fn contents(project: ProjectRef<'_>, sheet: Id) -> impl Iterator<Item = Id> {
    let placed = project.holders(sheet).filter(|it| *it.1 == PLACED_ON);
    placed.map(|(holder, _)| holder)
}

/// Draws a sheet, with `draw` giving the picture of each view.
pub(crate) fn compose(
    project: ProjectRef<'_>,
    id: Id,
    mut draw: impl FnMut(Id, Framing) -> Picture,
) -> Result<Page> {
    let sheet = project.get::<Sheet>(id).ok_or_else(|| {
        let message = format!("{} is not a sheet", project.label(id));
        Error::new(Code::UNKNOWN_ELEMENT, message)
    })?;
    let (mut blocks, mut faults) = (Vec::new(), Vec::new());
    for holder in contents(project, id) {
        let Some(view) = project.get::<View>(holder) else {
            blocks.extend(tables::table(project, holder, sheet.room()));
            continue;
        };
        match Subject::stored(project, holder) {
            Ok(subject) => {
                let picture = draw(holder, subject.framing);
                blocks.push(Block::of_view(project, &subject, &picture).at(view.at));
            }
            Err(error) => faults.push(format!("a view is left out: {}", error.message())),
        }
    }
    blocks.sort_by(Block::reading_order);
    let mut page = sheet.page(project, Some(id), &title(project, id), &blocks);
    page.warnings.extend(faults);
    Ok(page)
}
