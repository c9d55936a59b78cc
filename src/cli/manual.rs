//! `jtvm completions` and `jtvm man`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{CommandLine, Outcome, Status, terminal};

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "Example:\n  jtvm completions bash > ~/.local/share/bash-completion/completions/jtvm")]
pub struct Completions {
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Outcome {
        // The generator panics if its writer fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut CommandLine::command(), "jtvm", &mut script);
        terminal::write_out(|out| out.write_all(&script)).map(|()| Status::YES)
    }
}

/// Print the manual page, in roff
#[derive(Args)]
#[command(after_help = "Example:\n  jtvm man > ~/.local/share/man/man1/jtvm.1")]
pub struct Man {}

impl Man {
    pub fn run(&self) -> Outcome {
        let mut root = CommandLine::command().disable_help_subcommand(true);
        root.build();
        terminal::write_out(|out| {
            let page = clap_mangen::Man::new(root.clone());
            page.render_title(out)?;
            page.render_name_section(out)?;
            page.render_synopsis_section(out)?;
            section(out, "DESCRIPTION", super::AFTER_HELP)?;
            root.get_subcommands_mut().try_for_each(|command| {
                section(out, &command.get_name().to_uppercase(), &command.render_long_help().to_string())
            })
        })?;
        Ok(Status::YES)
    }
}

/// Text that keeps its layout.
fn section(out: &mut dyn std::io::Write, title: &str, text: &str) -> std::io::Result<()> {
    writeln!(out, ".SH {title}\n.nf")?;
    text.lines().try_for_each(|line| writeln!(out, "\\&{}", line.replace('\\', "\\e").replace('-', "\\-")))?;
    writeln!(out, ".fi")
}
