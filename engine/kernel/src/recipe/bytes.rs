//! Recipes as bytes.
//!
//! They are written as a table with one row for each distinct node. A row refers to its operands by
//! the numbers of earlier rows, so a shared recipe is written once, and reading needs no recursion.
//!
//! ```text
//! union(post, post moved)     row 0: extrusion
//!                             row 1: placed, row 0
//!                             row 2: union of rows 0 and 1
//! ```
//!
//! The constructors round their numbers, and rounding twice can move a large one. So the reader takes
//! numbers as they are, and checks what the constructors check.

use std::borrow::Cow;

use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::path::Path;
use super::profile::{EdgeName, EdgeNames};
use super::{
    Extrusion, FreeForm, Node, Operation, Outline, Profile, Recipe, Side, Treatment, TreatmentKind,
    is_orthonormal,
};
use crate::bytes::{Bytes, read_list, seal, unseal, write_blob, write_list};
use crate::tolerance::{LENGTH, RANGE, RIGID};
use crate::{Geometry, GeometryError, Incline, Selector, Slab, plan};

// What a row holds. It follows the numbers of the operands.
const EXTRUSION: u8 = 0;
const PLACED: u8 = 1;
const LABELLED: u8 = 2;
const UNION: u8 = 3;
const DIFFERENCE: u8 = 4;
const INTERSECTION: u8 = 5;
const GIVEN: u8 = 6;
const SLABS: u8 = 7;
const REVOLUTION: u8 = 8;
const FILLET: u8 = 9;
const CHAMFER: u8 = 10;
const SHELL: u8 = 11;
const MIRRORED: u8 = 12;
const INVALID: u8 = 13;

// The first byte of a profile.
const POLYGON: u8 = 0;
const CIRCLE: u8 = 1;
const PATH: u8 = 2;

impl Recipe {
    /// A form to send to a [`Modeller`](crate::Modeller) in another program. Only the same version
    /// of Corbel reads it.
    ///
    /// ```
    /// use corbel_kernel::Recipe;
    /// use glam::DVec3;
    ///
    /// let cube = Recipe::cuboid(DVec3::ZERO, DVec3::ONE).labelled("cube");
    /// assert_eq!(Recipe::from_bytes(&cube.to_bytes())?, cube);
    /// # Ok::<(), corbel_kernel::GeometryError>(())
    /// ```
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut table = RecipeTable::default();
        table.add(self);
        seal("recipe", |out| table.write(out))
    }

    /// Reads [`to_bytes`](Self::to_bytes). The bytes may come from anyone: whatever is damaged, or
    /// beyond what the constructors allow, is [`GeometryError::Unreadable`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, GeometryError> {
        unseal("recipe", bytes, |input| RecipeTable::read(input)?.pop())
    }
}

/// Any number of recipes on their way to bytes.
#[derive(Default)]
pub(crate) struct RecipeTable {
    /// The number of each row, by its recipe's key.
    numbers: FxHashMap<u128, usize>,
    rows: Vec<u8>,
}

impl RecipeTable {
    /// Returns the number of the recipe's row.
    pub(crate) fn add(&mut self, recipe: &Recipe) -> usize {
        if let Some(&number) = self.numbers.get(&recipe.key()) {
            return number;
        }
        let mut operands = Vec::new();
        for operand in recipe.node().children() {
            operands.push(self.add(operand));
        }
        write_list(&operands, &mut self.rows, usize::write);
        write_node(recipe.node(), &mut self.rows);
        let number = self.numbers.len();
        self.numbers.insert(recipe.key(), number);
        number
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        self.numbers.len().write(out);
        out.extend(&self.rows);
    }

    /// The recipe of each row.
    pub(crate) fn read(input: &mut &[u8]) -> Option<Vec<Recipe>> {
        let mut recipes = Vec::<Recipe>::new();
        for _ in 0..usize::read(input)? {
            let operands = read_list(input, |input| recipes.get(usize::read(input)?).cloned())?;
            let tag = u8::read(input)?;
            let recipe = read_row(tag, operands, input)?;
            // A constructor that refuses, as for depth or size, gives an invalid recipe.
            if tag != INVALID && matches!(recipe.node(), Node::Invalid(_)) {
                return None;
            }
            recipes.push(recipe);
        }
        Some(recipes)
    }
}

/// Writes all of a node but its operands.
fn write_node(node: &Node, out: &mut Vec<u8>) {
    match node {
        Node::Extrusion(extrusion) => {
            out.push(EXTRUSION);
            extrusion.profile.write(out);
            [extrusion.bottom, extrusion.top].write(out);
        }
        Node::Placed(_, placement) => {
            out.push(PLACED);
            placement.write(out);
        }
        Node::Labelled(_, label) => {
            out.push(LABELLED);
            write_blob(label.as_bytes(), out);
        }
        Node::Boolean(Operation::Union, _) => out.push(UNION),
        Node::Boolean(Operation::Difference, _) => out.push(DIFFERENCE),
        Node::Boolean(Operation::Intersection, _) => out.push(INTERSECTION),
        Node::FreeForm(free_form) => write_free_form(free_form, out),
        Node::Invalid(error) => {
            out.push(INVALID);
            error.write(out);
        }
    }
}

fn write_free_form(free_form: &FreeForm, out: &mut Vec<u8>) {
    match free_form {
        FreeForm::Given(geometry, _) => {
            out.push(GIVEN);
            geometry.write(out);
        }
        FreeForm::Slabs(slabs, hull) => {
            out.push(SLABS);
            hull.profile.write(out);
            write_list(slabs, out, Slab::write);
        }
        FreeForm::Revolution(revolution) => {
            out.push(REVOLUTION);
            revolution.profile.write(out);
            revolution.axis.write(out);
            revolution.angle_deg.write(out);
        }
        FreeForm::Treated(_, treatment) => {
            out.push(match treatment.kind {
                TreatmentKind::Fillet => FILLET,
                TreatmentKind::Chamfer => CHAMFER,
                TreatmentKind::Shell => SHELL,
            });
            write_list(&treatment.targets, out, Selector::write);
            treatment.size.write(out);
            treatment.label.write(out);
        }
        FreeForm::Mirrored(_, reflection) => {
            out.push(MIRRORED);
            reflection.write(out);
        }
    }
}

fn read_row(tag: u8, operands: Vec<Recipe>, input: &mut &[u8]) -> Option<Recipe> {
    let treated = |kind, body: &Recipe, input: &mut &[u8]| {
        let treatment = Treatment {
            kind,
            targets: read_list(input, Selector::read)?,
            size: f64::read(input).filter(|size| (LENGTH..=RANGE).contains(size))?,
            label: String::read(input)?,
        };
        Some(Node::FreeForm(FreeForm::Treated(body.clone(), treatment)))
    };
    let node = match (tag, &operands[..]) {
        (EXTRUSION, []) => {
            let extrusion = Extrusion {
                profile: Profile::read(input)?,
                bottom: f64::read(input)?,
                top: f64::read(input)?,
            };
            Node::Extrusion(extrusion.is_in_range().then_some(extrusion)?)
        }
        (PLACED, [child]) => Node::Placed(child.clone(), read_motion(input, 1.0, RANGE)?),
        (LABELLED, [child]) => Node::Labelled(child.clone(), String::read(input)?.into()),
        (UNION, [] | [_, _, ..]) => Node::Boolean(Operation::Union, operands),
        (DIFFERENCE, [_, _, ..]) => Node::Boolean(Operation::Difference, operands),
        (INTERSECTION, [_, _]) => Node::Boolean(Operation::Intersection, operands),
        (GIVEN, []) => return Some(Geometry::read(input)?.recipe()),
        (SLABS, []) => {
            let footprint = Profile::read(input)?;
            return Some(Recipe::slabs(footprint, read_list(input, Slab::read)?));
        }
        (REVOLUTION, []) => {
            let (profile, axis) = (Profile::read(input)?, Bytes::read(input)?);
            return Some(Recipe::revolved(profile, axis, f64::read(input)?));
        }
        (FILLET, [body]) => treated(TreatmentKind::Fillet, body, input)?,
        (CHAMFER, [body]) => treated(TreatmentKind::Chamfer, body, input)?,
        (SHELL, [body]) => treated(TreatmentKind::Shell, body, input)?,
        (MIRRORED, [body]) => {
            // A mirror moves the origin by twice its own distance, which may be along a diagonal.
            let reflection = read_motion(input, -1.0, 4.0 * RANGE)?;
            Node::FreeForm(FreeForm::Mirrored(body.clone(), reflection))
        }
        (INVALID, []) => Node::Invalid(GeometryError::read(input)?),
        _ => return None,
    };
    Some(Recipe::new(node))
}

/// A placement if `handedness` is 1, and a reflection if it is -1.
fn read_motion(input: &mut &[u8], handedness: f64, furthest: f64) -> Option<DAffine3> {
    DAffine3::read(input).filter(|motion| {
        // A placement is rounded after it is checked, which can take it just past the tolerance.
        is_orthonormal(motion.matrix3, 2.0 * RIGID)
            && motion.matrix3.determinant() * handedness > 0.0
            && motion.translation.abs().max_element() <= furthest
    })
}

impl Bytes for Profile {
    fn write(&self, out: &mut Vec<u8>) {
        match &self.0 {
            Outline::Polygon { corners, names } => {
                out.push(POLYGON);
                write_list(corners, out, DVec2::write);
                let names = Vec::from_iter((0..corners.len()).map(|edge| names.get(edge)));
                write_list(&names, out, EdgeName::write);
            }
            Outline::Circle { centre, radius } => {
                out.push(CIRCLE);
                centre.write(out);
                radius.write(out);
            }
            Outline::Path(path) => {
                out.push(PATH);
                write_list(&path.sides, out, Side::write);
            }
        }
    }

    /// The constructors turn a clockwise loop round, so a loop is refused if that would help. One
    /// with no area can be clockwise either way, by rounding.
    fn read(input: &mut &[u8]) -> Option<Self> {
        let is_clockwise = |corners: &[DVec2]| plan::signed_area(corners) < 0.0;
        let outline = match u8::read(input)? {
            POLYGON => {
                let corners = read_list(input, DVec2::read)?;
                let names = read_list(input, EdgeName::read)?;
                let distinct = plan::without_repeats(corners.iter().map(|&it| (it, ()))).len();
                let reversed = Vec::from_iter(corners.iter().rev().copied());
                let is_sound = names.len() == corners.len()
                    && distinct == corners.len()
                    && (!is_clockwise(&corners) || is_clockwise(&reversed));
                let names = EdgeNames::new(names.into_iter());
                is_sound.then_some(Outline::Polygon { corners, names })?
            }
            CIRCLE => Outline::Circle {
                centre: DVec2::read(input)?,
                radius: f64::read(input)?,
            },
            PATH => {
                let path = Path::new(read_list(input, Side::read)?);
                let is_sound = !is_clockwise(&path.points) || is_clockwise(&path.reversed().points);
                is_sound.then_some(Outline::Path(path))?
            }
            _ => return None,
        };
        Some(Self(outline))
    }
}

impl Bytes for EdgeName<'_> {
    fn write(&self, out: &mut Vec<u8>) {
        matches!(self, Self::Given(_)).write(out);
        match self {
            Self::Given(name) => write_blob(name.as_bytes(), out),
            Self::Numbered(number) => (*number as u64).write(out),
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(match bool::read(input)? {
            true => Self::Given(Cow::Owned(String::read(input)?)),
            false => Self::Numbered(u64::read(input)?.try_into().ok()?),
        })
    }
}

impl Bytes for Side {
    fn write(&self, out: &mut Vec<u8>) {
        self.name.write(out);
        self.start.write(out);
        self.arc.is_some().write(out);
        if let Some((centre, is_ccw)) = self.arc {
            centre.write(out);
            is_ccw.write(out);
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(Self {
            name: String::read(input)?,
            start: DVec2::read(input)?,
            arc: match bool::read(input)? {
                true => Some((DVec2::read(input)?, bool::read(input)?)),
                false => None,
            },
        })
    }
}

impl Bytes for Slab {
    fn write(&self, out: &mut Vec<u8>) {
        self.name.write(out);
        write_list(&self.outline, out, DVec2::write);
        for plane in &self.planes {
            plane.origin.to_array().write(out);
            plane.gradient.write(out);
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let plane = |input: &mut &[u8]| {
            Some(Incline {
                origin: DVec3::from_array(Bytes::read(input)?),
                gradient: DVec2::read(input)?,
            })
        };
        Some(Self {
            name: String::read(input)?,
            outline: read_list(input, DVec2::read)?,
            planes: [plane(input)?, plane(input)?],
        })
    }
}

impl Bytes for Selector {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self.faces(), out, String::write);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        read_list(input, String::read).map(Self::new)
    }
}
