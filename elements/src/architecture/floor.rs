use std::collections::BTreeSet;

use corbel_kernel::{Aabb, Incline, Profile, Recipe, plan, tolerance};
use corbel_model::{Code, Error, Id, Range, Relationship, Result};
use corbel_scene::{
    Context, Contract, Description, Element, Facets, Grip, Ifc, IfcLayering, IfcQuantity, Input,
    Link, Motion, Parameter, Part, Pick, Slots, Snap, Soffit, Step, Tool,
    facet::{BoundsRooms, HasHeights, Heights, LevelSlab},
};
use glam::{DAffine3, DVec2};

use crate::{
    architecture::{Corner, corner},
    shared::{Material, Numbered, finishes::CONCRETE, polygon, sides},
    site::Level,
};

/// What floors of one construction share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "floor_type")]
#[non_exhaustive]
pub struct FloorType {
    /// From its top to its underside.
    pub thickness: f64,
    /// What it is made of.
    #[param(slots = ["body"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
}

impl Element for FloorType {
    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        let material = self.materials.get("body").map(Link::id);
        Ok(Ifc::new("IfcSlabType")
            .attribute("PredefinedType", "FLOOR")
            .layer(self.thickness, material))
    }
}

/// A level slab.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "floor")]
#[non_exhaustive]
pub struct Floor {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub floor_type: Link<FloorType>,
    /// The level that its top is measured from.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// How far its top lies above its level.
    #[param(range = Range::OFFSET, label = "Above level", default = 0.0)]
    pub offset: Option<f64>,
    /// Its corners, either way round.
    #[param(label = "Corners")]
    pub boundary: Vec<Numbered<Corner>>,
    /// The outlines of its holes, which may overlap each other and the edge.
    pub holes: Option<Vec<Vec<Numbered<Corner>>>>,
}

impl Floor {
    /// The elevation of its top.
    fn elevation(&self, cx: Context<'_>) -> Result<f64> {
        Ok(cx.get(self.level)?.elevation + self.offset.unwrap_or(0.0))
    }

    fn underside(&self, cx: Context<'_>) -> Result<Incline> {
        let thickness = cx.get(self.floor_type)?.thickness;
        Ok(Incline::level(self.elevation(cx)? - thickness))
    }

    fn corners(&self) -> impl Iterator<Item = &Numbered<Corner>> {
        (self.boundary.iter()).chain(self.holes.iter().flatten().flatten())
    }

    /// Its boundary and its holes, if each is a simple outline.
    fn outlines(&self, cx: Context<'_>) -> Result<(Vec<DVec2>, Vec<Vec<DVec2>>)> {
        let count = self.corners().count();
        polygon::check_count("`boundary` and `holes`", count, sides::MOST_CORNERS)?;
        let boundary = corner::outline(&self.boundary, cx).map_err(|it| it.at("`boundary`"))?;
        let holes = self
            .holes
            .iter()
            .flatten()
            .enumerate()
            .map(|(index, hole)| {
                corner::outline(hole, cx).map_err(|it| it.at(format_args!("`holes[{index}]`")))
            });
        Ok((boundary, holes.collect::<Result<_>>()?))
    }

    fn corners_mut(&mut self) -> impl Iterator<Item = &mut Corner> {
        self.boundary
            .iter_mut()
            .chain(self.holes.iter_mut().flatten().flatten())
            .map(|it| &mut it.corner)
    }
}

/// A slab may span a building, so a room is given only the part that is over it.
impl BoundsRooms for Floor {
    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        Element::soffits(self, cx)
    }

    fn soffits_in<'a>(&'a self, within: Aabb, cx: Context<'_>) -> Vec<Soffit> {
        let Ok(plane) = self.underside(cx) else {
            return Vec::new();
        };
        let points = |corners: &'a Vec<Numbered<Corner>>| {
            corners.iter().filter_map(move |it| it.point(cx).ok())
        };
        // The box may be a mere point in plan.
        let within = within.grown(tolerance::JOIN);
        let parts = plan::convex_parts_within(
            [within.min.truncate(), within.max.truncate()],
            points(&self.boundary),
            self.holes.iter().flatten().map(points),
        );
        Vec::from_iter(parts.into_iter().map(|outline| Soffit { outline, plane }))
    }
}

impl LevelSlab for Floor {}

fn check_holes(boundary: &[DVec2], holes: &[Vec<DVec2>]) -> Result<()> {
    match plan::remaining_area(boundary, holes) {
        _ if holes.is_empty() => Ok(()),
        area if area.is_nan() => Err(Error::new(
            Code::LIMIT_EXCEEDED,
            "`holes` cross or overlap each other too often; draw them as fewer outlines",
        )),
        area if area < tolerance::JOIN.powi(2) => Err(Error::invalid(
            "`holes` leave nothing of the floor; make them smaller",
        )),
        _ => Ok(()),
    }
}

const DRAW: Tool = Tool::new(
    "Floor",
    &[Step::new(
        "Click the floor's corners; on a wall's end, a corner stays with it",
        Input::Outline,
    )],
    |placement| {
        let corners = placement
            .picks
            .iter()
            .map(|&pick| Corner::picked(pick, placement.context()));
        Ok(placement
            .create::<Floor>()
            .with("boundary", Vec::from_iter(corners).write()))
    },
)
.for_trade(crate::trade::ARCHITECTURE)
.shortcut('L')
.icon(&[
    &[
        [1, 8],
        [7, 4],
        [15, 7],
        [9, 11],
        [1, 8],
        [1, 10],
        [9, 13],
        [15, 9],
        [15, 7],
    ],
    &[[9, 11], [9, 13]],
]);

impl HasHeights for Floor {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        let (top, model) = (self.elevation(cx).ok()?, cx.get(self.floor_type).ok()?);
        Some(Heights::around([top - model.thickness, top]))
    }
}

impl Element for Floor {
    const TOOLS: &[Tool] = &[DRAW];

    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn BoundsRooms>(|floor| floor);
        facets.offer::<dyn LevelSlab>(|floor| floor);
        facets.offer::<dyn HasHeights>(|floor| floor);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let FloorType {
            thickness,
            materials,
        } = cx.get(self.floor_type)?;
        let (boundary, holes) = self.outlines(cx)?;
        check_holes(&boundary, &holes)?;
        let origin = boundary[0];
        let prism = |corners: &[DVec2], numbers: &mut dyn Iterator<Item = usize>| {
            let profile = Profile::numbered(corners.iter().map(|&it| it - origin).zip(numbers));
            Recipe::extrusion(profile, -thickness, 0.0)
        };
        let mut numbers = sides::numbers(self.holes.iter().flatten().flatten());
        let holes = (holes.iter()).map(|it| prism(it, &mut numbers).labelled("hole"));
        let slab = prism(&boundary, &mut sides::numbers(&self.boundary));
        let slab = Part::new("body", slab.minus(holes));
        let elevation = self.elevation(cx)?;
        let floor = Description::at(DAffine3::from_translation(origin.extend(elevation)))
            .part(slab.material_from(materials).looking(&CONCRETE))
            .area_of_face("area", "cap.end");
        // A tied corner, and an edge between two, is its wall's to offer.
        let corners = self.boundary.iter().map(|it| it.corner).zip(&boundary);
        let edges = corners.clone().zip(corners.cycle().skip(1));
        let own = edges.filter(|((a, _), (b, _))| {
            matches!((a, b), (Corner::Free(_), _) | (_, Corner::Free(_)))
        });
        Ok(own.fold(floor, |floor, ((_, a), (_, b))| {
            floor.snap(Snap::line(a.extend(elevation), b.extend(elevation)))
        }))
    }

    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        let soffits = || -> Result<_> {
            let plane = self.underside(cx)?;
            let (boundary, holes) = self.outlines(cx)?;
            let parts = plan::convex_parts(&boundary, &holes).into_iter();
            Ok(parts.map(|outline| Soffit { outline, plane }).collect())
        };
        soffits().unwrap_or_default()
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        let (thickness, corners) = (
            cx.get(self.floor_type)?.thickness,
            corner::outline(&self.boundary, cx)?,
        );
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let perimeter = sides.map(|(from, to)| from.distance(*to)).sum();
        Ok(Ifc::new("IfcSlab")
            .layering(IfcLayering::Flat(-thickness))
            .quantity(IfcQuantity::Length("Width", thickness))
            .quantity(IfcQuantity::Length("Perimeter", perimeter))
            .quantity(IfcQuantity::Areas("Area", thickness))
            .quantity(IfcQuantity::Volumes))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        let grip = |corner: &Numbered<Corner>| {
            Ok(Grip::in_plan(corner.point(cx)?.extend(self.elevation(cx)?)))
        };
        self.corners()
            .map(grip)
            .collect::<Result<_>>()
            .unwrap_or_default()
    }

    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {
        if let Some(corner) = self.corners_mut().nth(grip) {
            *corner = Corner::picked(to, cx);
        }
    }

    fn transform(&mut self, motion: &Motion, cx: Context<'_>) {
        self.corners_mut().for_each(|it| it.transform(motion, cx));
    }

    fn revise(&mut self, before: &Self, cx: Context<'_>) {
        let locate = |corner: &Corner| corner.point(cx).ok();
        sides::carry(&mut self.boundary, &before.boundary, locate);
        if let Some(holes) = &mut self.holes {
            sides::carry_all(holes, before.holes.as_deref().unwrap_or_default(), locate);
        }
    }

    fn detach(&mut self, deleted: &BTreeSet<Id>, cx: Context<'_>) {
        self.corners_mut().for_each(|it| it.detach(deleted, cx));
    }
}
