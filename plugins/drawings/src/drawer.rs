//! Keeps the picture of a view or sheet current.

use std::collections::BTreeMap;

use corbel_authoring::Scope;
use corbel_model::{Id, Result};
use corbel_scene::{Bookmark, ProjectRef};

use crate::{
    Group, Picture, Sheet,
    projection::{Deadline, Projection},
    sheet,
    subject::{Framing, Subject},
};

/// Draws one view or sheet at a time, and keeps what it needs to redraw only what has changed.
#[derive(Default)]
pub struct Drawer {
    drawn: Option<(Id, Bookmark)>,
    is_unfinished: bool,
    /// The view that it shows, or those on the sheet.
    views: BTreeMap<Id, Projection>,
    sheet: Option<Picture>,
}

/// What one call of [`Drawer::draw`] did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Redrawn {
    /// Whether any part of the picture may have changed.
    pub is_whole: bool,
    /// Otherwise, the elements whose groups changed, came or went, in id order.
    pub elements: Vec<Id>,
    /// How many elements were asked for their solids and symbols.
    #[doc(hidden)]
    pub projected: usize,
    /// How many times an edge was tested against an element that might hide it.
    #[doc(hidden)]
    pub comparisons: usize,
    /// Whether time ran out, so that the next call has more to do.
    #[doc(hidden)]
    pub is_unfinished: bool,
}

impl Redrawn {
    /// Whether the picture is as it was.
    pub fn is_empty(&self) -> bool {
        !self.is_whole && self.elements.is_empty()
    }
}

impl Drawer {
    /// Brings its picture up to date with a view or sheet, as of the project's last rebuild. After
    /// an error, the picture is empty.
    pub fn draw(&mut self, project: ProjectRef<'_>, element: Id) -> Result<Redrawn> {
        self.draw_until(project, element, Deadline::default())
    }

    /// The same, but it stops when time is up.
    pub(crate) fn draw_until(
        &mut self,
        project: ProjectRef<'_>,
        element: Id,
        deadline: Deadline,
    ) -> Result<Redrawn> {
        let now = (element, project.bookmark());
        if self.drawn == Some(now) && !self.is_unfinished {
            return Ok(Redrawn::default());
        }
        let redrawn = match project.get::<Sheet>(element) {
            Some(_) => self.draw_sheet(project, element, deadline),
            None => Subject::stored(project, element).map(|it| {
                self.draw_view(project, element, it.framing, &Scope::default(), deadline)
            }),
        };
        let mut redrawn = redrawn.inspect_err(|_| *self = Self::default())?;
        let is_other = self.drawn.replace(now).is_none_or(|it| it.0 != element);
        self.is_unfinished = redrawn.is_unfinished;
        redrawn.is_whole |= is_other && !redrawn.is_unfinished;
        Ok(redrawn)
    }

    /// Draws a view, which need not be an element, without what a scope hides.
    pub(crate) fn draw_view(
        &mut self,
        project: ProjectRef<'_>,
        view: Id,
        framing: Framing,
        scope: &Scope,
        deadline: Deadline,
    ) -> Redrawn {
        self.sheet = None;
        self.views.retain(|&id, _| id == view);
        let projection = self.views.entry(view);
        let projection = projection.or_insert_with(|| Projection::new(framing));
        projection.update(project, framing, scope, deadline)
    }

    fn draw_sheet(
        &mut self,
        project: ProjectRef<'_>,
        sheet: Id,
        deadline: Deadline,
    ) -> Result<Redrawn> {
        let (mut redrawn, mut former) = (Redrawn::default(), std::mem::take(&mut self.views));
        let page = sheet::compose(project, sheet, |view, framing| {
            let mut projection = (former.remove(&view)).unwrap_or_else(|| Projection::new(framing));
            let work = projection.update(project, framing, &Scope::default(), deadline);
            redrawn.projected += work.projected;
            redrawn.comparisons += work.comparisons;
            redrawn.is_unfinished |= work.is_unfinished;
            let projection = self.views.entry(view).or_insert(projection);
            match redrawn.is_unfinished {
                true => Picture::default(),
                false => projection.picture(),
            }
        })?;
        if !redrawn.is_unfinished {
            redrawn.is_whole = self.sheet.as_ref() != Some(&page.picture);
            self.sheet = Some(page.picture);
        }
        Ok(redrawn)
    }

    /// The picture as it was last drawn. Its figures are shared, not copied.
    pub fn picture(&self) -> Picture {
        let view = || self.views.values().next().map(Projection::picture);
        self.sheet.clone().or_else(view).unwrap_or_default()
    }

    /// The groups that show one element.
    pub fn groups_of(&self, element: Id) -> Vec<Group> {
        let groups = match (&self.sheet, self.views.values().next()) {
            (Some(sheet), _) => &sheet.groups,
            (None, Some(view)) => view.groups_of(element),
            (None, None) => &[],
        };
        let own = groups.iter().filter(|it| it.element == Some(element));
        own.cloned().collect()
    }
}
