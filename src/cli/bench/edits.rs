//! Times an edit of each kind of element as a user sees it: stored, rebuilt with its rooms, and
//! redrawn in the plan of its storey. The yardstick is a wall's move in a plain grid.

use std::{
    io::{self, Write},
    path::Path,
};

use serde::Serialize;

use super::{NUDGE, change, choice, median, timed};
use crate::{
    cli::opener::Opener,
    drawings::{Drawer, View},
    elements::{Roof, StressGrid},
    prelude::*,
};

/// Each row is the median of this many edits.
const EDITS: usize = 7;
/// The plain grid has this many rooms a side, which makes about a thousand elements.
const GRID_SIDE: u32 = 15;

#[derive(Default, Serialize)]
pub(super) struct Edits {
    /// A wall's move in the plain grid, with no plan.
    grid_edit_ms: Option<f64>,
    edits: Vec<Row>,
}

/// The medians of the edits of one sort of element on one storey.
#[derive(Serialize)]
struct Row {
    element: String,
    storey: &'static str,
    #[serde(flatten)]
    cost: Cost,
    times_grid: Option<f64>,
}

#[derive(Clone, Copy, Serialize)]
struct Cost {
    ms: f64,
    /// The part of that in which the plan was redrawn.
    plan_ms: f64,
    described: usize,
    rebuilt: usize,
}

impl Edits {
    /// The grid is written to `grid_file`, so that both wait for the same disk.
    pub(super) fn measure(engine: &mut Engine, opener: Opener, grid_file: &Path) -> Result<Self> {
        let storeys = choice::storeys(engine.project());
        if storeys.is_empty() {
            return Ok(Self::default());
        }
        let mut grid = Grid::create(opener, grid_file)?;
        let mut rows = Vec::new();
        for storey in storeys {
            let mut plan = Plan::open(engine, storey.level)?;
            for (element, ids) in storey.rows {
                let mut costs = Vec::new();
                for (number, &id) in ids.iter().cycle().take(EDITS).enumerate() {
                    let command = edit_of(engine, id, rows.len() * EDITS + number);
                    costs.extend(plan.try_edit(engine, &command)?);
                    // Taking turns has both feel the same load on the machine.
                    grid.move_a_wall()?;
                }
                rows.extend(Cost::median(&costs).map(|cost| (element, storey.name, cost)));
            }
        }
        let grid_edit_ms = median(grid.times);
        let row = |(element, storey, cost): (_, _, Cost)| Row {
            element,
            storey,
            cost,
            times_grid: grid_edit_ms.map(|it| cost.ms / it),
        };
        let edits = rows.into_iter().map(row).collect();
        Ok(Self {
            grid_edit_ms,
            edits,
        })
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(grid) = self.grid_edit_ms else {
            return Ok(());
        };
        writeln!(
            out,
            "grid edit    {grid:10.3} ms  a wall's move in a plain grid; median\n\n\
             One element moved, or a roof raised, with its rooms and its plan; medians\n\
             element      storey          ms  plan ms  times the grid's  described  rebuilt"
        )?;
        for it in &self.edits {
            let (cost, times) = (it.cost, it.cost.ms / grid);
            writeln!(
                out,
                "{:12} {:7} {:10.3} {:8.3} {times:17.1} {:10} {:8}",
                it.element, it.storey, cost.ms, cost.plan_ms, cost.described, cost.rebuilt
            )?;
        }
        Ok(())
    }
}

/// No two edits go equally far. Otherwise one would find the solids that another had built.
fn edit_of(engine: &mut Engine, id: Id, number: usize) -> Command {
    let by = NUDGE * (1.0 + number as f64 / 1000.0);
    match engine.project().get::<Roof>(id) {
        Some(roof) => Command::set(id).with("offset", roof.offset.unwrap_or(0.0) + by.x),
        None => Command::move_by([id], by),
    }
}

/// The plan of a level, kept open as an editor keeps it.
struct Plan {
    view: Id,
    drawer: Drawer,
}

impl Plan {
    /// It is the project's own, with its dimensions, if the level has one.
    fn open(engine: &mut Engine, level: Id) -> Result<Self> {
        let project = engine.project();
        let shows_level = |it: &View| it.level.is_some_and(|it| it.id() == level);
        let is_plan =
            |&id: &Id| project.get(id).is_some_and(shows_level) && View::sight(project, id).is_ok();
        let own = project.of_kind(View::KIND).find(is_plan);
        let view = match own {
            Some(view) => view,
            None => {
                let create = Command::create(View::KIND).with("level", level.to_string());
                engine.execute(&create)?.created[0]
            }
        };
        let mut drawer = Drawer::default();
        drawer.draw(engine.project(), view)?;
        Ok(Self { view, drawer })
    }

    /// Makes an edit and takes it back. It has no cost if it is refused.
    fn try_edit(&mut self, engine: &mut Engine, command: &Command) -> Result<Option<Cost>> {
        let before = engine.project().document().last_step();
        let Ok((rebuilt, ms)) = change(engine, command) else {
            return Ok(None);
        };
        let (redrawn, plan_ms) = timed(|| self.drawer.draw(engine.project(), self.view));
        redrawn?;
        // A command that changes nothing makes no step to undo.
        if engine.project().document().last_step() == before {
            return Ok(None);
        }
        change(engine, &Command::undo())?;
        self.drawer.draw(engine.project(), self.view)?;
        Ok(Some(Cost {
            ms: ms + plan_ms,
            plan_ms,
            described: rebuilt.described,
            rebuilt: rebuilt.bodies.len(),
        }))
    }
}

impl Cost {
    fn median(costs: &[Self]) -> Option<Self> {
        let of = |figure: fn(&Self) -> f64| median(costs.iter().map(figure).collect());
        Some(Self {
            ms: of(|it| it.ms)?,
            plan_ms: of(|it| it.plan_ms)?,
            described: of(|it| it.described as f64)? as usize,
            rebuilt: of(|it| it.rebuilt as f64)? as usize,
        })
    }
}

/// The plain grid, and how long each move in it has taken.
struct Grid {
    engine: Engine,
    walls: Vec<Id>,
    times: Vec<f64>,
}

impl Grid {
    fn create(opener: Opener, file: &Path) -> Result<Self> {
        let commands = StressGrid::new(GRID_SIDE, GRID_SIDE).commands()?;
        opener.create(file, |project| Ok(project.execute_all(commands)?))?;
        let mut engine = opener.open(file)?;
        engine.project_mut().execute_all(None::<Command>)?;
        let walls = engine.project().of_kind(Wall::KIND).collect();
        Ok(Self {
            engine,
            walls,
            times: Vec::new(),
        })
    }

    fn move_a_wall(&mut self) -> Result<()> {
        let wall = self.walls[self.times.len() % self.walls.len()];
        let (_, took) = change(&mut self.engine, &Command::move_by([wall], NUDGE))?;
        self.times.push(took);
        change(&mut self.engine, &Command::undo()).map(drop)
    }
}
