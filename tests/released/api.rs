// Written by write_api.py. Change it only for a new release.
use std::{error::Error, fmt::{Debug, Display}, hash::Hash, str::FromStr};
use std::panic::{RefUnwindSafe, UnwindSafe};

use corbel::CorbelPlugins as _;
use corbel::GamePlugins as _;
use corbel::agent as _;
use corbel::asset as _;
use corbel::authoring as _;
use corbel::cli as _;
use corbel::drawings as _;
use corbel::editor as _;
use corbel::elements as _;
use corbel::exchange as _;
use corbel::glam as _;
use corbel::kernel as _;
use corbel::model as _;
use corbel::physics as _;
use corbel::prelude as _;
use corbel::render as _;
use corbel::scene as _;
use corbel::sync as _;
const _: () = {
    type It = corbel::CorbelPlugins;
    fn check(it: It) where It: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::GamePlugins;
    fn check(it: It) where It: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
use corbel::agent::ElementMesh as _;
use corbel::agent::MeshPart as _;
use corbel::agent::Reply as _;
use corbel::agent::Session as _;
use corbel::agent::Settings as _;
use corbel::agent::Ticket as _;
use corbel::agent::Worker as _;
use corbel::agent::command_schema as _;
use corbel::agent::serve as _;
const _: () = {
    type It = corbel::agent::ElementMesh;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { identity: _, positions: _, triangles: _, parts: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::agent::MeshPart;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { slot: _, material: _, triangles: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::agent::Reply;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { data: _, png: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::agent::Session;
    fn check(it: It) where It: Unpin {
        match it { It { .. } => {} }
        let _ = (It::call, It::engine, It::leave, It::meshes, It::run);
    }
};
const _: () = {
    type It = corbel::agent::Settings;
    fn check(it: It) where It: Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { file: _, create: _, author: _, room: _, is_for_agent: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::agent::Worker;
    fn check(it: It) where It: Send + Sync + Unpin {
        match it { It { .. } => {} }
        let _ = (It::close);
    }
};
use corbel::asset::Building as _;
use corbel::asset::BuildingAsset as _;
use corbel::asset::BuildingFailed as _;
use corbel::asset::BuildingPlugin as _;
use corbel::asset::BuildingReady as _;
use corbel::asset::Elements as _;
use corbel::asset::Save as _;
use corbel::asset::Saved as _;
const _: () = {
    type It = corbel::asset::Building;
    fn check(it: It) where It: Clone + Debug + Eq + PartialEq + Send + Sync {
        match it { It { 0: _ } => {} }
    }
};
const _: () = {
    type It = corbel::asset::BuildingAsset;
    fn check(it: It) where It: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::asset::BuildingFailed;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { entity: _, error: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::asset::BuildingPlugin;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::asset::BuildingReady;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { entity: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::asset::Save;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { building: _, path: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::asset::Saved;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { save: _, result: _, .. } => {} }
    }
};
use corbel::authoring::Action as _;
use corbel::authoring::Camera as _;
use corbel::authoring::Event as _;
use corbel::authoring::Overlay as _;
use corbel::authoring::Scope as _;
use corbel::authoring::Session as _;
use corbel::authoring::SnapKind as _;
use corbel::authoring::SnapSettings as _;
use corbel::authoring::Snapped as _;
use corbel::authoring::Units as _;
const _: () = {
    type It = corbel::authoring::Action;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Place { 0: _, 1: _ } | It::Edit { 0: _, 1: _ } | It::Repair { element: _, param: _, index: _, is_edge: _ } | It::Move {} | It::Rotate {} | It::Paste {} | It::Cut {} | _ => {} }
        let _ = (It::name);
    }
};
const _: () = {
    type It = corbel::authoring::Camera;
    fn check(it: It) where It: Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { focus: _, distance: _, yaw: _, pitch: _, size: _, cut: _, .. } => {} }
        let _ = (It::CUT_HEIGHT, It::FIELD_OF_VIEW, It::PLAN_DEPTH, It::fit, It::pan, It::pixel, It::pixels, It::refocus, It::scale, It::turn, It::world_from_camera, It::zoom);
    }
};
const _: () = {
    type It = corbel::authoring::Event;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Move { 0: _ } | It::Press {} | It::Release {} | It::Shift { 0: _ } | It::Text { 0: _ } | It::Backspace {} | It::Enter {} | It::Escape {} | It::Tab {} | It::Clock { 0: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::authoring::Overlay;
    fn check(it: It) where It: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { snapped: _, path: _, grips: _, dimensions: _, marquee: _, previewed: _, faces: _, edges: _, target: _, problem: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::authoring::Scope;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { level: _, hidden: _, snap_levels: _, .. } => {} }
        let _ = (It::active, It::shows, It::snap_group);
    }
};
const _: () = {
    type It = corbel::authoring::Session;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { camera: _, scope: _, snaps: _, units: _, selection: _, types: _, refusal: _, .. } => {} }
        let _ = (It::action, It::cancel, It::choose, It::copy, It::delete, It::drawings, It::elevation, It::execute, It::grips_at, It::handle, It::hide, It::hint, It::is_idle, It::is_locked, It::overhead, It::overlay, It::pick, It::pointed, It::redo, It::refresh, It::set_dimension, It::set_level, It::show_all, It::snap_at, It::spaces, It::start, It::takes_text, It::toggle_lock, It::touched, It::type_for, It::typed, It::uncut, It::undo);
    }
};
const _: () = {
    type It = corbel::authoring::SnapKind;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Angle {} | It::Endpoint {} | It::Midpoint {} | It::Perpendicular {} | It::Body {} | It::Intersection {} | It::Extension {} | It::Grid {} | _ => {} }
        let _ = (It::ALL, It::name);
    }
};
const _: () = {
    type It = corbel::authoring::SnapSettings;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { off: _, grid_step: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::authoring::Snapped;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { pick: _, kind: _, guides: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::authoring::Units;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Metric {} | It::Imperial {} | _ => {} }
        let _ = (It::area, It::grid_step, It::length, It::parse, It::volume);
    }
};
use corbel::cli::run as _;
use corbel::drawings::Compass as _;
use corbel::drawings::DimensionChain as _;
use corbel::drawings::DimensionUnits as _;
use corbel::drawings::Drawer as _;
use corbel::drawings::DrawingsPlugin as _;
use corbel::drawings::Exported as _;
use corbel::drawings::Format as _;
use corbel::drawings::Group as _;
use corbel::drawings::Note as _;
use corbel::drawings::Paper as _;
use corbel::drawings::Picture as _;
use corbel::drawings::Rect as _;
use corbel::drawings::Redrawn as _;
use corbel::drawings::Sheet as _;
use corbel::drawings::View as _;
use corbel::drawings::Viewpoint as _;
use corbel::drawings::export as _;
use corbel::drawings::schedule as _;
use corbel::drawings::snapshot as _;
use corbel::drawings::snapshot_of as _;
use corbel::drawings::title as _;
const _: () = {
    type It = corbel::drawings::Compass;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::North {} | It::East {} | It::South {} | It::West {} => {} }
    }
};
const _: () = {
    type It = corbel::drawings::DimensionChain;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { view: _, references: _, at: _, angle: _, units: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::drawings::DimensionUnits;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Millimetres {} | It::Metres {} | It::Feet {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::drawings::Drawer;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::draw, It::groups_of, It::picture);
    }
};
const _: () = {
    type It = corbel::drawings::DrawingsPlugin;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::drawings::Exported;
    fn check(it: It) where It: Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { bytes: _, warnings: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::drawings::Format;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Pdf {} | It::Svg {} | It::Dxf {} | It::Png {} | _ => {} }
        let _ = (It::of_extension);
    }
};
const _: () = {
    type It = corbel::drawings::Group;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { element: _, layer: _, figures: _, .. } => {} }
        let _ = (It::bounds);
    }
};
const _: () = {
    type It = corbel::drawings::Note;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { view: _, text: _, at: _, leader: _, text_height: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::drawings::Paper;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::A0 {} | It::A1 {} | It::A2 {} | It::A3 {} | It::A4 {} | It::AnsiA {} | It::AnsiB {} | It::AnsiC {} | It::AnsiD {} | It::AnsiE {} | _ => {} }
        let _ = (It::landscape);
    }
};
const _: () = {
    type It = corbel::drawings::Picture;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { scale: _, paper: _, groups: _, .. } => {} }
        let _ = (It::bounds);
    }
};
const _: () = {
    type It = corbel::drawings::Rect;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { min: _, max: _ } => {} }
        let _ = (It::between, It::centre, It::contains, It::grown, It::meets, It::size, It::union);
    }
};
const _: () = {
    type It = corbel::drawings::Redrawn;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { is_whole: _, elements: _, .. } => {} }
        let _ = (It::is_empty);
    }
};
const _: () = {
    type It = corbel::drawings::Sheet;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { size: _, portrait: _, number: _, project: _, author: _, date: _, revision: _, .. } => {} }
        let _ = (It::in_order, It::paper);
    }
};
const _: () = {
    type It = corbel::drawings::View;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { level: _, cut_height: _, start: _, end: _, label: _, from: _, scale: _, depth: _, crop: _, sheet: _, at: _, .. } => {} }
        let _ = (It::sight);
    }
};
const _: () = {
    type It = corbel::drawings::Viewpoint;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + FromStr + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Iso {} | It::Top {} | It::Front {} | It::Right {} | _ => {} }
    }
};
use corbel::drawings::schedule::Column as _;
use corbel::drawings::schedule::Measure as _;
use corbel::drawings::schedule::Row as _;
use corbel::drawings::schedule::Schedule as _;
use corbel::drawings::schedule::Source as _;
use corbel::drawings::schedule::Table as _;
const _: () = {
    type It = corbel::drawings::schedule::Column;
    fn check(it: It) where It: Clone + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { source: _, name: _, measure: _, .. } => {} }
        let _ = (It::title);
    }
};
const _: () = {
    type It = corbel::drawings::schedule::Measure;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Text {} | It::Flag {} | It::Ratio {} | It::Count {} | It::Length {} | It::Area {} | It::Volume {} | It::Angle {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::drawings::schedule::Row;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { elements: _, cells: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::drawings::schedule::Schedule;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { of: _, level: _, columns: _, sort: _, descending: _, sheet: _, at: _, .. } => {} }
        let _ = (It::create, It::find, It::new, It::title);
    }
};
const _: () = {
    type It = corbel::drawings::schedule::Source;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Identity {} | It::Kind {} | It::Solid {} | It::Problem {} | It::Property {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::drawings::schedule::Table;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { columns: _, rows: _, available: _, .. } => {} }
        let _ = (It::new, It::totals);
    }
};
use corbel::editor::PerformanceOverlay as _;
use corbel::editor::open_or_create as _;
use corbel::editor::run as _;
const _: () = {
    type It = corbel::editor::PerformanceOverlay;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
use corbel::elements::Beam as _;
use corbel::elements::BeamType as _;
use corbel::elements::Boolean as _;
use corbel::elements::BooleanOperation as _;
use corbel::elements::Building as _;
use corbel::elements::Chamfer as _;
use corbel::elements::Clip as _;
use corbel::elements::ClipPlane as _;
use corbel::elements::Column as _;
use corbel::elements::ColumnType as _;
use corbel::elements::Constraint as _;
use corbel::elements::Corner as _;
use corbel::elements::Curve as _;
use corbel::elements::Door as _;
use corbel::elements::DoorType as _;
use corbel::elements::ElementsPlugin as _;
use corbel::elements::Extrude as _;
use corbel::elements::Fillet as _;
use corbel::elements::Floor as _;
use corbel::elements::FloorType as _;
use corbel::elements::Formula as _;
use corbel::elements::Furniture as _;
use corbel::elements::FurnitureType as _;
use corbel::elements::Generator as _;
use corbel::elements::GridLine as _;
use corbel::elements::Imported as _;
use corbel::elements::ImportedPart as _;
use corbel::elements::ImportedShape as _;
use corbel::elements::Infill as _;
use corbel::elements::Join as _;
use corbel::elements::Layer as _;
use corbel::elements::Level as _;
use corbel::elements::Lock as _;
use corbel::elements::MapConversion as _;
use corbel::elements::Material as _;
use corbel::elements::Members as _;
use corbel::elements::Mirror as _;
use corbel::elements::MirrorPlane as _;
use corbel::elements::Numbered as _;
use corbel::elements::OpeningModel as _;
use corbel::elements::Operation as _;
use corbel::elements::Pattern as _;
use corbel::elements::ProjectInfo as _;
use corbel::elements::ProjectParameter as _;
use corbel::elements::Railing as _;
use corbel::elements::RailingType as _;
use corbel::elements::Revolve as _;
use corbel::elements::RevolveAxis as _;
use corbel::elements::Roof as _;
use corbel::elements::RoofType as _;
use corbel::elements::Room as _;
use corbel::elements::Section as _;
use corbel::elements::Shell as _;
use corbel::elements::Site as _;
use corbel::elements::Sketch as _;
use corbel::elements::Slope as _;
use corbel::elements::Solution as _;
use corbel::elements::SolveStatus as _;
use corbel::elements::Stair as _;
use corbel::elements::StairShape as _;
use corbel::elements::StairType as _;
use corbel::elements::StressGrid as _;
use corbel::elements::Synth as _;
use corbel::elements::Template as _;
use corbel::elements::Turn as _;
use corbel::elements::Wall as _;
use corbel::elements::WallEnd as _;
use corbel::elements::WallOpening as _;
use corbel::elements::WallType as _;
use corbel::elements::Window as _;
use corbel::elements::WindowType as _;
use corbel::elements::default_library as _;
const _: () = {
    type It = corbel::elements::Beam;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { beam_type: _, level: _, start: _, end: _, rotation: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::BeamType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { profile: _, materials: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Boolean;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { operation: _, a: _, b: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::BooleanOperation;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Union {} | It::Subtract {} | It::Intersect {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Building;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { site: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Chamfer;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { body: _, edges: _, distance: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Clip;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { plane: _, within: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::ClipPlane;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { from: _, along: _, left: _, height: _, slope: _, direction: _, name: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Column;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { column_type: _, level: _, at: _, rotation: _, height: _, top_level: _, base_offset: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::ColumnType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { profile: _, height: _, materials: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Constraint;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Fixed { 0: _ } | It::Coincident { 0: _ } | It::Horizontal { 0: _ } | It::Vertical { 0: _ } | It::Parallel { 0: _ } | It::Perpendicular { 0: _ } | It::Tangent { 0: _ } | It::Equal { 0: _ } | It::Distance { 0: _, 1: _ } | It::Angle { 0: _, 1: _ } | It::Radius { 0: _, 1: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Corner;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Free { 0: _ } | It::Tied { 0: _, 1: _ } | _ => {} }
        let _ = (It::point);
    }
};
const _: () = {
    type It = corbel::elements::Curve;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Line { 0: _ } | It::Arc { 0: _ } | It::Circle { 0: _, 1: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Door;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { door_type: _, host: _, position: _, sill_height: _, width: _, height: _, flipped: _, mirrored: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::DoorType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { width: _, height: _, operation: _, materials: _, outline: _, model: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::ElementsPlugin;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::elements::Extrude;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { sketch: _, depth: _, symmetric: _, up_to: _, cut: _, material: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Fillet;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { body: _, edges: _, radius: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Floor;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { floor_type: _, level: _, offset: _, boundary: _, holes: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::FloorType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { thickness: _, materials: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Formula;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Furniture;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { furniture_type: _, level: _, at: _, rotation: _, width: _, depth: _, height: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::FurnitureType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { generator: _, width: _, depth: _, height: _, materials: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Generator;
    fn check(it: It) where It: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::elements::GridLine;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { start: _, end: _, label: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Imported;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { shape: _, level: _, at: _, x_axis: _, z_axis: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::ImportedPart;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { geometry: _, material: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::ImportedShape;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { parts: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Infill;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Rails {} | It::Balusters {} | It::Glass {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Join;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Mitre {} | It::Butt {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Layer;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { thickness: _, material: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Level;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { elevation: _, building: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Lock;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { a: _, b: _, distance: _, on_left: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::MapConversion;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { crs: _, datum: _, eastings: _, northings: _, height: _, rotation: _, scale: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Material;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { color: _, opacity: _, double_sided: _, stroke: _, hatch: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Members;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Mirror;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { body: _, plane: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::MirrorPlane;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { origin: _, normal: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::OpeningModel;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { shape: _, width: _, height: _, at: _, x_axis: _, z_axis: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Operation;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Single {} | It::Double {} | It::Sliding {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Pattern;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { body: _, count: _, step: _, about: _, degrees: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::ProjectInfo;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { true_north: _, map_conversion: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::ProjectParameter;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { value: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Railing;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { railing_type: _, level: _, path: _, height: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::RailingType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { height: _, post_spacing: _, infill: _, materials: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Revolve;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { sketch: _, axis: _, degrees: _, cut: _, material: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::RevolveAxis;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Through { 0: _ } | It::Line { 0: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Roof;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { roof_type: _, level: _, offset: _, overhang: _, slopes: _, boundary: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::RoofType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { thickness: _, materials: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Room;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { number: _, level: _, at: _, height: _, base_offset: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Section;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Rectangle { width: _, depth: _ } | It::Circle { diameter: _ } | It::H { width: _, depth: _, flange: _, web: _ } | It::T { width: _, depth: _, flange: _, web: _ } | It::C { width: _, depth: _, flange: _, web: _ } | It::L { width: _, depth: _, thickness: _ } | It::Custom { points: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::Shell;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { body: _, faces: _, thickness: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Site;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { latitude: _, longitude: _, elevation: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Sketch;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { level: _, on: _, origin: _, offset: _, rotation: _, upright: _, points: _, curves: _, constraints: _, .. } => {} }
        let _ = (It::solve);
    }
};
const _: () = {
    type It = corbel::elements::Slope;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Solution;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { points: _, curves: _, dof: _, conflicts: _, .. } => {} }
        let _ = (It::status);
    }
};
const _: () = {
    type It = corbel::elements::SolveStatus;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::UnderConstrained {} | It::FullyConstrained {} | It::OverConstrained {} => {} }
    }
};
const _: () = {
    type It = corbel::elements::Stair;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { stair_type: _, level: _, top_level: _, start: _, end: _, turn: _, height: _, width: _, tread: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::StairShape;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Straight {} | It::L {} | It::U {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::elements::StairType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { shape: _, max_riser: _, tread: _, width: _, railing_height: _, infill: _, materials: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::StressGrid;
    fn check(it: It) where It: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { rows: _, cols: _, levels: _, jitter: _, seed: _, .. } => {} }
        let _ = (It::commands, It::new);
    }
};
const _: () = {
    type It = corbel::elements::Synth;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { ranges: _, values: _, when: _, make: _, deleted: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::Template;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { kind: _, mark: _, when: _, params: _, key: _, .. } => {} }
        let _ = (It::nest, It::nested);
    }
};
const _: () = {
    type It = corbel::elements::Turn;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Left {} | It::Right {} => {} }
    }
};
const _: () = {
    type It = corbel::elements::Wall;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { wall_type: _, level: _, start: _, end: _, through: _, height: _, top_level: _, roof: _, offset: _, base_offset: _, flipped: _, start_join: _, end_join: _, start_extension: _, end_extension: _, keep_overlaps: _, clips: _, start_host: _, end_host: _, .. } => {} }
        let _ = (It::bow, It::point);
    }
};
const _: () = {
    type It = corbel::elements::WallEnd;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Start {} | It::End {} => {} }
    }
};
const _: () = {
    type It = corbel::elements::WallOpening;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { host: _, position: _, sill_height: _, width: _, height: _, outline: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::WallType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { thickness: _, height: _, layers: _, materials: _, .. } => {} }
        let _ = (It::layers, It::total_thickness);
    }
};
const _: () = {
    type It = corbel::elements::Window;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { window_type: _, host: _, position: _, sill_height: _, width: _, height: _, flipped: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::elements::WindowType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { width: _, height: _, materials: _, outline: _, model: _, .. } => {} }
    }
};
use corbel::exchange::EXPORTS as _;
use corbel::exchange::IMPORTS as _;
use corbel::exchange::export as _;
use corbel::exchange::export_schedule as _;
use corbel::exchange::export_view as _;
use corbel::exchange::import as _;
use corbel::kernel::Aabb as _;
use corbel::kernel::ElementMap as _;
use corbel::kernel::Entity as _;
use corbel::kernel::Evaluator as _;
use corbel::kernel::Face as _;
use corbel::kernel::Form as _;
use corbel::kernel::Geometry as _;
use corbel::kernel::GeometryError as _;
use corbel::kernel::Incline as _;
use corbel::kernel::Kernel as _;
use corbel::kernel::KernelStats as _;
use corbel::kernel::Mesh as _;
use corbel::kernel::Profile as _;
use corbel::kernel::Provenance as _;
use corbel::kernel::Recipe as _;
use corbel::kernel::Resolution as _;
use corbel::kernel::Selector as _;
use corbel::kernel::Side as _;
use corbel::kernel::Slab as _;
use corbel::kernel::Solid as _;
use corbel::kernel::Topology as _;
use corbel::kernel::plan as _;
use corbel::kernel::tolerance as _;
const _: () = {
    type It = corbel::kernel::Aabb;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { min: _, max: _ } => {} }
        let _ = (It::center, It::grown, It::intersects, It::size, It::union);
    }
};
const _: () = {
    type It = corbel::kernel::ElementMap;
    fn check(it: It) where It: Clone + Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::entities, It::nearest, It::new, It::resolve);
    }
};
const _: () = {
    type It = corbel::kernel::Entity;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::centre, It::distance_to, It::id, It::magnitude, It::plane, It::points, It::selector, It::topology);
    }
};
const _: () = {
    type It = corbel::kernel::Evaluator;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Auto {} | It::Occt {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::kernel::Face;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::area, It::name, It::triangles);
    }
};
const _: () = {
    type It = corbel::kernel::Form<'static>;
    fn check(it: It) where It: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Extrusion { 0: _, 1: _ } | It::Union { 0: _ } | It::Difference { 0: _ } | It::Intersection { 0: _ } | It::Other {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::kernel::Geometry;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::from_text, It::from_triangles, It::is_empty, It::is_solid, It::key, It::lines, It::recipe, It::to_text);
    }
};
const _: () = {
    type It = corbel::kernel::GeometryError;
    fn check(it: It) where It: Clone + Debug + Display + Error + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::OutOfRange {} | It::NoHeight { bottom: _, top: _ } | It::NoArea {} | It::SelfCrossing { corner: _ } | It::NotRigid {} | It::TooComplex {} | It::TooManyFacets {} | It::TooCrowded {} | It::Impossible { reason: _ } | It::Unresolved { reason: _ } | It::Modelling { detail: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::kernel::Incline;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { origin: _, gradient: _ } => {} }
        let _ = (It::height_at, It::level, It::moved, It::stretch);
    }
};
const _: () = {
    type It = corbel::kernel::Kernel;
    fn check(it: It) where It: Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::build, It::build_all, It::evaluator, It::new, It::stats);
    }
};
const _: () = {
    type It = corbel::kernel::KernelStats;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { hits: _, prism_builds: _, occt_builds: _, restored: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::kernel::Mesh;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::edges, It::faces, It::is_closed, It::positions, It::triangles, It::volume);
    }
};
const _: () = {
    type It = corbel::kernel::Profile;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::as_circle, It::as_polygon, It::circle);
    }
};
const _: () = {
    type It = corbel::kernel::Provenance;
    fn check(it: It) where It: Clone + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { created: _, modified: _, split: _, deleted: _, .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::kernel::Recipe;
    fn check(it: It) where It: Clone + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::bounds_in, It::chamfered, It::cuboid, It::extrusion, It::filleted, It::form, It::intersect, It::key, It::may_overlap, It::mirrored, It::placed, It::revolution, It::shelled, It::size, It::slabs);
    }
};
const _: () = {
    type It = corbel::kernel::Resolution<'static>;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Found { 0: _ } | It::Ambiguous { 0: _ } | It::NotFound { reason: _, candidates: _ } => {} }
        let _ = (It::found);
    }
};
const _: () = {
    type It = corbel::kernel::Selector;
    fn check(it: It) where It: Clone + Debug + Display + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::all_pieces, It::faces, It::topology);
    }
};
const _: () = {
    type It = corbel::kernel::Side;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::flipped, It::points);
    }
};
const _: () = {
    type It = corbel::kernel::Slab;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, outline: _, planes: _ } => {} }
    }
};
const _: () = {
    type It = corbel::kernel::Solid;
    fn check(it: It) where It: Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::bounds_in, It::is_closed, It::is_empty, It::key, It::mesh, It::volume);
    }
};
const _: () = {
    type It = corbel::kernel::Topology;
    fn check(it: It) where It: Clone + Copy + Debug + Display + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Face {} | It::Edge {} | It::Vertex {} => {} }
    }
};
use corbel::kernel::plan::Border as _;
use corbel::kernel::plan::Bow as _;
use corbel::kernel::plan::Track as _;
use corbel::kernel::plan::clearing as _;
use corbel::kernel::plan::clipped as _;
use corbel::kernel::plan::contains as _;
use corbel::kernel::plan::convex_parts as _;
use corbel::kernel::plan::is_simple as _;
use corbel::kernel::plan::remaining_area as _;
use corbel::kernel::plan::rounded as _;
use corbel::kernel::plan::signed_area as _;
use corbel::kernel::plan::straightened as _;
use corbel::kernel::plan::straightened_within as _;
const _: () = {
    type It = corbel::kernel::plan::Bow;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { start: _, end: _, sweep: _ } => {} }
        let _ = (It::along, It::bounds, It::length, It::middle, It::through, It::track);
    }
};
const _: () = {
    type It = corbel::kernel::plan::Track;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { point: _, direction: _, curvature: _ } => {} }
        let _ = (It::advanced, It::along, It::at, It::beside, It::centre, It::crossings, It::direction_at, It::is_curved, It::line, It::reversed, It::side, It::through);
    }
};
use corbel::kernel::tolerance::DEFLECTION as _;
use corbel::kernel::tolerance::FACET_ANGLE as _;
use corbel::kernel::tolerance::JOIN as _;
use corbel::kernel::tolerance::LENGTH as _;
use corbel::kernel::tolerance::PARALLEL as _;
use corbel::kernel::tolerance::RANGE as _;
use corbel::kernel::tolerance::SEAM as _;
use corbel::model::ChangeSet as _;
use corbel::model::Code as _;
use corbel::model::Document as _;
use corbel::model::Entry as _;
use corbel::model::Error as _;
use corbel::model::Id as _;
use corbel::model::LengthUnit as _;
use corbel::model::LostValue as _;
use corbel::model::Migration as _;
use corbel::model::Moment as _;
use corbel::model::OnChange as _;
use corbel::model::OnDelete as _;
use corbel::model::Param as _;
use corbel::model::Params as _;
use corbel::model::Range as _;
use corbel::model::Record as _;
use corbel::model::Recovery as _;
use corbel::model::Reference as _;
use corbel::model::Relationship as _;
use corbel::model::Result as _;
use corbel::model::Schema as _;
use corbel::model::Schemas as _;
use corbel::model::Scope as _;
use corbel::model::StepReport as _;
use corbel::model::Stref as _;
use corbel::model::Subject as _;
use corbel::model::Unit as _;
use corbel::model::Value as _;
use corbel::model::ValueType as _;
use corbel::model::did_you_mean as _;
use corbel::model::from_ron as _;
use corbel::model::parse_length as _;
use corbel::model::read_text as _;
use corbel::model::read_text_from as _;
use corbel::model::replace_file as _;
use corbel::model::to_ron as _;
const _: () = {
    type It = corbel::model::Code;
    fn check(it: It) where It: Clone + Copy + Debug + Display + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::ACCESS_DENIED, It::BAD_COMMAND, It::BAD_FILE, It::BAD_MESSAGE, It::BROKEN_INVARIANT, It::BUSY, It::CONNECTION_FAILED, It::DIFFERENT_PROJECT, It::DOES_NOT_FIT, It::DUPLICATE_MARK, It::FILE_EXISTS, It::GENERATED, It::GEOMETRY_FAILED, It::INTERRUPTED, It::INVALID_PARAMETER, It::INVALID_REFERENCE, It::IO_FAILED, It::LIMIT_EXCEEDED, It::MISSING_REFERENCE, It::NEWER_VERSION, It::NOTHING_LEFT, It::NOT_ENCLOSED, It::NO_STEP, It::NO_WINDOW, It::OVER_CONSTRAINED, It::READ_ONLY, It::UNKNOWN_ELEMENT, It::UNKNOWN_KIND, It::as_str, It::new);
    }
};
const _: () = {
    type It = corbel::model::Document;
    fn check(it: It) where It: Send + Sync + Unpin {
        match it { It { .. } => {} }
        let _ = (It::author, It::branch, It::catch_up, It::from_bytes, It::history, It::ids, It::in_memory, It::last_step, It::lost_values, It::merge_into, It::merged_with, It::open, It::path, It::prepare_to_write, It::project_id, It::record, It::recover, It::save_copy, It::step_at, It::temporary, It::verify_history, It::versions);
    }
};
const _: () = {
    type It = corbel::model::Entry;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { id: _, kind: _, version: _, mark: _, params: _, .. } => {} }
        let _ = (It::line, It::new, It::to_record);
    }
};
const _: () = {
    type It = corbel::model::Error;
    fn check(it: It) where It: Clone + Debug + Display + Eq + Error + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::code, It::io, It::message);
    }
};
const _: () = {
    type It = corbel::model::Id;
    fn check(it: It) where It: Clone + Copy + Debug + Display + Eq + FromStr + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::as_u128, It::from_u128, It::parse, It::random);
    }
};
const _: () = {
    type It = corbel::model::LengthUnit;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Millimetre {} | It::Centimetre {} | It::Decimetre {} | It::Metre {} | It::Kilometre {} | It::Inch {} | It::Foot {} | It::Yard {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::model::LostValue;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { element: _, subject: _, kept: _, lost: _, author: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::model::Moment;
    fn check(it: It) where It: Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Step { 0: _ } | It::Version { 0: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::model::OnChange;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Rebuild {} | It::Redefine {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::model::OnDelete;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Cascade {} | It::Detach {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::model::Param;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, help: _, value_type: _, required: _, .. } => {} }
        let _ = (It::conform, It::new, It::optional, It::updated);
    }
};
const _: () = {
    type It = corbel::model::Range;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { min: _, max: _ } => {} }
        let _ = (It::COORDINATE, It::FRACTION, It::OFFSET, It::SIZE, It::contains, It::new);
    }
};
const _: () = {
    type It = corbel::model::Record;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { kind: _, version: _, mark: _, params: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::model::Recovery;
    fn check(it: It) where It: Send + Sync + Unpin {
        match it { It { document: _, kept_steps: _, is_current: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::model::Reference;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { kind: _, relationship: _, .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::model::Relationship;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, on_delete: _, on_change: _, cuts_target: _, reads_shape: _, consumes_target: _, .. } => {} }
        let _ = (It::CONNECTED_TO, It::CONSTRAINED_TO_LEVEL, It::CONSUMES, It::CUTS, It::HOSTED_BY, It::INSTANCE_OF, It::LIES_ON, It::LOCKS, It::MEASURES, It::NAMES, It::ON_LEVEL, It::SWEEPS, It::USES_MATERIAL, It::cutting, It::is_hosting, It::is_ingredient, It::new);
    }
};
const _: () = {
    type It = corbel::model::Schema;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::COMMON, It::CUTS, It::NAME, It::PROPERTIES, It::SOURCE, It::conform, It::deterministic, It::holder_of, It::is_deterministic, It::kind, It::migrate, It::new, It::param, It::params, It::version);
    }
};
const _: () = {
    type It = corbel::model::Schemas;
    fn check(it: It) where It: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::get, It::insert, It::iter, It::of, It::require, It::scope, It::type_of);
    }
};
const _: () = {
    type It = corbel::model::Scope;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::TypeOnly {} | It::Overridable {} | It::InstanceOnly {} => {} }
    }
};
const _: () = {
    type It = corbel::model::StepReport;
    fn check(it: It) where It: Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { step: _, author: _, time: _, summary: _, versions: _, reproducible: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::model::Stref;
    fn check(it: It) where It: Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::datum, It::faces, It::origin, It::parse, It::read, It::topology);
    }
};
const _: () = {
    type It = corbel::model::Subject;
    fn check(it: It) where It: Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Mark {} | It::Param { 0: _ } | It::Kind { 0: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::model::Unit;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Length {} | It::Area {} | It::Volume {} | It::Angle {} | It::Ratio {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::model::ValueType;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Number { 0: _, 1: _ } | It::Flag {} | It::Text {} | It::Data {} | It::Formula {} | It::Choice { 0: _ } | It::Named { catalogue: _, names: _ } | It::Point { 0: _ } | It::Color {} | It::Reference { 0: _ } | It::Stref { 0: _, 1: _ } | It::Union { 0: _ } | It::Tuple { 0: _ } | It::Map { 0: _ } | It::OneOf { 0: _ } | It::List { 0: _ } | It::Nullable { 0: _, 1: _ } | It::Set { 0: _ } | It::Fields { 0: _ } | It::Slots { 0: _, 1: _ } | It::Properties {} | It::Either { 0: _ } | It::Variants { tag: _, cases: _ } | _ => {} }
        let _ = (It::DEEPEST_FORMULA, It::alternative_for, It::references, It::with_range, It::with_relationship, It::with_slots, It::with_unit);
    }
};
use corbel::physics::Collidable as _;
use corbel::physics::ColliderOf as _;
use corbel::physics::ElementCollider as _;
use corbel::physics::FirstPerson as _;
use corbel::physics::FirstPersonPlugin as _;
use corbel::physics::PhysicsPlugin as _;
use corbel::physics::Steering as _;
use corbel::physics::Walker as _;
use corbel::physics::WalkerSystems as _;
use corbel::physics::rapier as _;
const _: () = {
    type It = corbel::physics::Collidable;
    fn check(it: It) where It: Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::physics::ColliderOf;
    fn check(it: It) where It: Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::physics::ElementCollider;
    fn check(it: It) where It: Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::physics::FirstPerson;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { walking_speed: _, running_speed: _, jumping_speed: _, sensitivity: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::physics::FirstPersonPlugin;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::physics::PhysicsPlugin;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::physics::Steering;
    fn check(it: It) where It: Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
    }
};
const _: () = {
    type It = corbel::physics::Walker;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { height: _, eye_height: _, radius: _, step_height: _, gravity: _, .. } => {} }
        let _ = (It::is_grounded);
    }
};
const _: () = {
    type It = corbel::physics::WalkerSystems;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
use corbel::prelude::Aabb as _;
use corbel::prelude::AddElement as _;
use corbel::prelude::App as _;
use corbel::prelude::Appearance as _;
use corbel::prelude::Body as _;
use corbel::prelude::Changes as _;
use corbel::prelude::Code as _;
use corbel::prelude::Command as _;
use corbel::prelude::Context as _;
use corbel::prelude::Contract as _;
use corbel::prelude::CorbelPlugins as _;
use corbel::prelude::DAffine3 as _;
use corbel::prelude::DVec2 as _;
use corbel::prelude::DVec3 as _;
use corbel::prelude::Description as _;
use corbel::prelude::Dimension as _;
use corbel::prelude::Document as _;
use corbel::prelude::Drive as _;
use corbel::prelude::Element as _;
use corbel::prelude::Engine as _;
use corbel::prelude::Error as _;
use corbel::prelude::Figure as _;
use corbel::prelude::Generator as _;
use corbel::prelude::Grip as _;
use corbel::prelude::Id as _;
use corbel::prelude::Identity as _;
use corbel::prelude::Ifc as _;
use corbel::prelude::Input as _;
use corbel::prelude::Level as _;
use corbel::prelude::Link as _;
use corbel::prelude::Migration as _;
use corbel::prelude::Motion as _;
use corbel::prelude::OnChange as _;
use corbel::prelude::OnDelete as _;
use corbel::prelude::Parameter as _;
use corbel::prelude::Params as _;
use corbel::prelude::Part as _;
use corbel::prelude::Pen as _;
use corbel::prelude::Pick as _;
use corbel::prelude::Placement as _;
use corbel::prelude::Profile as _;
use corbel::prelude::Project as _;
use corbel::prelude::Range as _;
use corbel::prelude::Recipe as _;
use corbel::prelude::Relationship as _;
use corbel::prelude::Result as _;
use corbel::prelude::Script as _;
use corbel::prelude::Sight as _;
use corbel::prelude::Slots as _;
use corbel::prelude::Snap as _;
use corbel::prelude::Step as _;
use corbel::prelude::Symbol as _;
use corbel::prelude::Tool as _;
use corbel::prelude::Unit as _;
use corbel::prelude::Value as _;
use corbel::prelude::Wall as _;
use corbel::prelude::dvec2 as _;
use corbel::prelude::dvec3 as _;
const _: () = {
    type It = corbel::prelude::CorbelPlugins;
    fn check(it: It) where It: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
use corbel::render::Anchor as _;
use corbel::render::Batched as _;
use corbel::render::Hidden as _;
use corbel::render::RenderPlugin as _;
use corbel::render::Section as _;
use corbel::render::Tint as _;
use corbel::render::Unbatched as _;
const _: () = {
    type It = corbel::render::Anchor;
    fn check(it: It) where It: Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
        let _ = (It::near, It::place, It::to_scene);
    }
};
const _: () = {
    type It = corbel::render::Batched;
    fn check(it: It) where It: Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::render::Hidden;
    fn check(it: It) where It: Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::render::RenderPlugin;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::render::Section;
    fn check(it: It) where It: Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
    }
};
const _: () = {
    type It = corbel::render::Tint;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
    }
};
const _: () = {
    type It = corbel::render::Unbatched;
    fn check(it: It) where It: Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
use corbel::scene::AddElement as _;
use corbel::scene::Align as _;
use corbel::scene::AnyRef as _;
use corbel::scene::Appearance as _;
use corbel::scene::Body as _;
use corbel::scene::Bookmark as _;
use corbel::scene::Catalogued as _;
use corbel::scene::Cause as _;
use corbel::scene::Change as _;
use corbel::scene::Changes as _;
use corbel::scene::Command as _;
use corbel::scene::Context as _;
use corbel::scene::Contract as _;
use corbel::scene::CorbelSystems as _;
use corbel::scene::Datum as _;
use corbel::scene::Description as _;
use corbel::scene::Diagnostic as _;
use corbel::scene::DiagnosticReport as _;
use corbel::scene::Diagnostics as _;
use corbel::scene::Diff as _;
use corbel::scene::Dimension as _;
use corbel::scene::Drawing as _;
use corbel::scene::Drive as _;
use corbel::scene::EdgeRef as _;
use corbel::scene::Element as _;
use corbel::scene::ElementDiff as _;
use corbel::scene::ElementReport as _;
use corbel::scene::Engine as _;
use corbel::scene::Explanation as _;
use corbel::scene::FaceRef as _;
use corbel::scene::Factor as _;
use corbel::scene::Family as _;
use corbel::scene::Figure as _;
use corbel::scene::Footprint as _;
use corbel::scene::Generative as _;
use corbel::scene::Grip as _;
use corbel::scene::Hatch as _;
use corbel::scene::HeldReference as _;
use corbel::scene::Icon as _;
use corbel::scene::Identity as _;
use corbel::scene::Ifc as _;
use corbel::scene::IfcContact as _;
use corbel::scene::IfcLayering as _;
use corbel::scene::IfcQuantity as _;
use corbel::scene::Input as _;
use corbel::scene::Link as _;
use corbel::scene::Locus as _;
use corbel::scene::Motion as _;
use corbel::scene::Named as _;
use corbel::scene::Operand as _;
use corbel::scene::Origin as _;
use corbel::scene::Outcome as _;
use corbel::scene::ParamDiff as _;
use corbel::scene::Parameter as _;
use corbel::scene::Part as _;
use corbel::scene::Pen as _;
use corbel::scene::Pick as _;
use corbel::scene::Piece as _;
use corbel::scene::Pieces as _;
use corbel::scene::Placement as _;
use corbel::scene::Progress as _;
use corbel::scene::Project as _;
use corbel::scene::ProjectMut as _;
use corbel::scene::ProjectRef as _;
use corbel::scene::Provenance as _;
use corbel::scene::Rebuilt as _;
use corbel::scene::Refusal as _;
use corbel::scene::Reply as _;
use corbel::scene::Report as _;
use corbel::scene::Request as _;
use corbel::scene::ScenePlugin as _;
use corbel::scene::Script as _;
use corbel::scene::Setting as _;
use corbel::scene::Severity as _;
use corbel::scene::Sight as _;
use corbel::scene::Slots as _;
use corbel::scene::Snap as _;
use corbel::scene::Soffit as _;
use corbel::scene::Space as _;
use corbel::scene::Step as _;
use corbel::scene::Storey as _;
use corbel::scene::Symbol as _;
use corbel::scene::Task as _;
use corbel::scene::Text as _;
use corbel::scene::Tool as _;
use corbel::scene::Trace as _;
use corbel::scene::Traced as _;
use corbel::scene::Union as _;
const _: () = {
    type It = corbel::scene::Align;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Left {} | It::Centre {} | It::Right {} => {} }
    }
};
const _: () = {
    type It = corbel::scene::AnyRef;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
        let _ = (It::selector);
    }
};
const _: () = {
    type It = corbel::scene::Appearance;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { color: _, opacity: _, double_sided: _, stroke: _, hatch: _, .. } => {} }
        let _ = (It::PLAIN, It::new);
    }
};
const _: () = {
    type It = corbel::scene::Body;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { world_from_local: _, pieces: _, cut_by: _, .. } => {} }
        let _ = (It::bounds, It::volume);
    }
};
const _: () = {
    type It = corbel::scene::Bookmark;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Cause;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { id: _, kind: _, mark: _, label: _, of: _, relation: _, depth: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Change;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Added {} | It::Removed {} | It::Changed {} => {} }
    }
};
const _: () = {
    type It = corbel::scene::Changes;
    fn check(it: It) where It: Default + Send + Sync + Unpin {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Command;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Create { kind: _, id: _, mark: _, params: _, .. } | It::Set { element: _, mark: _, params: _, .. } | It::Move { elements: _, by: _, .. } | It::Rotate { elements: _, about: _, degrees: _, .. } | It::Cut { cutter: _, targets: _, .. } | It::Uncut { cutter: _, targets: _, .. } | It::Delete { elements: _, .. } | It::Release { elements: _, .. } | It::Insert { elements: _, from: _, .. } | It::Reclaim { elements: _, .. } | It::Copy { elements: _, by: _, level: _, .. } | It::Paste { elements: _, by: _, level: _, .. } | It::RepairReference { element: _, param: _, index: _, to: _, .. } | It::Batch { commands: _, .. } | It::Undo { .. } | It::Redo { .. } | It::Rollback { to: _, .. } | It::NameVersion { name: _, step: _, .. } | It::ForgetVersion { name: _, .. } | _ => {} }
        let _ = (It::imported_from, It::insert, It::paste, It::read, It::redo, It::restore, It::undo, It::with_id);
    }
};
const _: () = {
    type It = corbel::scene::Context<'static>;
    fn check(it: It) where It: Clone + Copy + Send + Sync + Unpin {
        match it { It { .. } => {} }
        let _ = (It::body, It::footprints, It::frame, It::id, It::is_crowded, It::label, It::locate, It::new_body, It::plane, It::schemas, It::soffits);
    }
};
const _: () = {
    type It = corbel::scene::CorbelSystems;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Apply {} | It::Propagate {} | It::Describe {} | It::Build {} | It::Present {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::Datum;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Description;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::appearance, It::area_of_face, It::at, It::drawing, It::flaw, It::measures_of_layer, It::part, It::quantity, It::snap, It::space, It::void, It::warning, It::work_plane);
    }
};
const _: () = {
    type It = corbel::scene::Diagnostic;
    fn check(it: It) where It: Clone + Debug + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { severity: _, cause: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::DiagnosticReport;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { code: _, severity: _, element: _, message: _, chain: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Diagnostics;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Diff;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { elements: _, labels: _, .. } => {} }
        let _ = (It::count, It::lines);
    }
};
const _: () = {
    type It = corbel::scene::Dimension;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { from: _, to: _, drive: _, other: _, .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::scene::Drawing;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { strokes: _, points: _, glyphs: _, status: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Drive;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Param { 0: _ } | It::Grip { 0: _ } | It::Move {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::EdgeRef;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
        let _ = (It::selector);
    }
};
const _: () = {
    type It = corbel::scene::ElementDiff;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { id: _, kind: _, mark: _, label: _, change: _, params: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::ElementReport;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { id: _, mark: _, kind: _, params: _, source: _, consumed: _, volume: _, bounds: _, quantities: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Engine;
    fn check(it: It) where It: Unpin {
        match it { It { .. } => {} }
        let _ = (It::execute, It::project, It::project_mut);
    }
};
const _: () = {
    type It = corbel::scene::Explanation;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { element: _, chain: _, steps: _, diagnostics: _, labels: _, .. } => {} }
        let _ = (It::lines);
    }
};
const _: () = {
    type It = corbel::scene::FaceRef;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { 0: _ } => {} }
        let _ = (It::selector);
    }
};
const _: () = {
    type It = corbel::scene::Factor;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { cause: _, provenance: _, params: _, trace: _, steps: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Family<'static>;
    fn check(it: It) where It: Send + Sync + Unpin {
        match it { It { .. } => {} }
        let _ = (It::add, It::admits, It::id, It::leave_out, It::mark, It::outsider, It::quantity, It::schemas);
    }
};
const _: () = {
    type It = corbel::scene::Figure;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Line { 0: _, 1: _ } | It::Fill { 0: _, 1: _ } | It::Text { 0: _ } => {} }
        let _ = (It::arc, It::circle, It::rectangle);
    }
};
const _: () = {
    type It = corbel::scene::Footprint;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { outlines: _, circles: _, top: _, .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::scene::Grip;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { at: _, along: _, menu: _, .. } => {} }
        let _ = (It::in_plan, It::sliding, It::with_menu);
    }
};
const _: () = {
    type It = corbel::scene::Hatch;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Solid {} | It::None {} | It::Diagonal {} | It::Cross {} | It::Concrete {} | It::Insulation {} | It::Timber {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::HeldReference;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { param: _, index: _, reference: _, fault: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Identity;
    fn check(it: It) where It: Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { project: _, id: _, kind: _, mark: _, name: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Ifc;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { class: _, attributes: _, properties: _, quantities: _, axis: _, axis_through: _, layers: _, layering: _, section: _, connections: _, within: _, .. } => {} }
        let _ = (It::axis, It::axis_through, It::connection, It::layer, It::layering, It::new, It::quantity, It::section, It::within);
    }
};
const _: () = {
    type It = corbel::scene::IfcContact;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Start {} | It::End {} | It::Path {} => {} }
    }
};
const _: () = {
    type It = corbel::scene::IfcLayering;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Upright { 0: _ } | It::UprightBackward { 0: _ } | It::Flat { 0: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::IfcQuantity;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Length { 0: _, 1: _ } | It::Area { 0: _, 1: _ } | It::Volume { 0: _, 1: _ } | It::Volumes {} | It::Areas { 0: _, 1: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::Input;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Point {} | It::Path {} | It::Outline {} | It::Element { 0: _ } | It::Face {} | It::Edge {} | It::Faces {} | It::Edges {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::Locus;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Point { 0: _ } | It::Line { 0: _ } | It::Face { normal: _, corners: _ } | It::Plane { normal: _, origin: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::Motion;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::angle_deg, It::apply, It::moves);
    }
};
const _: () = {
    type It = corbel::scene::Operand;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { world_from_local: _, recipe: _, .. } => {} }
        let _ = (It::becomes, It::local_from, It::recipe_in);
    }
};
const _: () = {
    type It = corbel::scene::Origin;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Drawn {} | It::Generated { generator: _ } | It::Imported { file: _, source: _ } | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::Outcome;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { created: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::ParamDiff;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, before: _, after: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Part;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::looking, It::new, It::passable);
    }
};
const _: () = {
    type It = corbel::scene::Pen;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Hairline {} | It::Fine {} | It::Dashed {} | It::Chain {} | It::Medium {} | It::Heavy {} | _ => {} }
        let _ = (It::dashes_mm, It::width_mm);
    }
};
const _: () = {
    type It = corbel::scene::Pick;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { point: _, element: _, .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::scene::Piece;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { part: _, slot: _, material: _, default_appearance: _, passable: _, solid: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Pieces;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Placement<'static>;
    fn check(it: It) where It: Clone + Copy + Send + Sync + Unpin {
        match it { It { picks: _, level: _, element_type: _, subject: _, size: _, .. } => {} }
        let _ = (It::context, It::level_above, It::new, It::point, It::project, It::storey_above, It::value);
    }
};
const _: () = {
    type It = corbel::scene::Progress;
    fn check(it: It) where It: Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::interrupt, It::task);
    }
};
const _: () = {
    type It = corbel::scene::Project;
    fn check(it: It) where It: Send + Sync + Unpin {
        match it { It { .. } => {} }
        let _ = (It::insert, It::is_pending, It::marked, It::of_kind, It::pending, It::spawn);
    }
};
const _: () = {
    type It = corbel::scene::ProjectMut<'static>;
    fn check(it: It) where It: Send + Sync + Unpin {
        match it { It { .. } => {} }
        let _ = (It::catch_up, It::diff, It::end_preview, It::execute, It::forget_undo, It::ignore_cache, It::keep_up, It::preview, It::rebuild, It::revisit, It::run, It::set_patience, It::use_evaluator, It::view);
    }
};
const _: () = {
    type It = corbel::scene::ProjectRef<'static>;
    fn check(it: It) where It: Clone + Copy + Send + Sync + Unpin {
        match it { It { .. } => {} }
        let _ = (It::backlog, It::bookmark, It::bounds, It::broken_invariants, It::causes, It::contains, It::diagnostic_reports, It::diff_to, It::dimensions, It::document, It::drag, It::drawing, It::editing_tools, It::element_count, It::element_map, It::element_report, It::entity, It::explain, It::extent, It::features, It::find, It::generator_of, It::grips, It::held_references, It::holders, It::ids, It::ifc, It::kernel_stats, It::kind, It::kinds, It::label, It::level_of, It::locate, It::loci, It::members, It::near, It::new, It::of_kind, It::parts, It::provenance, It::quantities, It::recipes, It::record, It::reference_at, It::released, It::released_from, It::report, It::revision, It::revisited, It::schemas, It::snaps, It::solid, It::space, It::storeys, It::symbol, It::target, It::targets, It::tools, It::touched_since, It::trace, It::void);
    }
};
const _: () = {
    type It = corbel::scene::Provenance;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { step: _, origin: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Rebuilt;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { described: _, bodies: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Refusal;
    fn check(it: It) where It: Clone + Debug + Display + Error + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { index: _, cause: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Reply;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { request: _, result: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Report;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { elements: _, diagnostics: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Request;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { project: _, command: _, .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::scene::ScenePlugin;
    fn check(it: It) where It: Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It {} => {} }
    }
};
const _: () = {
    type It = corbel::scene::Script;
    fn check(it: It) where It: Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::commands, It::parse);
    }
};
const _: () = {
    type It = corbel::scene::Setting;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, value: _, step: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Severity;
    fn check(it: It) where It: Clone + Copy + Debug + Display + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Error {} | It::Warning {} | _ => {} }
    }
};
const _: () = {
    type It = corbel::scene::Sight;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { view: _, view_from_world: _, is_cut: _, depth: _, scale: _, .. } => {} }
        let _ = (It::is_plan_through, It::new, It::paper, It::plan_cut, It::project, It::unproject);
    }
};
const _: () = {
    type It = corbel::scene::Snap;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { ends: _, faces: _, sweep: _, .. } => {} }
        let _ = (It::arc, It::between_faces, It::bow, It::datum, It::label, It::line, It::point);
    }
};
const _: () = {
    type It = corbel::scene::Soffit;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { outline: _, plane: _ } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Space;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { outline: _, holes: _, tag: _, bottom: _, top: _, number: _, area: _, solid: _, .. } => {} }
        let _ = (It::at, It::bounds, It::contains, It::foot);
    }
};
const _: () = {
    type It = corbel::scene::Step;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { hint: _, input: _, .. } => {} }
        let _ = (It::new, It::point);
    }
};
const _: () = {
    type It = corbel::scene::Storey;
    fn check(it: It) where It: Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { id: _, elevation: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Symbol;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { figures: _, replaces_solids: _, layer: _, .. } => {} }
        let _ = (It::in_place_of_solids, It::on_layer);
    }
};
const _: () = {
    type It = corbel::scene::Task;
    fn check(it: It) where It: Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, done: _, total: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::scene::Text;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { text: _, at: _, height_mm: _, angle: _, align: _, .. } => {} }
        let _ = (It::aligned, It::turned);
    }
};
const _: () = {
    type It = corbel::scene::Tool;
    fn check(it: It) where It: Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, steps: _, command: _, shortcut: _, icon: _, chains: _, menu: _, .. } => {} }
        let _ = (It::chaining, It::icon, It::in_menu, It::new, It::shortcut);
    }
};
const _: () = {
    type It = corbel::scene::Trace;
    fn check(it: It) where It: Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { generator: _, template: _, values: _, params: _, inputs: _, .. } => {} }
        let _ = (It::new);
    }
};
const _: () = {
    type It = corbel::scene::Traced;
    fn check(it: It) where It: Clone + Debug + Display + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, value: _, formula: _, varies: _, element: _, .. } => {} }
        let _ = (It::new);
    }
};
use corbel::sync::Address as _;
use corbel::sync::Connection as _;
use corbel::sync::Exchanged as _;
use corbel::sync::Presence as _;
use corbel::sync::Server as _;
use corbel::sync::Settings as _;
use corbel::sync::Status as _;
use corbel::sync::sync as _;
const _: () = {
    type It = corbel::sync::Address;
    fn check(it: It) where It: Clone + Display + FromStr + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::room, It::with_token);
    }
};
const _: () = {
    type It = corbel::sync::Connection;
    fn check(it: It) where It: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::others, It::send_now, It::set_presence, It::status, It::take_arrivals);
    }
};
const _: () = {
    type It = corbel::sync::Exchanged;
    fn check(it: It) where It: Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { received: _, sent: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::sync::Presence;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { name: _, pointer: _, selection: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::sync::Server;
    fn check(it: It) where It: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { .. } => {} }
        let _ = (It::address, It::bind);
    }
};
const _: () = {
    type It = corbel::sync::Settings;
    fn check(it: It) where It: Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It { token: _, read_token: _, origins: _, most_connections: _, largest_message: _, message_rate: _, patience: _, .. } => {} }
    }
};
const _: () = {
    type It = corbel::sync::Status;
    fn check(it: It) where It: Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
        match it { It::Connecting {} | It::Live {} | It::Sending { 0: _ } | It::ReadOnly {} | It::Offline { 0: _ } | It::Stopped { 0: _ } | _ => {} }
    }
};
