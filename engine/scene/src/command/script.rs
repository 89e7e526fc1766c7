use corbel_model::{Code, Error, Outline, Result};

use super::{Command, Outcome, operation::Operations};
use crate::ProjectMut;

/// Commands as JSON Lines: one a line, each an undo step. Blank lines and lines that start with `#`
/// or `//` are passed over.
#[derive(Clone, Debug)]
pub struct Script {
    commands: Vec<Command>,
    line_numbers: Vec<usize>,
}

impl Script {
    /// Reads a script of the engine's own operations. An error names the line.
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_with(text, Operations::built_in())
    }

    /// Reads a script that may use [a project's operations](crate::ProjectRef::operations), among
    /// which are those of plugins. An error names the line.
    pub fn parse_with(text: &str, operations: &Operations) -> Result<Self> {
        let is_command = |line: &str| {
            let line = line.trim_start();
            !(line.is_empty() || line.starts_with('#') || line.starts_with("//"))
        };
        // Scripts that were joined end to end each bring their byte-order mark.
        let lines = text.lines().map(|line| line.trim_start_matches('\u{feff}'));
        let lines = lines.zip(1..).filter(|(line, _)| is_command(line));
        let most = Outline::LONGEST_ROLL;
        if let Some((_, number)) = lines.clone().nth(most) {
            let message =
                format!("line {number}: a script may have at most {most} commands; split it");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        let (commands, line_numbers) = lines
            .map(|(line, number)| match operations.parse_line(line) {
                Ok(command) => Ok((command, number)),
                Err(error) => Err(error.at(format_args!("line {number}"))),
            })
            .collect::<Result<_>>()?;
        Ok(Self {
            commands,
            line_numbers,
        })
    }

    /// Its commands, in order.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }
}

impl ProjectMut<'_> {
    /// Runs all of a script or none of it. An error names the line.
    pub fn run(&mut self, script: &Script) -> Result<Outcome> {
        self.execute_all(&script.commands).map_err(|refusal| {
            match refusal
                .index
                .and_then(|index| script.line_numbers.get(index))
            {
                // A damaged project is no fault of the line that comes upon the damage.
                Some(number) if refusal.cause.code() != Code::BAD_FILE => {
                    refusal.cause.at(format_args!("line {number}"))
                }
                _ => refusal.cause,
            }
        })
    }
}
