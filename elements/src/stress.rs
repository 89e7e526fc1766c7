use std::f64::consts::TAU;

use corbel_model::{Code, Error, Id, Result};
use corbel_scene::{Command, Contract, Link, Parameter};
use glam::{DVec2, dvec2};

use crate::{
    architecture::{Corner, Floor, FloorType, Wall, WallEnd, WallType, Window, WindowType},
    site::Level,
};

const ROOM: f64 = 5.0;
const STOREY: f64 = 3.0;
/// With more, a wall could be shorter than its window.
const MOST_JITTER: f64 = 1.8;
const MOST_ELEMENTS: f64 = 5e6;
const MOST_COLUMNS: u32 = 10_000;

/// A grid of 5 m rooms for testing at scale: on each level a wall per edge, a window in every second
/// wall, and a floor per cell, tied to its walls.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StressGrid {
    /// Rooms along y.
    pub rows: u32,
    /// Rooms along x.
    pub cols: u32,
    /// Storeys.
    pub levels: u32,
    /// Each node moves by up to this many metres, so that no two walls or floors are alike.
    pub jitter: f64,
    /// The same seed gives the same geometry.
    pub seed: u64,
}

impl StressGrid {
    /// A plain grid on one level.
    pub fn new(rows: u32, cols: u32) -> Self {
        Self {
            rows,
            cols,
            levels: 1,
            jitter: 0.0,
            seed: 0,
        }
    }

    /// The commands that build it, with its own levels and types. Each makes one row.
    pub fn commands(self) -> Result<impl Iterator<Item = Command>> {
        self.check()?;
        let [wall_type, window_type, floor_type] = [(); 3].map(|()| Id::random());
        let named = |kind, id, name: &str| Command::create(kind).with_id(id).with("name", name);
        let types = Command::batch([
            named(WallType::KIND, wall_type, "Grid wall")
                .with("thickness", 0.2)
                .with("height", STOREY),
            named(WindowType::KIND, window_type, "Grid window")
                .with("width", 1.2)
                .with("height", 1.2),
            named(FloorType::KIND, floor_type, "Grid floor").with("thickness", 0.2),
        ]);
        let storeys = (0..self.levels).flat_map(move |number| {
            let mut storey = GridLevel {
                grid: self,
                random: fastrand::Rng::with_seed(self.seed.wrapping_add(u64::from(number) << 32)),
                level: Id::random(),
                types: [wall_type, window_type, floor_type],
                previous_row: Vec::new(),
                previous_walls: Vec::new(),
                wall_count: 0,
            };
            let level = named(Level::KIND, storey.level, &format!("Grid level {number}"))
                .with("elevation", f64::from(number) * STOREY);
            [level]
                .into_iter()
                .chain((0..=self.rows).map(move |row| storey.row(row)))
        });
        // Saying how many there are lets progress be shown.
        let count = 1 + self.levels as usize * (self.rows as usize + 2);
        Ok([types].into_iter().chain(storeys).take(count))
    }

    fn check(self) -> Result<()> {
        if self.rows.min(self.cols).min(self.levels) == 0 {
            return Err(Error::invalid(
                "rows, columns and levels must each be at least 1",
            ));
        }
        if !(0.0..=MOST_JITTER).contains(&self.jitter) {
            return Err(Error::invalid(format!(
                "the jitter must be from 0 to {MOST_JITTER} m"
            )));
        }
        let [rows, cols, levels] = [self.rows, self.cols, self.levels].map(f64::from);
        let count = levels * (1.5 * (2.0 * rows * cols + rows + cols) + rows * cols);
        if count > MOST_ELEMENTS || self.cols.max(self.levels) > MOST_COLUMNS {
            let limits = format!("{MOST_ELEMENTS} elements, and {MOST_COLUMNS} columns or levels");
            return Err(Error::new(
                Code::LIMIT_EXCEEDED,
                format!("a grid may have at most {limits}"),
            ));
        }
        Ok(())
    }
}

struct GridLevel {
    grid: StressGrid,
    random: fastrand::Rng,
    level: Id,
    /// Of its walls, windows and floors.
    types: [Id; 3],
    previous_row: Vec<DVec2>,
    previous_walls: Vec<Id>,
    wall_count: u64,
}

impl GridLevel {
    /// The walls along a row of nodes, and the rooms between it and the row before.
    fn row(&mut self, row: u32) -> Command {
        let nodes: Vec<DVec2> = (0..=self.grid.cols)
            .map(|col| self.node(row, col))
            .collect();
        let mut commands = Vec::new();
        let walls: Vec<Id> = nodes
            .windows(2)
            .map(|it| self.wall(it[0], it[1], &mut commands))
            .collect();
        for (&from, &to) in std::mem::take(&mut self.previous_row).iter().zip(&nodes) {
            self.wall(from, to, &mut commands);
        }
        for (&south, &north) in self.previous_walls.iter().zip(&walls) {
            use WallEnd::{End, Start};
            let corners = [(south, Start), (south, End), (north, End), (north, Start)];
            let boundary = Vec::from(corners.map(|(wall, end)| Corner::Tied(Link::new(wall), end)));
            let floor = Command::create(Floor::KIND).with("type", self.types[2].to_string());
            commands.push(
                floor
                    .with("level", self.level.to_string())
                    .with("boundary", boundary.write()),
            );
        }
        (self.previous_row, self.previous_walls) = (nodes, walls);
        Command::batch(commands)
    }

    fn node(&mut self, row: u32, col: u32) -> DVec2 {
        let direction = DVec2::from_angle(self.random.f64() * TAU);
        dvec2(col.into(), row.into()) * ROOM
            + direction * self.random.f64().sqrt() * self.grid.jitter
    }

    fn wall(&mut self, start: DVec2, end: DVec2, commands: &mut Vec<Command>) -> Id {
        let id = Id::random();
        let wall = Command::create(Wall::KIND)
            .with_id(id)
            .with("type", self.types[0].to_string());
        let wall = wall.with("level", self.level.to_string());
        commands.push(wall.with("start", start.write()).with("end", end.write()));
        if self.wall_count.is_multiple_of(2) {
            let window = Command::create(Window::KIND).with("type", self.types[1].to_string());
            commands.push(window.with("host", id.to_string()).with("position", 0.5));
        }
        self.wall_count += 1;
        id
    }
}
