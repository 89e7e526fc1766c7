use bevy_ecs::prelude::*;
use corbel_kernel::{Aabb, Recipe};
use corbel_model::{Error, Id, Unit};
use glam::DAffine3;

use super::{Hatch, Link, Quantity, Shape, Slots, Snap, SurfacePattern};

/// What an element is, as [`Element::describe`](crate::Element::describe) tells it.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Description {
    pub(crate) world_from_local: DAffine3,
    pub(crate) snaps: Vec<Snap>,
    pub(crate) shape: Shape,
}

impl Description {
    /// Starts an element whose recipes are in this rigid frame. With the frame at the element, equal
    /// elements share their solids, and distance from the origin costs no accuracy.
    pub fn at(world_from_local: DAffine3) -> Self {
        Self {
            world_from_local,
            ..Self::default()
        }
    }

    /// Adds a solid.
    pub fn part(mut self, part: Part) -> Self {
        self.shape.parts.reserve_exact(1);
        self.shape.parts.push(part);
        self
    }

    /// Sets what the element takes out of those it cuts. By default that is its parts.
    pub fn void(mut self, void: Recipe) -> Self {
        self.shape.void = Some(void);
        self
    }

    /// Has its void cut out of these [neighbours](super::Context::neighbours) too, as a door's is
    /// out of the plinth under its wall.
    pub fn passing_through(mut self, neighbours: impl IntoIterator<Item = Id>) -> Self {
        for id in neighbours {
            self.shape.extras_mut().passed.push(id);
        }
        self
    }

    /// Adds a quantity to its report.
    pub fn quantity(self, name: &'static str, value: f64, unit: Unit) -> Self {
        self.with_quantity(name, Quantity::Known(value, unit))
    }

    /// Adds a quantity: the area of the named face, once all cuts are made.
    pub fn area_of_face(self, name: &'static str, face: &'static str) -> Self {
        self.with_quantity(name, Quantity::AreaOfFace(face))
    }

    /// Adds two quantities of the part that was added last, once all cuts are made: its volume,
    /// and the area that this covers at a thickness.
    pub fn measures_of_layer(self, [volume, area]: [&'static str; 2], thickness: f64) -> Self {
        let part = self.shape.parts.len().saturating_sub(1) as u32;
        self.with_quantity(volume, Quantity::VolumeOfPart(part))
            .with_quantity(area, Quantity::AreaOfPart(part, thickness))
    }

    /// Adds something to snap to and measure from. Unlike recipes, it is in the model's coordinates.
    pub fn snap(mut self, snap: Snap) -> Self {
        self.snaps.reserve_exact(1);
        self.snaps.push(snap);
        self
    }

    /// Makes the element a level, with its work plane at this elevation.
    pub fn work_plane(mut self, elevation: f64) -> Self {
        self.shape.elevation = Some(elevation);
        self
    }

    /// Makes the element a material, for [`Part`]s to use.
    pub fn appearance(mut self, appearance: Appearance) -> Self {
        self.shape.appearance = Some(appearance.into());
        self
    }

    /// Has it described again whenever another element changes within these boxes.
    pub fn watching(mut self, boxes: impl IntoIterator<Item = Aabb>) -> Self {
        let finite = (boxes.into_iter()).filter(|it| it.min.is_finite() && it.max.is_finite());
        self.shape.extras_mut().watched.extend(finite);
        self
    }

    /// Gives it a warning.
    pub fn warning(mut self, cause: Error) -> Self {
        let warning = crate::Diagnostic::warning(cause);
        self.shape.diagnostics.push(warning);
        self
    }

    /// Gives it an error diagnostic, which refuses no command.
    pub fn flaw(mut self, flaw: Error) -> Self {
        self.shape.diagnostics.push(crate::Diagnostic::error(flaw));
        self
    }

    pub(super) fn feature(world_from_local: DAffine3, part: Part, root: Id) -> Self {
        let mut feature = Self::at(world_from_local).part(part);
        feature.shape.extras_mut().root = Some(root);
        feature
    }

    fn with_quantity(mut self, name: &'static str, quantity: Quantity) -> Self {
        self.shape.quantities.reserve_exact(1);
        self.shape.quantities.push((name, quantity));
        self
    }
}

/// One solid of an element, in one material.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Part {
    pub(crate) slot: &'static str,
    pub(crate) recipe: Recipe,
    pub(crate) material: Option<Id>,
    pub(crate) default_appearance: &'static Appearance,
    pub(crate) passable: bool,
}

impl Part {
    /// The solid that fills the material slot `slot`.
    pub fn new(slot: &'static str, recipe: Recipe) -> Self {
        Self {
            slot,
            recipe,
            material: None,
            default_appearance: &Appearance::PLAIN,
            passable: false,
        }
    }

    /// Takes its material from its slot among these.
    pub fn material_from<T>(mut self, materials: &Slots<T>) -> Self {
        self.material = materials.get(self.slot).map(|link| link.id());
        self
    }

    /// Gives it a material, or none.
    pub fn made_of<T>(mut self, material: Option<Link<T>>) -> Self {
        self.material = material.map(Link::id);
        self
    }

    /// Lets people walk through it, as through a door's leaf.
    pub fn passable(mut self) -> Self {
        self.passable = true;
        self
    }

    /// Sets how it looks while it has no material.
    pub fn looking(mut self, default_appearance: &'static Appearance) -> Self {
        self.default_appearance = default_appearance;
        self
    }
}

/// How a surface looks. It is a component of material elements.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[component(immutable)]
#[non_exhaustive]
pub struct Appearance {
    /// Red, green and blue in sRGB, from 0 to 1.
    pub color: [f32; 3],
    /// From 0, invisible, to 1, opaque.
    pub opacity: f32,
    /// Whether faces show from behind.
    pub double_sided: bool,
    /// Whether edges are drawn as lines.
    pub stroke: bool,
    /// How drawings fill it where they cut it, if that is stated.
    pub hatch: Option<Hatch>,
    /// What its surface shows in a textured picture, if that is stated.
    pub pattern: Option<SurfacePattern>,
    /// The size of one course, board or tile of that pattern in metres, if that is stated.
    pub pattern_size: Option<f32>,
}

impl Appearance {
    /// A warm white.
    pub const PLAIN: Self = Self::new([0.88, 0.87, 0.84], 1.0);

    /// One-sided, with edge lines.
    pub const fn new(color: [f32; 3], opacity: f32) -> Self {
        Self {
            color,
            opacity,
            double_sided: false,
            stroke: true,
            hatch: None,
            pattern: None,
            pattern_size: None,
        }
    }

    /// The same, with a pattern at its usual size.
    pub const fn with_pattern(mut self, pattern: SurfacePattern) -> Self {
        self.pattern = Some(pattern);
        self
    }
}
