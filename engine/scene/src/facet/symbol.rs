//! What a kind draws in plans, sections and elevations, beside or in place of its solids.

use std::f64::consts::TAU;

use corbel_model::Id;
use glam::{DAffine3, DVec2, DVec3};

use crate::{Context, Facet, ProjectRef};

/// The facet of kinds that draw something of their own in views.
pub trait HasSymbol {
    /// See [`Element::symbol`](crate::Element::symbol).
    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol;
}

impl Facet for dyn HasSymbol {
    const NAME: &str = "symbol";
}

impl ProjectRef<'_> {
    /// What an element's kind draws for it in a view. One that cannot be described draws nothing.
    pub fn symbol(self, element: Id, sight: &Sight) -> Symbol {
        let is_sound = self.bounds(element).is_some() || self.description(element).is_ok();
        (self.facet::<dyn HasSymbol>(element).filter(|_| is_sound))
            .map(|it| it.symbol(sight, it.context()))
            .unwrap_or_default()
    }
}

/// A whole circle is drawn with this many straight lines.
const CHORDS: f64 = 72.0;

/// How a view looks at the model.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sight {
    /// The view, unless it is one made for the occasion.
    pub view: Option<Id>,
    /// X runs right, y up and z toward the viewer, in metres. A plan keeps the model's x and y, and
    /// in other views y is the model's z.
    pub view_from_world: DAffine3,
    /// Whether what lies before z = 0 is cut away.
    pub is_cut: bool,
    /// How far behind z = 0 it sees. It may be infinite.
    pub depth: f64,
    /// The N of 1:N.
    pub scale: f64,
}

impl Sight {
    /// One that cuts at z = 0 of this frame, and sees all that lies behind.
    pub fn new(view_from_world: DAffine3, scale: f64) -> Self {
        Self {
            view: None,
            view_from_world,
            is_cut: true,
            depth: f64::INFINITY,
            scale,
        }
    }

    /// Where a point of the model is in the view.
    pub fn project(&self, point: DVec3) -> DVec2 {
        self.view_from_world.transform_point3(point).truncate()
    }

    /// The point of the model that lies at this place on the view's plane.
    pub fn unproject(&self, point: DVec2) -> DVec3 {
        (self.view_from_world.inverse()).transform_point3(point.extend(0.0))
    }

    /// The length in the view that prints as so many millimetres.
    pub fn paper(&self, millimetres: f64) -> f64 {
        millimetres * self.scale / 1000.0
    }

    /// For a plan, the elevation at which it cuts.
    pub fn plan_cut(&self) -> Option<f64> {
        let frame = self.view_from_world;
        (self.is_cut && frame.matrix3.z_axis == DVec3::Z).then_some(-frame.translation.z)
    }

    /// Whether it is a plan that cuts between these elevations.
    pub fn is_plan_through(&self, bottom: f64, top: f64) -> bool {
        (self.plan_cut()).is_some_and(|cut| (bottom..top).contains(&cut))
    }
}

/// A weight and style of line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Pen {
    /// For hatching.
    Hairline,
    /// For fittings, swings and dimensions.
    Fine,
    /// For what is overhead or hidden.
    Dashed,
    /// Dashes and dots, for grid lines and levels.
    Chain,
    /// For the edges of what is seen.
    Medium,
    /// For the outline of what is cut.
    Heavy,
}

impl Pen {
    /// Its width on paper, in millimetres.
    pub fn width_mm(self) -> f64 {
        match self {
            Self::Hairline | Self::Chain => 0.09,
            Self::Fine | Self::Dashed => 0.13,
            Self::Medium => 0.25,
            Self::Heavy => 0.5,
        }
    }

    /// The lengths of its dashes and gaps in turn, in millimetres. A solid line has none.
    pub fn dashes_mm(self) -> &'static [f64] {
        match self {
            Self::Dashed => &[1.5, 0.9],
            Self::Chain => &[7.0, 1.2, 0.6, 1.2],
            _ => &[],
        }
    }
}

/// Which part of a text is at its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    /// Its start.
    Left,
    /// Its middle.
    Centre,
    /// Its end.
    Right,
}

/// One line of lettering.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Text {
    /// What it says.
    pub text: String,
    /// A point of its baseline.
    pub at: DVec2,
    /// The height of its capitals on paper, in millimetres.
    pub height_mm: f64,
    /// The direction of its baseline, in radians counter-clockwise.
    pub angle: f64,
    /// Which part of it is at `at`.
    pub align: Align,
}

impl Text {
    /// Level, with the middle of its baseline at `at`.
    pub fn new(text: impl Into<String>, at: DVec2, height_mm: f64) -> Self {
        Self {
            text: text.into(),
            at,
            height_mm,
            angle: 0.0,
            align: Align::Centre,
        }
    }

    /// With another part of it at its point.
    #[must_use]
    pub fn aligned(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// Turned about its point, in radians.
    #[must_use]
    pub fn turned(self, angle: f64) -> Self {
        Self { angle, ..self }
    }
}

/// One piece of a drawing, in a view's coordinates. Every output must draw them all, so there will
/// be no other sorts: curves are runs of points.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    /// A run of points. A closed one ends with its first.
    Line(Vec<DVec2>, Pen),
    /// Outlines that run counter-clockwise, holes that run clockwise, and a grey from 0, black, to
    /// 255, white.
    Fill(Vec<Vec<DVec2>>, u8),
    /// Lettering.
    Text(Text),
}

impl Figure {
    /// A line through these points.
    pub fn line(points: impl IntoIterator<Item = DVec2>, pen: Pen) -> Self {
        Self::Line(points.into_iter().collect(), pen)
    }

    /// A line through these corners and back to the first.
    pub fn outline(corners: impl IntoIterator<Item = DVec2>, pen: Pen) -> Self {
        let mut points = Vec::from_iter(corners);
        points.extend(points.first().copied());
        Self::Line(points, pen)
    }

    /// The outline of an upright rectangle with these opposite corners.
    pub fn rectangle(a: DVec2, b: DVec2, pen: Pen) -> Self {
        Self::outline([a, a.with_x(b.x), b, a.with_y(b.y)], pen)
    }

    /// A polygon filled in black, of either winding.
    pub fn solid(corners: impl IntoIterator<Item = DVec2>) -> Self {
        let mut corners = Vec::from_iter(corners);
        if corbel_kernel::plan::signed_area(&corners) < 0.0 {
            corners.reverse();
        }
        Self::Fill(vec![corners], 0)
    }

    /// The path of `from` as it turns about `centre`, by so many radians counter-clockwise.
    pub fn arc(centre: DVec2, from: DVec2, sweep: f64, pen: Pen) -> Self {
        let chords = (sweep.abs() / TAU * CHORDS).ceil().clamp(1.0, CHORDS);
        let turn = |step: u32| DVec2::from_angle(sweep * f64::from(step) / chords);
        let points = (0..=chords as u32).map(|step| centre + turn(step).rotate(from - centre));
        Self::line(points, pen)
    }

    /// A circle.
    pub fn circle(centre: DVec2, radius: f64, pen: Pen) -> Self {
        let at = |step: u32| centre + DVec2::from_angle(TAU * f64::from(step) / CHORDS) * radius;
        Self::outline((0..CHORDS as u32).map(at), pen)
    }

    /// The same figure with every point moved. Lettering keeps its size and direction.
    #[must_use]
    pub fn mapped(mut self, to: impl Fn(DVec2) -> DVec2) -> Self {
        let shift = |point: &mut DVec2| *point = to(*point);
        match &mut self {
            Self::Line(points, _) => points.iter_mut().for_each(shift),
            Self::Fill(loops, _) => loops.iter_mut().flatten().for_each(shift),
            Self::Text(text) => shift(&mut text.at),
        }
        self
    }
}

impl From<Text> for Figure {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

/// What an element adds to a view, as [`Element::symbol`](crate::Element::symbol) tells it.
/// Nothing hides a symbol, and it hides nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Symbol {
    /// What to draw.
    pub figures: Vec<Figure>,
    /// Whether the element's solids are left out of the view.
    pub replaces_solids: bool,
    /// The layer to draw it on, in place of the one that goes with its IFC class.
    pub layer: Option<&'static str>,
}

impl Symbol {
    /// One that is drawn as well as the element's solids.
    pub fn new(figures: impl IntoIterator<Item = Figure>) -> Self {
        Self {
            figures: figures.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Leaves the element's solids out of the view.
    pub fn in_place_of_solids(mut self) -> Self {
        self.replaces_solids = true;
        self
    }

    /// Puts it on a layer, such as `A-ANNO-DIMS`.
    pub fn on_layer(mut self, layer: &'static str) -> Self {
        self.layer = Some(layer);
        self
    }
}
