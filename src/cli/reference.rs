//! Shell completions and manual pages, made from the same definition as `--help`.

use std::fs;
use std::path::Path;

use clap::Command;
use clap_complete::Shell;

use super::outcome::{Outcome, Verdict, print};

pub(super) fn completions(mut definition: Command, shell: Shell) -> Outcome {
    let name = definition.get_name().to_owned();
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut definition, name, &mut script);
    print(&script)?;
    Ok(Verdict::Fine)
}

pub(super) fn man_pages(definition: Command, folder: &Path) -> Outcome {
    fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(definition, folder))
        .map_err(|error| format!("cannot write to {}: {error}", folder.display()))?;
    Ok(Verdict::Fine)
}
