//! The features that work on a body's edges and faces.

use corbel_kernel::{Selector, Topology};
use corbel_model::{Error, Id, Relationship, Result, Value};
use corbel_scene::{
    Command, Context, Contract, Description, EdgeRef, Element, FaceRef, Input, Parameter,
    Placement, Step, Tool, Union,
};

use super::{MENU, picked};

/// The size that the tools give when none is typed.
const USUAL_SIZE: f64 = 0.05;

const MORE_EDGES: Tool = Tool::new(
    "Add edges",
    &[Step::new("Click edges", Input::Edges)],
    |it| extended(it, Topology::Edge),
);
const MORE_FACES: Tool = Tool::new(
    "Open more faces",
    &[Step::new("Click faces", Input::Faces)],
    |it| extended(it, Topology::Face),
);

/// A body with rounded edges.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "fillet")]
#[non_exhaustive]
pub struct Fillet {
    /// The body that it stands in for.
    #[param(relationship = Relationship::CONSUMES)]
    pub body: Id,
    /// The edges to round. Each takes along those that continue it smoothly.
    #[param(common)]
    pub edges: Union<EdgeRef>,
    /// The radius of the rounding.
    pub radius: f64,
}

impl Element for Fillet {
    const TOOLS: &[Tool] = &[Tool::new(
        "Fillet",
        &[Step::new("Click edges, then type the radius", Input::Edges)],
        |it| treatment::<Self>(it, Topology::Edge, "radius"),
    )
    .in_menu(MENU)];
    const EDITING_TOOLS: &[Tool] = &[MORE_EDGES];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (body, edges) = (cx.body(self.body)?, selectors(&self.edges)?);
        Ok(body.becomes(
            body.recipe
                .clone()
                .filleted(&cx.label(), edges, self.radius),
        ))
    }
}

/// A body with bevelled edges.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "chamfer")]
#[non_exhaustive]
pub struct Chamfer {
    /// The body that it stands in for.
    #[param(relationship = Relationship::CONSUMES)]
    pub body: Id,
    /// The edges to bevel. Each takes along those that continue it smoothly.
    #[param(common)]
    pub edges: Union<EdgeRef>,
    /// How far back from the edge it cuts into each face.
    pub distance: f64,
}

impl Element for Chamfer {
    const TOOLS: &[Tool] = &[Tool::new(
        "Chamfer",
        &[Step::new(
            "Click edges, then type the distance",
            Input::Edges,
        )],
        |it| treatment::<Self>(it, Topology::Edge, "distance"),
    )
    .in_menu(MENU)];
    const EDITING_TOOLS: &[Tool] = &[MORE_EDGES];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (body, edges) = (cx.body(self.body)?, selectors(&self.edges)?);
        Ok(body.becomes(
            body.recipe
                .clone()
                .chamfered(&cx.label(), edges, self.distance),
        ))
    }
}

/// A body that is hollowed out.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "shell")]
#[non_exhaustive]
pub struct Shell {
    /// The body that it stands in for.
    #[param(relationship = Relationship::CONSUMES)]
    pub body: Id,
    /// The faces to leave open.
    #[param(label = "Open faces", common)]
    pub faces: Union<FaceRef>,
    /// The thickness of the wall inside each of the others.
    pub thickness: f64,
}

impl Element for Shell {
    const TOOLS: &[Tool] = &[Tool::new(
        "Shell",
        &[Step::new(
            "Click the faces to open, then type the thickness",
            Input::Faces,
        )],
        |it| treatment::<Self>(it, Topology::Face, "thickness"),
    )
    .in_menu(MENU)];
    const EDITING_TOOLS: &[Tool] = &[MORE_FACES];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (body, open) = (
            cx.body(self.body)?,
            self.faces.0.iter().map(FaceRef::selector),
        );
        Ok(body.becomes(
            body.recipe
                .clone()
                .shelled(&cx.label(), open.collect(), self.thickness),
        ))
    }
}

fn selectors(edges: &Union<EdgeRef>) -> Result<Vec<Selector>> {
    match edges.0.is_empty() {
        true => Err(Error::invalid("`edges` needs at least one edge")),
        false => Ok(edges.0.iter().map(EdgeRef::selector).collect()),
    }
}

fn treatment<T: Contract>(
    placement: &Placement<'_>,
    topology: Topology,
    size: &str,
) -> Result<Command> {
    let treatment = placement
        .create::<T>()
        .with("body", picked(placement, 0)?.write());
    Ok(treatment
        .with(format!("{topology}s"), references(placement, topology)?)
        .with(size, placement.size.unwrap_or(USUAL_SIZE)))
}

fn extended(placement: &Placement<'_>, topology: Topology) -> Result<Command> {
    let id = placement
        .subject
        .ok_or_else(|| Error::invalid("select a feature first"))?;
    let (param, record) = (format!("{topology}s"), placement.project().record(id)?);
    let old = record.params.get(&param).and_then(Value::as_array).cloned();
    Ok(Command::set(id).with(
        param,
        [old.unwrap_or_default(), references(placement, topology)?].concat(),
    ))
}

fn references(placement: &Placement<'_>, topology: Topology) -> Result<Vec<Value>> {
    let reference = |&pick| {
        Ok(placement
            .project()
            .reference_at(pick, topology)?
            .0
            .to_string()
            .into())
    };
    placement.picks.iter().map(reference).collect()
}
