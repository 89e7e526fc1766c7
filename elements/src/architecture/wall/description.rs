//! Puts a wall's description together.

use corbel_kernel::Recipe;
use corbel_model::{Code, Error, Result, Unit};
use corbel_scene::{Context, Description, Part, Snap};

use super::{
    Run, Wall, WallType, clip, construction::LAYER_QUANTITIES, cover::Cover, crowd, footprint,
    layers, node::Node, notch,
};

pub(super) fn of(wall: &Wall, cx: Context<'_>) -> Result<Description> {
    let run = wall.run(cx)?;
    crowd::check(&run, cx)?;
    let nodes = Node::of(&run, cx)?;
    let cover = run.is_attached.then(|| Cover::of(wall, &run, cx)).flatten();
    let is_above = |roof: &_| cover.as_ref().is_some_and(|it| it.roofs.contains(roof));
    let idle = Vec::from_iter(wall.all_roofs().filter(|it| !is_above(it)));
    let roofed = cover.map(|it| (it, nodes[0].reach().max(nodes[1].reach())));
    let mut uncut = run;
    if let Some((cover, reach)) = &roofed {
        uncut.top = cover.top_with_joins(&run, *reach);
    }
    let fillers = nodes.iter().flat_map(|node| notch::fillers(node, cx));
    let whole = Recipe::union(
        [footprint::recipe(&uncut, &nodes)]
            .into_iter()
            .chain(fillers),
    );
    let mut waste = clip::waste(wall.clips(), &whole, &run)?;
    if let Some((cover, reach)) = &roofed {
        waste.extend(cover.waste(&whole, &run, *reach));
    }
    let uncut_wall = UncutWall {
        model: cx.get(wall.wall_type)?,
        whole,
        waste,
    };
    let description = uncut_wall.fill(measured(&run), &uncut, &nodes);
    let warnings = idle.into_iter().map(|roof| {
        let message = format!(
            "its roof <{roof}> is not above it; move one of them, or take that out of `roof` or `roofs`"
        );
        Error::new(Code::DOES_NOT_FIT, message)
    });
    Ok(warnings.fold(description, Description::warning))
}

/// A wall's description without its solids.
fn measured(run: &Run) -> Description {
    let (line, half) = (Snap::arc(run.bow(), run.bottom), run.thickness / 2.0);
    let wall = Description::at(run.world_from_local())
        .snap(line.between_faces(run.offset + half, run.offset - half))
        .quantity("length", run.length(), Unit::Length)
        .quantity("height", run.height(), Unit::Length);
    match run.is_curved() {
        true => wall.quantity("radius", run.curvature().abs().recip(), Unit::Length),
        false => wall,
    }
}

/// A wall before it is divided and cut down.
struct UncutWall<'a> {
    model: &'a WallType,
    whole: Recipe,
    waste: Vec<Recipe>,
}

impl UncutWall<'_> {
    /// Gives a wall its one part, or one for each layer.
    fn fill(&self, wall: Description, run: &Run, nodes: &[Node; 2]) -> Description {
        let (model, whole) = (self.model, || self.whole.clone());
        let cut = |recipe: Recipe| recipe.minus(self.waste.iter().cloned());
        let part = |recipe, layer| Part::new("body", cut(recipe)).made_of(model.material_of(layer));
        if model.layers().is_empty() {
            return wall.part(part(whole(), None));
        }
        let strips = layers::strips(run, nodes, model.layers()).into_iter();
        let layers = strips.zip(model.layers()).zip(LAYER_QUANTITIES);
        layers.fold(wall.void(cut(whole())), |wall, ((strip, layer), &names)| {
            wall.part(part(whole().intersect(strip), Some(layer)))
                .measures_of_layer(names, layer.thickness)
        })
    }
}
