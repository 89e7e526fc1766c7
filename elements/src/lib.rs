//! Corbel's standard kinds. They use the engine's public interface alone, as any plugin would.
//!
//! ```
//! use corbel_elements::{ElementsPlugin, Level, default_library};
//! use corbel_model::Document;
//! use corbel_scene::Engine;
//!
//! let mut engine = Engine::new(ElementsPlugin, Document::in_memory()?);
//! let first = engine.execute(&default_library()?)?.created[0];
//! assert_eq!(engine.project().get::<Level>(first).map(|level| level.elevation), Some(0.0));
//! # Ok::<(), corbel_model::Error>(())
//! ```

// The source is grouped by trade, and each trade imports only from those under it:
//
//     modelling                    generators
//     architecture    structure
//     site
//     shared
mod architecture;
mod generators;
mod library;
mod modelling;
mod shared;
mod site;
mod stress;
mod structure;
mod trade;

use bevy_app::{App, Plugin};

pub use self::{
    architecture::{
        Clip, ClipPlane, Corner, Door, DoorType, Floor, FloorType, Furniture, FurnitureType,
        Generator, Host, Infill, Join, Layer, OpeningModel, Operation, Railing, RailingType, Roof,
        RoofType, Room, Slope, Stair, StairShape, StairType, Turn, Underside, UndersideFace,
        Upright, Wall, WallEnd, WallOpening, WallType, Window, WindowType,
    },
    generators::{Formula, Members, ProjectParameter, Synth, Template},
    library::default_library,
    modelling::{
        Boolean, BooleanOperation, Chamfer, Constraint, Curve, Extrude, Fillet, Imported, Lock,
        Mirror, MirrorPlane, Pattern, Revolve, RevolveAxis, Shell, Sketch, Solution, SolveStatus,
    },
    shared::{ImportedPart, ImportedShape, Material, Numbered},
    site::{Building, GridLine, Level, MapConversion, ProjectInfo, Site},
    stress::StressGrid,
    structure::{Beam, BeamType, Column, ColumnType, Section},
};

/// Registers the standard kinds.
#[derive(Default)]
pub struct ElementsPlugin;

impl Plugin for ElementsPlugin {
    fn build(&self, app: &mut App) {
        // The toolbar lists tools in the order in which their kinds are registered.
        shared::register(app);
        architecture::register(app);
        structure::register(app);
        architecture::register_fittings(app);
        site::register(app);
        modelling::register(app);
        generators::register(app);
    }
}
