//! `corbel merge`.

use std::{fs, path::PathBuf};

use clap::Args;

use super::{
    lost::review,
    opener::{Opener, open_briefly},
    output::{self, steps},
    progress,
};
use crate::prelude::*;

#[derive(Args)]
pub(crate) struct Merge {
    /// One copy of the project
    a: PathBuf,
    /// Another copy
    b: PathBuf,
    /// A new file, or A or B to merge into that one
    #[arg(short, long)]
    out: PathBuf,
}

pub(crate) fn merge(opener: Opener, Merge { a, b, out }: Merge) -> Result<()> {
    let is_out =
        |path| fs::canonicalize(path).is_ok_and(|it| Some(it) == fs::canonicalize(&out).ok());
    let (ours, theirs) = if is_out(&b) { (&b, &a) } else { (&a, &b) };
    let (mut engine, before, taken) = progress::during("Merging", || {
        let (mut document, other) = (open_briefly(ours)?, open_briefly(theirs)?);
        let before = document.last_step();
        if is_out(ours) {
            other.merge_into(&document)?;
            document.catch_up()?;
        } else {
            document = document.merged_with(&other)?;
        }
        let taken = document.last_step() - before;
        let mut engine = opener.engine(document);
        engine.project_mut().store_joint()?;
        if !is_out(ours) {
            engine.project_mut().view().document().save_copy(&out)?;
        }
        Ok::<_, Error>((engine, before, taken))
    })?;
    output::note(format_args!(
        "Took {} from {}.",
        steps(taken),
        theirs.display()
    ));
    match taken {
        0 => Ok(()),
        _ => review(&mut engine, before, &out),
    }
}
