//! `corbel recover`: saves what can be read of a damaged project.

use std::path::PathBuf;

use clap::Args;

use super::{inspect, opener::Opener, output, progress};
use crate::prelude::*;

#[derive(Args)]
pub(crate) struct Recover {
    /// The damaged project; it is not changed
    file: PathBuf,
    /// The project to make
    #[arg(short, long)]
    out: PathBuf,
}

pub(crate) fn recover(opener: Opener, Recover { file, out }: &Recover) -> Result<()> {
    let mut kinds = opener.engine(Document::in_memory()?);
    let schemas = kinds.project().schemas();
    let recovery = progress::during("Reading", || Document::recover(file, schemas))?;
    recovery.document.save_copy(out)?;
    let (elements, steps) = (recovery.document.ids().len(), recovery.kept_steps);
    output::note(format_args!(
        "Saved {elements} elements to {}.",
        out.display()
    ));
    if let Some(step) = recovery.unfounded_step {
        output::note(format_args!(
            "Step {step} builds on steps that are missing from {}.",
            file.display()
        ));
    }
    output::note(match steps {
        0 => "Its history is lost, so it will not merge with earlier copies.".into(),
        _ => format!("Its history is whole up to step {steps}."),
    });
    if !recovery.is_current {
        output::note(
            "Later changes may be lost. Merging a sound copy brings back those that it has.",
        );
    }
    inspect::mention_diagnostics(opener.engine(recovery.document).project(), out);
    Ok(())
}
