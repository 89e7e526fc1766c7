//! `corbel bench`: times what users wait for, on a copy of their project.

mod choice;
mod edits;

use std::{
    fs,
    io::{self, Write},
    path::{self, Path},
    time::Instant,
};

use edits::Edits;
use serde::Serialize;
use tempfile::TempDir;

use super::{opener::Opener, output, progress};
use crate::{
    authoring::Session,
    elements::WallType,
    model::discard_if_unfinished,
    prelude::*,
    scene::{ProjectRef, Rebuilt},
};

/// How many elements are moved, and how many points snapped to.
const SAMPLES: usize = 101;
const NUDGE: DVec2 = dvec2(0.1, 0.1);

/// Times are in milliseconds. One is null if the project has nothing to try it on.
#[derive(Serialize)]
struct Figures {
    elements: usize,
    open_ms: f64,
    cold_build_ms: f64,
    history_ms: f64,
    edit_ms: Option<f64>,
    undo_ms: Option<f64>,
    first_snap_ms: Option<f64>,
    snap_ms: Option<f64>,
    type_change_ms: Option<f64>,
    type_change_bodies: usize,
    peak_memory_bytes: Option<u64>,
    #[serde(flatten)]
    edits: Edits,
}

pub(crate) fn bench(opener: Opener, file: &Path, json: bool) -> Result<()> {
    let folder = scratch_folder(file)?;
    let copy = folder.path().join("copy.corbel");
    progress::during("Copying", || {
        let document = Document::open(file)?;
        document.verify_history()?;
        document.save_copy(&copy)
    })?;
    let figures = progress::during("Measuring", || measure(opener, &copy))?;
    output::print(|out| match json {
        true => {
            serde_json::to_writer(&mut *out, &figures)?;
            writeln!(out)
        }
        false => figures.write(out),
    })
}

/// Beside the file if it can be, so that edits go to the same disk.
fn scratch_folder(file: &Path) -> Result<TempDir> {
    let beside = path::absolute(file)
        .and_then(|file| TempDir::with_prefix_in(".corbel-", file.with_file_name("")));
    let folder = beside.or_else(|_| TempDir::new());
    let folder = folder.map_err(|cause| Error::io("copy", file, &cause))?;
    discard_if_unfinished(folder.path());
    Ok(folder)
}

fn measure(opener: Opener, file: &Path) -> Result<Figures> {
    let (engine, open_ms) = timed(|| opener.open(file));
    let mut engine = engine?;
    engine.project_mut().ignore_cache();
    let (_, cold_build_ms) = timed(|| engine.project_mut().rebuild());
    let (ready, history_ms) = timed(|| engine.project_mut().execute_all(None::<Command>));
    ready?;

    let samples = samples(engine.project());
    let snaps = snap_times(engine.project(), &samples);
    let (mut edits, mut undos) = (Vec::new(), Vec::new());
    for &id in &samples {
        // Not every element can be moved that way.
        if let Ok((_, took)) = change(&mut engine, &Command::move_by([id], NUDGE)) {
            edits.push(took);
            undos.push(change(&mut engine, &Command::undo())?.1);
        }
    }
    let thicken = thicken(engine.project(), &samples);
    let type_change = thicken.and_then(|command| change(&mut engine, &command).ok());
    // Plans and the grid are no part of what the project needs, so this comes before them.
    let (elements, peak_memory_bytes) = (engine.project().element_count(), peak_memory());
    if type_change.is_some() {
        change(&mut engine, &Command::undo())?;
    }
    let grid_file = file.with_file_name("grid.corbel");
    Ok(Figures {
        elements,
        open_ms,
        cold_build_ms,
        history_ms,
        edit_ms: median(edits),
        undo_ms: median(undos),
        first_snap_ms: snaps.first().copied(),
        snap_ms: median(snaps),
        type_change_ms: type_change.as_ref().map(|(_, took)| *took),
        type_change_bodies: type_change.map_or(0, |(rebuilt, _)| rebuilt.bodies.len()),
        peak_memory_bytes,
        edits: Edits::measure(&mut engine, opener, &grid_file)?,
    })
}

/// Walls, or else any solids. Ids are random, so the first few lie all over the project.
fn samples(project: ProjectRef<'_>) -> Vec<Id> {
    let is_solid = |&id: &Id| project.get::<Body>(id).is_some();
    let walls = project.of_kind(Wall::KIND).filter(is_solid);
    match Vec::from_iter(walls.take(SAMPLES)) {
        walls if walls.is_empty() => project.having::<Body>().into_iter().take(SAMPLES).collect(),
        walls => walls,
    }
}

/// Stores a command and rebuilds. Returns what that did, and the time.
fn change(engine: &mut Engine, command: &Command) -> Result<(Rebuilt, f64)> {
    let (rebuilt, took) = timed(|| {
        engine.execute(command)?;
        Ok::<_, Error>(engine.project_mut().rebuild())
    });
    Ok((rebuilt?, took))
}

/// With the pointer near the origin of each element, in the default view of it.
fn snap_times(project: ProjectRef<'_>, elements: &[Id]) -> Vec<f64> {
    let time = |&id: &Id| {
        let mut session = Session::default();
        session.scope.level = project.level_of(id);
        let origin = project.get::<Body>(id)?.world_from_local.translation;
        session.camera.focus = origin + NUDGE.extend(0.0);
        let middle = session.camera.size / 2.0;
        Some(timed(|| session.snap_at(project, middle)).1)
    };
    elements.iter().filter_map(time).collect()
}

fn thicken(project: ProjectRef<'_>, samples: &[Id]) -> Option<Command> {
    let id = project.get::<Wall>(*samples.first()?)?.wall_type.id();
    let model = project.get::<WallType>(id)?;
    let mut layers = model.layers.clone();
    (layers.iter_mut().flatten()).for_each(|it| it.thickness *= 1.25);
    let thicker = Command::set(id).with("thickness", model.thickness.map(|it| it * 1.25));
    Some(thicker.with("layers", layers.write()))
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    (work(), started.elapsed().as_secs_f64() * 1e3)
}

fn median(mut times: Vec<f64>) -> Option<f64> {
    times.sort_by(f64::total_cmp);
    times.get(times.len() / 2).copied()
}

/// Only Linux tells.
fn peak_memory() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|it| it.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
}

impl Figures {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let rebuilt = format!(
            "a wall type's thickness: {} bodies",
            self.type_change_bodies
        );
        writeln!(out, "elements     {:>10}", self.elements)?;
        for (name, time, what) in [
            ("open", Some(self.open_ms), "file to entities"),
            ("cold build", Some(self.cold_build_ms), "every mesh"),
            ("history", Some(self.history_ms), "read once, to edit"),
            ("edit", self.edit_ms, "a move, stored and rebuilt; median"),
            ("undo", self.undo_ms, "the same, taken back; median"),
            ("first snap", self.first_snap_ms, "which indexes them all"),
            ("snap", self.snap_ms, "median"),
            ("type change", self.type_change_ms, &rebuilt),
        ] {
            if let Some(time) = time {
                writeln!(out, "{name:12} {time:10.3} ms  {what}")?;
            }
        }
        if let Some(bytes) = self.peak_memory_bytes {
            let (megabytes, each) = (bytes as f64 / 1e6, bytes / self.elements.max(1) as u64);
            writeln!(
                out,
                "peak memory  {megabytes:10.1} MB  {each} bytes an element"
            )?;
        }
        self.edits.write(out)
    }
}
