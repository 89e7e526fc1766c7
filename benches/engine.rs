//! Each group does one job at several sizes, so that a run shows how its cost grows.
//! Inputs are made lazily, so that a filter spares their cost too.
#![expect(
    clippy::unwrap_used,
    reason = "a benchmark that fails has nothing to report"
)]

use std::{cell::LazyCell, path::Path, time::Duration};

use corbel::{
    authoring::Session,
    drawings::Drawer,
    elements::StressGrid,
    kernel::{Evaluator, Kernel},
    prelude::*,
};
use criterion::{BatchSize, Bencher, BenchmarkId, Criterion, SamplingMode, Throughput};
use tempfile::TempDir;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Rooms a side, and about how many elements that makes.
const SIZES: [(u32, &str); 3] = [(15, "1k"), (50, "10k"), (158, "100k")];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for group in [
        solids, cold_open, edits, towers, plans, idle_frame, history, scripts,
    ] {
        group(&mut criterion);
    }
    criterion.final_summary();
}

fn grid(side: u32) -> Engine {
    storeys(side, 1)
}

fn storeys(side: u32, levels: u32) -> Engine {
    let mut grid = StressGrid::new(side, side);
    (grid.jitter, grid.levels) = (0.8, levels);
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    let commands = grid.commands().unwrap();
    engine.project_mut().execute_all(commands).unwrap();
    engine
}

/// A folder with the project in it as `FILE`.
fn saved(mut engine: Engine) -> TempDir {
    let (folder, project) = (TempDir::new().unwrap(), engine.project_mut());
    let document = project.view().document();
    document.save_copy(&folder.path().join(FILE)).unwrap();
    folder
}

const FILE: &str = "grid.corbel";

fn built(folder: &Path) -> Engine {
    let mut engine = Engine::new(CorbelPlugins, Document::open(&folder.join(FILE)).unwrap());
    engine.project_mut().rebuild();
    engine
}

fn solids(criterion: &mut Criterion) {
    let wall = Recipe::cuboid(dvec3(0.0, -0.1, 0.0), dvec3(5.0, 0.1, 3.0));
    let wall = wall.minus([Recipe::cuboid(dvec3(2.0, -1.0, 1.0), dvec3(3.0, 1.0, 2.0))]);
    for (name, evaluator) in [("prism", Evaluator::Auto), ("occt", Evaluator::Occt)] {
        criterion.bench_function(&format!("wall with a window/{name}"), |bencher| {
            bencher.iter(|| Kernel::new(evaluator).build(&wall).unwrap());
        });
    }
}

fn cold_open(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("file to meshes");
    group.sampling_mode(SamplingMode::Flat);
    for (side, name) in SIZES {
        let folder = LazyCell::new(|| saved(grid(side)));
        group.bench_function(name, |bencher| {
            let path = folder.path();
            bencher.iter_batched(|| (), |()| built(path), BatchSize::PerIteration);
        });
    }
}

fn edits(criterion: &mut Criterion) {
    for (side, name) in SIZES {
        let mut site = LazyCell::new(|| {
            let folder = saved(grid(side));
            let mut engine = built(folder.path());
            let walls = Vec::from_iter(engine.project().of_kind(Wall::KIND));
            (engine, walls, folder)
        });
        criterion.bench_function(&format!("move and undo/{name}"), |bencher| {
            let (engine, walls, _) = &mut *site;
            let mut walls = walls.iter().cycle();
            bencher.iter(|| {
                let nudge = Command::move_by(walls.next().copied(), dvec2(0.1, 0.1));
                for command in [nudge, Command::undo()] {
                    engine.execute(&command).unwrap();
                    engine.project_mut().rebuild();
                }
            });
        });
        criterion.bench_function(&format!("snap/{name}"), |bencher| {
            snap(bencher, &mut site.0)
        });
    }
}

/// Beside one wall after another, each on its own level.
fn snap(bencher: &mut Bencher<'_>, engine: &mut Engine) {
    let project = engine.project();
    let walls = Vec::from_iter(project.of_kind(Wall::KIND));
    let mut walls = walls.iter().cycle();
    bencher.iter(|| {
        let mut session = Session::default();
        let wall = project.get::<Wall>(*walls.next()?)?;
        session.scope.level = Some(wall.level.id());
        session.camera.focus = (wall.start + 0.1).extend(session.elevation(project));
        session.snap_at(project, session.camera.size / 2.0)
    });
}

fn towers(criterion: &mut Criterion) {
    for levels in [3, 100] {
        let mut tower = LazyCell::new(|| storeys(15, levels));
        let name = format!("snap/{levels} storeys");
        criterion.bench_function(&name, |bencher| snap(bencher, &mut tower));
    }
}

/// Drawing a level's plan, and redrawing it after a wall moves and after that is undone.
fn plans(criterion: &mut Criterion) {
    for (side, name) in SIZES {
        let mut site = LazyCell::new(|| {
            let mut engine = grid(side);
            let level = engine.project().storeys()[0].id.to_string();
            let plan = Command::create("view").with("level", level);
            let plan = engine.execute(&plan).unwrap().created[0];
            let mut drawer = Drawer::default();
            drawer.draw(engine.project(), plan).unwrap();
            let walls = Vec::from_iter(engine.project().of_kind(Wall::KIND));
            (engine, drawer, plan, walls)
        });
        criterion.bench_function(&format!("plan/whole/{name}"), |bencher| {
            let (engine, _, plan, _) = &mut *site;
            bencher.iter(|| Drawer::default().draw(engine.project(), *plan).unwrap());
        });
        criterion.bench_function(&format!("plan/move and undo/{name}"), |bencher| {
            let (engine, drawer, plan, walls) = &mut *site;
            let mut walls = walls.iter().cycle();
            bencher.iter(|| {
                let nudge = Command::move_by(walls.next().copied(), dvec2(0.1, 0.1));
                for command in [nudge, Command::undo()] {
                    engine.execute(&command).unwrap();
                    drawer.draw(engine.project(), *plan).unwrap();
                }
            });
        });
    }
}

fn idle_frame(criterion: &mut Criterion) {
    for (side, name) in SIZES {
        let mut app = LazyCell::new(|| {
            let (folder, mut app) = (saved(grid(side)), App::new());
            let document = Document::open(&folder.path().join(FILE)).unwrap();
            Project::spawn(app.add_plugins(CorbelPlugins).world_mut(), document);
            app.update();
            (app, folder)
        });
        criterion.bench_function(&format!("idle frame/{name}"), |bencher| {
            let (app, _) = &mut *app;
            bencher.iter(|| app.update());
        });
    }
}

/// Changes each wall's height in turn.
fn heights(engine: &mut Engine, count: usize) -> Vec<Command> {
    let walls = Vec::from_iter(engine.project_mut().view().of_kind(Wall::KIND));
    let height = |step: usize| 3.0 + (step / walls.len() % 2) as f64;
    let set = |(step, &wall)| Command::set(wall).with("height", height(step));
    (0..count).zip(walls.iter().cycle()).map(set).collect()
}

fn history(criterion: &mut Criterion) {
    let folders = LazyCell::new(|| {
        let mut edited = grid(50);
        let commands = heights(&mut edited, 100_000);
        edited.project_mut().execute_all(commands).unwrap();
        let folder = TempDir::new().unwrap();
        let text = folder.path().join("grid.ron");
        corbel::exchange::export(edited.project(), &text).unwrap();
        let mut fresh = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
        corbel::exchange::import(&mut fresh.project_mut(), &text).unwrap();
        [fresh, edited].map(saved)
    });
    let mut group = criterion.benchmark_group("history");
    group.sampling_mode(SamplingMode::Flat);
    for (index, name) in ["fresh", "after 100k edits"].into_iter().enumerate() {
        group.bench_function(BenchmarkId::new("open", name), |bencher| {
            let path = folders[index].path();
            bencher.iter_batched(|| (), |()| built(path), BatchSize::PerIteration);
        });
        group.bench_function(BenchmarkId::new("ready to edit", name), |bencher| {
            let path = folders[index].path();
            let ready = |()| {
                let mut engine = built(path);
                engine.project_mut().execute_all(None::<Command>).unwrap();
                engine
            };
            bencher.iter_batched(|| (), ready, BatchSize::PerIteration);
        });
    }
}

fn scripts(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("script");
    group.sampling_mode(SamplingMode::Flat);
    for (side, name) in SIZES {
        let one_by_one = |command| match command {
            Command::Batch { commands, .. } => commands,
            single => vec![single],
        };
        let rows = StressGrid::new(side, side).commands().unwrap();
        let commands = Vec::from_iter(rows.flat_map(one_by_one));
        group.throughput(Throughput::Elements(commands.len() as u64));
        group.bench_function(name, |bencher| {
            let empty = || Engine::new(CorbelPlugins, Document::temporary().unwrap());
            let run = |engine: &mut Engine| engine.project_mut().execute_all(&commands).unwrap();
            bencher.iter_batched_ref(empty, run, BatchSize::PerIteration);
        });
    }
}
