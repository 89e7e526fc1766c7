//! The `view` kind: a plan, a section or an elevation.

use corbel_elements::Level;
use corbel_kernel::tolerance;
use corbel_model::{Error, Id, OnChange, OnDelete, Range, Relationship, Result, Unit};
use corbel_scene::{
    Context, Contract, Description, Element, Grip, Link, Motion, Parameter, Pick, ProjectRef,
    Sight, Snap, Symbol,
};
use glam::{DVec2, DVec3};

use crate::{
    Rect, Sheet,
    projection::marks,
    sheet::PLACED_ON,
    subject::{CUT_HEIGHT, Framing, Subject, USUAL_SCALE, looking_down},
};

const PLAN_OF: Relationship = Relationship::new("plan_of", OnDelete::Cascade, OnChange::Redefine);
const LONGEST_LABEL: usize = 4;

/// A side of the building. North is up the plan, along the model's y axis.
#[derive(Parameter, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Compass {
    /// Toward +y.
    North,
    /// Toward +x.
    East,
    /// Toward -y.
    South,
    /// Toward -x.
    West,
}

impl Compass {
    pub(crate) const ALL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    /// To the right of someone who looks at the building from this side.
    pub(crate) fn right(self) -> DVec2 {
        [DVec2::NEG_X, DVec2::Y, DVec2::X, DVec2::NEG_Y][self as usize]
    }
}

/// A drawing of the model. It has a `level`, or a `start` and an `end`, or a side to look `from`.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "view")]
#[non_exhaustive]
pub struct View {
    /// For a plan, its level.
    #[param(relationship = PLAN_OF, only_with = ["level"])]
    pub level: Option<Link<Level>>,
    /// How far above its level a plan cuts. By default 1.2 m.
    #[param(range = Range::OFFSET, default = 1.2, only_with = ["level"])]
    pub cut_height: Option<f64>,
    /// For a section, where its line starts. It looks to the left of the line.
    pub start: Option<DVec2>,
    /// Where a section's line ends.
    pub end: Option<DVec2>,
    /// What a section's marks say in plans, such as A.
    #[param(unset = "No label", only_with = ["start"])]
    pub label: Option<String>,
    /// For an elevation, the side that it shows.
    #[param(label = "Seen from", only_with = ["from"])]
    pub from: Option<Compass>,
    /// The N of 1:N. By default 100.
    #[param(unit = Unit::Ratio, range = Range::new(1.0, 100_000.0))]
    #[param(label = "Scale 1 :", default = 100.0)]
    pub scale: Option<f64>,
    /// How far beyond its cut it sees. By default a plan sees to the level below, and a section
    /// sees everything.
    #[param(unset = "Automatic")]
    pub depth: Option<f64>,
    /// Two opposite corners of the part to show, in the view's own coordinates.
    pub crop: Option<Vec<DVec2>>,
    /// The sheet that it is on.
    #[param(relationship = PLACED_ON, unset = "On no sheet")]
    pub sheet: Option<Link<Sheet>>,
    /// Where its middle is on the paper, from the lower left corner. By default it is laid out
    /// with the sheet's other views.
    #[param(label = "On paper at")]
    pub at: Option<DVec2>,
}

/// What a view shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shows {
    Plan(Link<Level>),
    Section([DVec2; 2]),
    Elevation(Compass),
}

impl View {
    /// How the view with this id looks at the model.
    pub fn sight(project: ProjectRef<'_>, view: Id) -> Result<Sight> {
        Ok(Subject::stored(project, view)?.framing.sight)
    }

    /// The same for an element that is drawn in it, but for how deep it sees.
    pub(crate) fn sight_in(&self, id: Id, cx: Context<'_>) -> Result<Sight> {
        let mut sight = match self.shows()? {
            Shows::Plan(level) => {
                looking_down(cx.get(level)?.elevation + self.cut_height.unwrap_or(CUT_HEIGHT))
            }
            Shows::Section(line) => Subject::section(line, None).framing.sight,
            Shows::Elevation(side) => Subject::elevation(side).framing.sight,
        };
        (sight.view, sight.scale) = (Some(id), self.scale.unwrap_or(USUAL_SCALE));
        Ok(sight)
    }

    /// What it shows, if its parameters agree with each other.
    pub(crate) fn shows(&self) -> Result<Shows> {
        let shows = match (self.level, self.start, self.end, self.from) {
            (Some(level), None, None, None) => Shows::Plan(level),
            (None, Some(start), Some(end), None) => Shows::Section([start, end]),
            (None, None, None, Some(side)) => Shows::Elevation(side),
            _ => {
                return Err(Error::invalid(
                    "give it one of these: `level` for a plan, `start` and `end` for a section, \
                     or `from` for an elevation",
                ));
            }
        };
        self.fault(shows).map(Error::invalid).map_or(Ok(shows), Err)
    }

    fn fault(&self, shows: Shows) -> Option<String> {
        let is_area = |crop: &[DVec2]| matches!(crop, [a, b] if (a - b).abs().min_element() > tolerance::JOIN);
        let label = self.label.as_deref().unwrap_or_default();
        Some(match shows {
            Shows::Section([start, end]) if start.distance(end) <= tolerance::JOIN => {
                "`start` and `end` must be apart".into()
            }
            Shows::Section(_) | Shows::Elevation(_) if self.cut_height.is_some() => {
                "only a plan has a `cut_height`".into()
            }
            Shows::Elevation(_) if self.depth.is_some() => {
                "an elevation has no `depth`; use a section whose line is outside the building"
                    .into()
            }
            _ if !self.crop.as_deref().is_none_or(is_area) => {
                "`crop` must be two opposite corners of a rectangle".into()
            }
            _ if label.chars().count() > LONGEST_LABEL => {
                format!("`label` may have {LONGEST_LABEL} characters; put more in its `name`")
            }
            _ => return None,
        })
    }

    /// A section's mark in a plan, if it passes through the plan's storey and its crop.
    pub(crate) fn mark(&self, plan: &Framing, project: ProjectRef<'_>) -> Option<Symbol> {
        let (Ok(Shows::Section(line)), Some(_)) = (self.shows(), plan.sight.plan_cut()) else {
            return None;
        };
        let [bottom, top] = plan.storey;
        let is_in_storey = Rect::around(self.crop.iter().flatten().copied()).is_none_or(|it| {
            it.max.y > bottom + tolerance::JOIN && it.min.y < top - tolerance::JOIN
        });
        let shown = plan
            .crop
            .map_or(Some(line), |it| Some(it.span(line)?.of(line)));
        let shown =
            shown.filter(|[from, to]| is_in_storey && from.distance(*to) > tolerance::JOIN)?;
        let sheet = (self.sheet).and_then(|it| project.get::<Sheet>(it.id())?.number.as_deref());
        let label = self.label.as_deref().unwrap_or_default();
        let figures = marks::section(shown, label, sheet, &plan.sight);
        Some(Symbol::new(figures).on_layer(marks::SECTIONS))
    }

    fn line(&self) -> Option<[DVec3; 2]> {
        Some([self.start?, self.end?].map(|end| end.extend(0.0)))
    }
}

impl Element for View {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        if let Shows::Plan(level) = self.shows()? {
            cx.get(level)?;
        }
        let line = self.line().map(|[start, end]| Snap::line(start, end));
        Ok((line.into_iter()).fold(Description::default(), Description::snap))
    }

    fn grips(&self, _: Context<'_>) -> Vec<Grip> {
        (self.line().into_iter().flatten())
            .map(Grip::in_plan)
            .collect()
    }

    fn drag(&mut self, grip: usize, to: Pick, _: Context<'_>) {
        if let Some(Some(end)) = [&mut self.start, &mut self.end].into_iter().nth(grip) {
            *end = to.point.truncate();
        }
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        for end in [&mut self.start, &mut self.end].into_iter().flatten() {
            *end = motion.apply(*end);
        }
    }
}
