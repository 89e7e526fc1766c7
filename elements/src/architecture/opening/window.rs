//! Windows.

use corbel_kernel::Recipe;
use corbel_model::{Range, Relationship, Result, Unit};
use corbel_scene::{
    Command, Context, Contract, Description, Element, Ifc, Link, Part, Sight, Slots, Step, Symbol,
    Tool,
    facet::{Flip, FlipAxis, Flippable, HasHeights, Heights},
};
use glam::{DVec2, dvec2};

use super::{
    Content, Location, MakesOpening, Opening, OpeningModel, edit,
    filling::{Filling, FillingType, MakePart, block, place},
};
use crate::{
    architecture::{Host, Wall},
    shared::{
        Material,
        finishes::{GLASS, PAINT},
    },
};

const SILL_HEIGHT: f64 = 0.9;
const FRAME_DEPTH: f64 = 0.08;
/// A wider window is divided by mullions.
const WIDEST_PANE: f64 = 1.25;
const MOST_PANES: f64 = 32.0;

/// What windows of one model share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "window_type")]
#[non_exhaustive]
pub struct WindowType {
    /// The width of its opening.
    pub width: f64,
    /// The height of its opening.
    pub height: f64,
    /// What it is made of.
    #[param(slots = ["frame", "glass"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
    /// The corners of its opening, if that is no rectangle. They are stretched to its size.
    pub outline: Option<Vec<DVec2>>,
    /// An imported shape to show in place of the standard one, at the size that it was made for.
    #[param(advanced, only_with = ["model"])]
    pub model: Option<OpeningModel>,
}

impl FillingType for WindowType {
    fn filling(&self) -> Filling<'_> {
        Filling {
            size: dvec2(self.width, self.height),
            materials: &self.materials,
            outline: self.outline.as_deref(),
            model: self.model.as_ref(),
            standard_parts: parts,
            is_passable: false,
        }
    }
}

impl Element for WindowType {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        self.filling().describe_type()
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcWindowType").attribute("PredefinedType", "WINDOW"))
    }
}

/// A glazed frame in a wall.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "window")]
#[non_exhaustive]
pub struct Window {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub window_type: Link<WindowType>,
    /// The wall it is in.
    #[param(relationship = Relationship::HOSTED_BY, offering = dyn Host, label = "Wall", advanced)]
    pub host: Link<Wall>,
    /// Where its centre is, from 0 at the wall's start to 1 at its end.
    #[param(unit = Unit::Ratio, range = Range::FRACTION, label = "Along wall")]
    pub position: f64,
    /// The height of its sill above the wall's level. By default 0.9 m.
    #[param(range = Range::OFFSET, default = SILL_HEIGHT)]
    pub sill_height: Option<f64>,
    /// Its width, in place of the type's.
    pub width: Option<f64>,
    /// Its height, in place of the type's.
    pub height: Option<f64>,
    /// Whether its type's model is turned to face the other side of the wall.
    pub flipped: Option<bool>,
}

impl MakesOpening for Window {
    fn content(&self) -> Content {
        Content::Window
    }

    fn opening<'a>(&'a self, cx: Context<'a>) -> Result<Opening<'a>> {
        let at = Location {
            host: self.host.id(),
            position: self.position,
            sill_height: self.sill_height.or(Some(SILL_HEIGHT)),
        };
        (cx.get(self.window_type)?.filling()).opening(at, [self.width, self.height], cx)
    }
}

fn pane_count(width: f64) -> f64 {
    (width / WIDEST_PANE).ceil().min(MOST_PANES)
}

/// The standard frame and its glass.
fn parts(opening: &Opening<'_>, part: MakePart<'_>) -> [Part; 2] {
    let (size, bar) = (opening.size, opening.frame_width());
    let (count, depth) = (pane_count(size.x), FRAME_DEPTH.min(opening.host.thickness));
    let panes = |depth: f64| {
        (0..count as u32).map(move |index| {
            let pitch = (size.x - bar) / count;
            let left = bar - size.x / 2.0 + pitch * f64::from(index);
            let pane = block(left, left + pitch - bar, [bar, size.y - bar], depth);
            pane.labelled(format!("pane.{index}"))
        })
    };
    let frame = block(-size.x / 2.0, size.x / 2.0, [0.0, size.y], depth).minus(panes(depth * 2.0));
    [
        part("frame", frame).looking(&PAINT),
        part("glass", Recipe::union(panes(depth / 4.0))).looking(&GLASS),
    ]
}

const PLACE: Tool = Tool::new(
    "Window",
    &[Step::on::<Wall>("Click a wall to put a window in it").or_offering::<dyn Host>()],
    |placement| {
        let (window, _) = place::<Window, WindowType>(placement)?;
        Ok(window.with("flipped", placement.is_flipped.then_some(true)))
    },
)
.for_trade(crate::trade::ARCHITECTURE)
.shortcut('N')
.icon(&[
    &[[2, 2], [14, 2], [14, 14], [2, 14], [2, 2]],
    &[[8, 2], [8, 14]],
    &[[2, 8], [14, 8]],
]);

impl Flippable for Window {
    fn flips(&self, cx: Context<'_>) -> Vec<Flip> {
        let is_flipped = self.flipped == Some(true);
        let command = Command::set(cx.id()).with("flipped", (!is_flipped).then_some(true));
        let facing = if is_flipped { DVec2::NEG_Y } else { DVec2::Y };
        let flip =
            |it: Opening<'_>| it.flip(FlipAxis::Side, "Flip the window", (facing, 0.0), command);
        Vec::from_iter(self.opening(cx).map(flip))
    }
}

impl HasHeights for Window {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        self.opening(cx).ok()?.heights()
    }
}

impl Element for Window {
    const FIRST_NUMBER: Option<&str> = Some("W01");
    const TOOLS: &[Tool] = &[PLACE];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let window = self.opening(cx)?.describe(self.flipped, cx)?;
        let sill = self.sill_height.unwrap_or(SILL_HEIGHT);
        Ok(window.quantity("sill_height", sill, Unit::Length))
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        self.opening(cx)?.ifc("IfcWindow")
    }

    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        let symbol = |opening: Opening<'_>| {
            let depth = FRAME_DEPTH.min(opening.host.thickness);
            opening.window_symbol(pane_count(opening.size.x), depth, sight)
        };
        self.opening(cx).map(symbol).unwrap_or_default()
    }

    edit::forward_to_opening!(dyn Flippable);
}
