//! Doors.

use corbel_kernel::tolerance;
use corbel_model::{Range, Relationship, Result, Unit};
use corbel_scene::{
    Command, Context, Contract, Description, Element, Ifc, Link, Parameter, Part, Placement, Sight,
    Slots, Step, Symbol, Tool,
    facet::{Flip, FlipAxis, Flippable, HasHeights, Heights},
};
use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::{
    Content, Location, MakesOpening, Opening, OpeningModel, edit,
    filling::{Filling, FillingType, MakePart, block, place},
};
use crate::{
    architecture::{Host, Wall},
    shared::{
        Material,
        finishes::{PAINT, WOOD},
    },
};

const LEAF_THICKNESS: f64 = 0.044;
/// A wider door has two leaves, unless its type says otherwise.
const WIDEST_LEAF: f64 = 1.3;

/// How a door opens.
#[derive(Parameter, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// One leaf swings.
    Single,
    /// Two leaves swing.
    Double,
    /// Its leaves slide.
    Sliding,
}

/// What doors of one model share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "door_type")]
#[non_exhaustive]
pub struct DoorType {
    /// The width of its opening, frame included.
    pub width: f64,
    /// The height of its opening, frame included.
    pub height: f64,
    /// How it opens, in plans and IFC. By default `single`, `double` if it is wider than 1.3 m, and
    /// `sliding` if it is wider than 2.6 m.
    #[param(label = "Opens as")]
    pub operation: Option<Operation>,
    /// What it is made of.
    #[param(slots = ["frame", "leaf"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
    /// The corners of its opening, if that is no rectangle. They are stretched to its size.
    pub outline: Option<Vec<DVec2>>,
    /// An imported shape to show in place of the standard one, at the size that it was made for.
    #[param(advanced, only_with = ["model"])]
    pub model: Option<OpeningModel>,
}

impl DoorType {
    /// How a door of this type and width opens.
    pub(super) fn operation_at(&self, width: f64) -> Operation {
        self.operation.unwrap_or(match width / WIDEST_LEAF {
            ..=1.0 => Operation::Single,
            ..=2.0 => Operation::Double,
            _ => Operation::Sliding,
        })
    }
}

impl FillingType for DoorType {
    fn filling(&self) -> Filling<'_> {
        Filling {
            size: dvec2(self.width, self.height),
            materials: &self.materials,
            outline: self.outline.as_deref(),
            model: self.model.as_ref(),
            standard_parts: parts,
            is_passable: true,
        }
    }
}

impl Element for DoorType {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        self.filling().describe_type()
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcDoorType").attribute("PredefinedType", "DOOR"))
    }
}

/// A leaf in a frame that lines the wall's whole thickness.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "door")]
#[non_exhaustive]
pub struct Door {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub door_type: Link<DoorType>,
    /// The wall it is in.
    #[param(relationship = Relationship::HOSTED_BY, offering = dyn Host, label = "Wall", advanced)]
    pub host: Link<Wall>,
    /// Where its centre is, from 0 at the wall's start to 1 at its end.
    #[param(unit = Unit::Ratio, range = Range::FRACTION, label = "Along wall")]
    pub position: f64,
    /// The height of its threshold above the wall's level. By default 0, or the wall's base if that
    /// is higher.
    #[param(range = Range::OFFSET)]
    pub sill_height: Option<f64>,
    /// Its width, in place of the type's.
    pub width: Option<f64>,
    /// Its height, in place of the type's.
    pub height: Option<f64>,
    /// Whether it is turned around. By default it opens to the left of its wall, with its hinges
    /// toward the wall's start.
    #[param(label = "Flip swing")]
    pub flipped: Option<bool>,
    /// Whether its hinges are on the other jamb, in plans and IFC.
    #[param(label = "Flip hinges")]
    pub mirrored: Option<bool>,
}

impl Door {
    /// The signs of x at its hinges and of y where it swings, in its opening's frame.
    fn hinge(&self, model: &DoorType) -> DVec2 {
        let sign = |is_reversed: bool| if is_reversed { -1.0 } else { 1.0 };
        dvec2(-sign(self.mirrored == Some(true)), 1.0)
            * sign(model.filling().is_turned() != (self.flipped == Some(true)))
    }

    /// What IFC calls its way of opening. Of an imported shape that is not known, unless it was said.
    fn operation_type(&self, model: &DoorType, width: f64) -> Option<&'static str> {
        let is_known =
            model.model.is_none() || model.operation.is_some() || self.mirrored.is_some();
        is_known.then(|| match model.operation_at(width) {
            Operation::Single if self.mirrored == Some(true) => "SINGLE_SWING_RIGHT",
            Operation::Single => "SINGLE_SWING_LEFT",
            Operation::Double => "DOUBLE_DOOR_SINGLE_SWING",
            Operation::Sliding => "DOUBLE_DOOR_SLIDING",
        })
    }
}

impl MakesOpening for Door {
    fn content(&self) -> Content {
        Content::Door
    }

    fn opening<'a>(&'a self, cx: Context<'a>) -> Result<Opening<'a>> {
        let at = Location {
            host: self.host.id(),
            position: self.position,
            sill_height: self.sill_height,
        };
        (cx.get(self.door_type)?.filling()).opening(at, [self.width, self.height], cx)
    }
}

/// The standard frame and leaf.
fn parts(opening: &Opening<'_>, part: MakePart<'_>) -> [Part; 2] {
    let (size, thickness, bar) = (opening.size, opening.host.thickness, opening.frame_width());
    let half = size.x / 2.0;
    let doorway = |depth| block(bar - half, half - bar, [0.0, size.y - bar], depth);
    let frame = block(-half, half, [0.0, size.y], thickness)
        .minus([doorway(thickness * 2.0).labelled("doorway")]);
    let leaf = doorway(LEAF_THICKNESS.min(thickness));
    [
        part("frame", frame).looking(&PAINT),
        part("leaf", leaf).looking(&WOOD).passable(),
    ]
}

const PLACE: Tool = Tool::new(
    "Door",
    &[Step::on::<Wall>("Click a wall to put a door in it").or_offering::<dyn Host>()],
    hang,
)
.for_trade(crate::trade::ARCHITECTURE)
.shortcut('D')
.icon(&[
    &[[4, 15], [4, 1], [12, 1], [12, 15]],
    &[[1, 15], [15, 15]],
    &[[9, 8], [10, 8]],
]);

/// Creates a door that opens toward the pointer, with its hinges toward the nearer corner.
fn hang(placement: &Placement<'_>) -> Result<Command> {
    let (door, opening) = place::<Door, DoorType>(placement)?;
    let is_pointer_right = opening.host.off_centre(placement.point(0)) < -tolerance::JOIN;
    let opens_right = is_pointer_right != placement.is_flipped;
    let hangs_ahead = opening.has_corner_ahead() != placement.is_mirrored;
    let is_turned = opening.filling.is_some_and(|it| it.is_turned());
    // Turning a door around takes its hinges to the other jamb too.
    let door = door.with("flipped", (opens_right != is_turned).then_some(true));
    Ok(door.with("mirrored", (hangs_ahead != opens_right).then_some(true)))
}

impl Flippable for Door {
    fn flips(&self, cx: Context<'_>) -> Vec<Flip> {
        let (Ok(model), Ok(opening)) = (cx.get(self.door_type), self.opening(cx)) else {
            return Vec::new();
        };
        let (hinge, set) = (self.hinge(model), Command::set(cx.id()));
        let is_flipped = self.flipped == Some(true);
        let turned = set.clone().with("flipped", (!is_flipped).then_some(true));
        let (width, operation) = (opening.size.x, model.operation_at(opening.size.x));
        if operation != Operation::Single {
            let swing = if operation == Operation::Double {
                width / 2.0
            } else {
                0.0
            };
            return vec![opening.flip(
                FlipAxis::Side,
                "Flip the swing",
                (hinge.with_x(0.0), swing),
                turned,
            )];
        }
        let other_hand = self.mirrored != Some(true);
        let (turned, rehung) = (
            turned.with("mirrored", other_hand),
            set.with("mirrored", other_hand),
        );
        vec![
            opening.flip(FlipAxis::Side, "Flip the swing", (hinge, width), turned),
            opening.flip(FlipAxis::Hand, "Flip the hinges", (hinge, width), rehung),
        ]
    }
}

impl HasHeights for Door {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        self.opening(cx).ok()?.heights()
    }
}

impl Element for Door {
    const FIRST_NUMBER: Option<&str> = Some("D01");
    const TOOLS: &[Tool] = &[PLACE];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        self.opening(cx)?.describe(self.flipped, cx)
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        let (model, opening) = (cx.get(self.door_type)?, self.opening(cx)?);
        // IFC's door opens toward y, and has its origin at the foot of its left jamb.
        let (side, width) = (self.hinge(model).y, opening.size.x);
        let world_from_door = opening.world_from_opening()
            * DAffine3::from_scale(DVec3::new(side, side, 1.0))
            * DAffine3::from_translation(DVec3::NEG_X * width / 2.0);
        Ok(opening
            .ifc("IfcDoor")?
            .attribute("OperationType", self.operation_type(model, width))
            .placement(world_from_door))
    }

    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        let (Ok(model), Ok(opening)) = (cx.get(self.door_type), self.opening(cx)) else {
            return Symbol::default();
        };
        let operation = model.operation_at(opening.size.x);
        opening.door_symbol(operation, self.hinge(model), LEAF_THICKNESS, sight)
    }

    edit::forward_to_opening!(dyn Flippable);
}
