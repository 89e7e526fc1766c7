//! How a kind is placed by hand.

use corbel_model::{Error, Id, Reference, Relationship, Result, Value};
use glam::{DVec2, DVec3};

use super::{Context, Contract, Facet, Link, Parameter};
use crate::{Command, Pick, ProjectRef, Storey};

/// A picture of strokes, each a run of points on a 16 x 16 grid with y down.
pub type Icon = &'static [&'static [[u8; 2]]];

const BOX: Icon = &[
    &[[8, 1], [14, 4], [14, 12], [8, 15], [2, 12], [2, 4], [8, 1]],
    &[[2, 4], [8, 7], [14, 4]],
    &[[8, 7], [8, 15]],
];

/// A way to place elements: some steps, and the command that their picks make. The editor adds the
/// button, snapping, the preview, typed lengths, Esc and repeating.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Tool {
    /// What its button says.
    pub name: &'static str,
    /// What the user is asked for, in order.
    pub steps: &'static [Step],
    /// Makes the command. For a preview, the last pick is where the pointer is.
    pub command: fn(&Placement<'_>) -> Result<Command>,
    /// The key that starts it.
    pub shortcut: Option<char>,
    /// Its button's picture.
    pub icon: Icon,
    /// Whether each element starts where the one before ended.
    pub chains: bool,
    /// The menu that it is in, if it has no button of its own.
    pub menu: Option<&'static str>,
    /// The group of the toolbar that it is in. See [`for_trade`](Self::for_trade).
    pub trade: Option<&'static str>,
}

impl Tool {
    /// A tool with a plain icon and no shortcut.
    pub const fn new(
        name: &'static str,
        steps: &'static [Step],
        command: fn(&Placement<'_>) -> Result<Command>,
    ) -> Self {
        Self {
            name,
            steps,
            command,
            shortcut: None,
            icon: BOX,
            chains: false,
            menu: None,
            trade: None,
        }
    }

    /// Gives it a key.
    #[must_use]
    pub const fn shortcut(mut self, key: char) -> Self {
        self.shortcut = Some(key);
        self
    }

    /// Gives it a picture.
    #[must_use]
    pub const fn icon(mut self, icon: Icon) -> Self {
        self.icon = icon;
        self
    }

    /// Puts it in a menu, and has it select what it makes, to be worked on further.
    #[must_use]
    pub const fn in_menu(mut self, menu: &'static str) -> Self {
        self.menu = Some(menu);
        self
    }

    /// Puts it in a group of the toolbar: `Architecture`, `Structure`, `Site`, `Modelling`, or a
    /// new one. A tool that names none goes with the other tools of its kind or of its menu, or
    /// else under `More`.
    #[must_use]
    pub const fn for_trade(mut self, trade: &'static str) -> Self {
        self.trade = Some(trade);
        self
    }

    /// Has each element start where the one before ended.
    #[must_use]
    pub const fn chaining(mut self) -> Self {
        self.chains = true;
        self
    }
}

/// One thing that a [`Tool`] asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What the status bar says meanwhile.
    pub hint: &'static str,
    /// What answers it.
    pub input: Input,
    /// As a [`Reference::facet`] is to the kind that `input` names.
    facet: Option<&'static str>,
}

/// What answers a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// A point on the work plane.
    Point,
    /// Two or more, ended by Enter or a second click on the last. It must be the last step.
    Path,
    /// Three or more, ended likewise or by a click on the first. It must be the last step.
    Outline,
    /// A point on an element of this kind, or of any.
    Element(Option<&'static str>),
    /// A point on a face of any solid.
    Face,
    /// A point near an edge of any solid.
    Edge,
    /// Points on one or more faces of one solid, ended by Enter. It must be the last step.
    Faces,
    /// The same, on edges.
    Edges,
}

impl Step {
    /// A step that asks for `input`.
    pub const fn new(hint: &'static str, input: Input) -> Self {
        Self {
            hint,
            input,
            facet: None,
        }
    }

    /// A step that asks for a point on the work plane.
    pub const fn point(hint: &'static str) -> Self {
        Self::new(hint, Input::Point)
    }

    /// A step that asks for a point on an element of kind `T`.
    pub const fn on<T: Contract>(hint: &'static str) -> Self {
        Self::new(hint, Input::Element(Some(T::KIND)))
    }

    /// A step that asks for a point on an element that offers a facet.
    pub const fn on_facet<F: Facet + ?Sized>(hint: &'static str) -> Self {
        Self::new(hint, Input::Element(None)).or_offering::<F>()
    }

    /// Lets a step that asks for [one kind](Self::on) take any that offers a facet too.
    #[must_use]
    pub const fn or_offering<F: Facet + ?Sized>(mut self) -> Self {
        self.facet = Some(F::NAME);
        self
    }

    /// Whether it asks for an element, and this one would do.
    pub fn accepts(&self, project: ProjectRef<'_>, element: Id) -> bool {
        let Input::Element(kind) = self.input else {
            return false;
        };
        let mut wanted = Reference::new(kind, &Relationship::CONNECTED_TO);
        wanted.facet = self.facet;
        project.may_refer_to(&wanted, element)
    }
}

/// What the user has given a [`Tool`].
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Placement<'w> {
    /// At least one for each step.
    pub picks: &'w [Pick],
    /// The active level.
    pub level: Storey,
    /// The type chosen for new elements, if the kind has types.
    pub element_type: Option<Id>,
    /// For an [editing tool](crate::Element::EDITING_TOOLS), the element that it changes.
    pub subject: Option<Id>,
    /// The length that was typed before the Enter that ended a list of faces or edges.
    pub size: Option<f64>,
    /// The kind that the tool belongs to.
    pub kind: Option<&'static str>,
    /// Whether what it makes is to face the other [side](crate::facet::FlipAxis::Side) than usual.
    /// In a chain, the usual outside is on the left of the way that it is drawn.
    pub is_flipped: bool,
    /// Whether what it makes is to have the other [hand](crate::facet::FlipAxis::Hand) than usual.
    pub is_mirrored: bool,
    project: ProjectRef<'w>,
}

impl<'w> Placement<'w> {
    /// What a tool is to make its command from.
    pub fn new(
        project: ProjectRef<'w>,
        picks: &'w [Pick],
        level: Storey,
        element_type: Option<Id>,
    ) -> Self {
        Self {
            picks,
            level,
            element_type,
            subject: None,
            size: None,
            kind: None,
            is_flipped: false,
            is_mirrored: false,
            project,
        }
    }

    /// Starts the command that creates a `T`, with its type and level if it has such links.
    pub fn create<T: Contract>(&self) -> Command {
        self.create_kind(T::KIND)
    }

    /// The same for the [kind](Self::kind) that the tool belongs to, so that one tool can serve many.
    pub fn create_own(&self) -> Result<Command> {
        let kind = self.kind.map(|kind| self.create_kind(kind));
        kind.ok_or_else(|| Error::invalid("the tool belongs to no kind"))
    }

    fn create_kind(&self, kind: &str) -> Command {
        let schema = self.project.schemas().get(kind);
        let links = [
            (Relationship::INSTANCE_OF, self.element_type),
            (Relationship::ON_LEVEL, Some(self.level.id)),
        ];
        links.iter().fold(
            Command::create(kind),
            |command, (relationship, target)| match schema
                .and_then(|it| it.holder_of(relationship))
                .zip(*target)
            {
                Some(((param, _), target)) => command.with(param.name, target.to_string()),
                None => command,
            },
        )
    }

    /// Where a pick is in plan. Past the last pick, that is where the last is.
    pub fn point(&self, pick: usize) -> DVec2 {
        let pick = self.picks.get(pick).or(self.picks.last());
        pick.map_or(DVec3::ZERO, |pick| pick.point).truncate()
    }

    /// The same, as a parameter's value.
    pub fn value(&self, pick: usize) -> Value {
        self.point(pick).write()
    }

    /// The element that a pick is on, for a step that asked for a `T`.
    pub fn link<T: Contract>(&self, pick: usize) -> Result<Link<T>> {
        let element = self.picks.get(pick).and_then(|pick| pick.element);
        element
            .map(Link::new)
            .ok_or_else(|| Error::invalid(format!("pick a {}", T::KIND)))
    }

    /// The next level up from the active one.
    pub fn storey_above(&self) -> Option<Storey> {
        let mut storeys = self.project.storeys().into_iter();
        storeys.find(|it| it.elevation > self.level.elevation)
    }

    /// The same, as a parameter's value: null if there is none.
    pub fn level_above(&self) -> Value {
        self.storey_above().map(|it| it.id.to_string()).into()
    }

    /// The project.
    pub fn project(&self) -> ProjectRef<'w> {
        self.project
    }

    /// The project, as an element that is not in it yet would see it.
    pub fn context(&self) -> Context<'w> {
        self.project.context(Id::from_u128(0))
    }
}
