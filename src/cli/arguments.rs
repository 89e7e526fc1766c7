//! The subcommands, and their arguments.

use std::path::PathBuf;

use super::{exchange, history, merge, server};
use crate::{
    elements::StressGrid,
    kernel::Evaluator,
    model::{LengthUnit, parse_length},
};
use clap::{Args, Parser, Subcommand, ValueEnum};

/// A BIM authoring engine. With no command, it opens FILE in a window.
#[derive(Parser)]
#[command(name = "corbel", version, args_conflicts_with_subcommands = true)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub action: Option<Action>,
    /// The project to open; with none, the start page
    pub file: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum Action {
    /// Make a project with default levels and types; never overwrites
    New {
        /// The project to make
        file: PathBuf,
        /// Make the sample house instead
        #[arg(long)]
        sample: bool,
    },
    /// Run a command script, all of it or none
    Apply {
        /// The project to change; made if missing
        file: PathBuf,
        /// JSON Lines, one command a line; - is standard input
        script: PathBuf,
    },
    /// List elements, quantities and diagnostics
    Report {
        /// The project to read
        file: PathBuf,
        /// Print JSON instead of a table
        #[arg(long)]
        json: bool,
        /// What builds the solids
        #[arg(long, value_enum, default_value_t = Kernel::Auto)]
        kernel: Kernel,
    },
    /// Build every mesh, verify the invariants and print counts; fails on any error diagnostic
    Check {
        /// The project to check
        file: PathBuf,
        /// Neither use nor keep the solids that are cached in the file
        #[arg(long)]
        no_cache: bool,
    },
    /// List an element's faces, edges and vertices by their lasting names
    Faces(super::faces::Faces),
    // `help` describes this and the next, by the formats that there are.
    Export(exchange::Export),
    Import(exchange::Import),
    /// List every step, oldest first
    History(history::History),
    /// Name a version; the name then serves wherever a step's number does
    Name(history::Name),
    /// Copy the project as it was after a step; the copy can be edited and merged back
    Branch(history::Branch),
    /// Add a step that restores the state after an earlier one; nothing is erased
    Rollback(history::Rollback),
    /// List what differs between two steps or two files, by element and parameter
    Diff(history::Compare),
    /// Say why an element exists and has its shape
    Explain(history::Explain),
    /// Merge two copies of a project that were edited apart, and list the values that lost
    Merge(merge::Merge),
    /// List the values that have lost in merging, as a script that restores them
    Lost {
        /// The project to read
        file: PathBuf,
    },
    /// Run the collaboration server
    Serve(server::Serve),
    /// Exchange changes with a server's room, once and both ways
    Sync(server::Sync),
    /// Serve a project to an agent, over MCP on standard input and output
    Mcp(super::agent::Mcp),
    /// Print the JSON Schema of a script's line
    Schema,
    /// Save what can be read of a damaged project to a new file
    Recover(super::recover::Recover),
    /// Print the script that makes a shell complete these commands
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Add a grid of 5 m rooms, with walls, windows and floors
    Stress {
        /// The project to change; made if missing
        file: PathBuf,
        #[command(flatten)]
        grid: Grid,
    },
    /// Time opening, building, editing, undoing and snapping, on a copy of the project
    Bench {
        /// The project to measure; it is not changed
        file: PathBuf,
        /// Print JSON instead of a table
        #[arg(long)]
        json: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Kernel {
    /// The exact prism path where it applies, otherwise OpenCascade
    Auto,
    /// OpenCascade for everything
    Occt,
}

impl From<Kernel> for Evaluator {
    fn from(kernel: Kernel) -> Self {
        match kernel {
            Kernel::Auto => Self::Auto,
            Kernel::Occt => Self::Occt,
        }
    }
}

#[derive(Args)]
pub(crate) struct Grid {
    /// Rooms along y
    #[arg(long)]
    rows: u32,
    /// Rooms along x
    #[arg(long)]
    cols: u32,
    /// Storeys
    #[arg(long, default_value_t = 1)]
    levels: u32,
    /// Move each node by up to this length, so that no two walls or floors are alike
    #[arg(long, default_value = "0", value_parser = |text: &str| parse_length(text, LengthUnit::Metre))]
    jitter: f64,
    /// The same seed gives the same jitter
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Grid {
    pub(crate) fn to_grid(&self) -> StressGrid {
        let mut grid = StressGrid::new(self.rows, self.cols);
        (grid.levels, grid.jitter, grid.seed) = (self.levels, self.jitter, self.seed);
        grid
    }
}
