//! `lrgen man`: one manual page, with a section for each subcommand.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::arguments::Arguments;
use super::{Console, Outcome};

pub(super) fn run(console: &mut Console) -> Outcome {
    let (command, out) = (Arguments::command(), &mut console.out);
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        write_section(subcommand, out)?;
    }
    if let Some(statuses) = command.get_after_help() {
        writeln!(out, ".SH NOTES\n{statuses}")?;
    }
    Ok(())
}

/// The parts of a subcommand's own page, with their headings one level down.
fn write_section(subcommand: &Command, out: &mut impl Write) -> io::Result<()> {
    let name = format!("lrgen {}", subcommand.get_name());
    let page = Man::new(subcommand.clone().bin_name(&name));
    let mut parts = Vec::new();
    page.render_synopsis_section(&mut parts)?;
    page.render_description_section(&mut parts)?;
    page.render_options_section(&mut parts)?;
    if subcommand.get_after_help().is_some() {
        page.render_extra_section(&mut parts)?;
    }
    writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
    out.write_all(String::from_utf8_lossy(&parts).replace("\n.SH ", "\n.SS ").as_bytes())
}
