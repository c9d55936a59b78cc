//! A finding for the terminal: who is involved, and the schedule as a table with a column for each thread.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::finding::{Counterexample, Extent, Finding, Row};
use crate::diagnostic::printable;

/// Of a longer table, only the end is shown.
const SHOWN_ROWS: usize = 120;

impl fmt::Display for Finding {
    /// All but the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for party in &self.parties {
            let locks = if party.locks.is_empty() { "no lock".into() } else { party.locks.join(", ") };
            let heading = format!("{:?}, holding {locks}, {}", party.thread, party.action);
            write_stack(f, &heading, &party.trace)?;
            for cause in &party.causes {
                write_stack(f, &format!("caused by {}", cause.description), &cause.trace)?;
            }
        }
        for cycle in &self.cycles {
            let names: Vec<_> = cycle.iter().chain(cycle.first()).map(|name| format!("{name:?}")).collect();
            writeln!(f, "  cycle: {}", names.join(" -> "))?;
        }
        if let Some(counterexample) = self.counterexample.as_ref().filter(|it| it.is_worth_showing()) {
            write!(f, "\n{counterexample}")?;
        }
        Ok(())
    }
}

/// The heading may hold an exception's message of several lines.
fn write_stack(f: &mut fmt::Formatter<'_>, heading: &str, trace: &[String]) -> fmt::Result {
    for (place, line) in heading.trim_end().lines().enumerate() {
        let indentation = if place == 0 { "  " } else { "    " };
        writeln!(f, "{indentation}{}", printable(line))?;
    }
    for frame in trace {
        writeln!(f, "      at {}", printable(frame))?;
    }
    Ok(())
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let skipped = if self.extent == Extent::Short { self.rows.len().saturating_sub(SHOWN_ROWS) } else { 0 };
        let plural = if self.preemptions == 1 { "" } else { "s" };
        write!(f, "  schedule, with {} pre-emption{plural}", self.preemptions)?;
        if self.skipped_steps > 0 {
            write!(f, ", of which this is the end")?;
        } else if skipped > 0 {
            write!(f, ", after {skipped} earlier rows")?;
        }
        writeln!(f, ":")?;
        write_table(f, &self.table(&self.rows[skipped..]))
    }
}

struct TableLine {
    is_marked: bool,
    /// The place in the source, and then one for each lane.
    cells: Vec<String>,
}

impl Counterexample {
    /// The heading, and a line for each row.
    fn table(&self, rows: &[Row]) -> Vec<TableLine> {
        let lanes = self.lanes(rows);
        let mut heading = vec!["at".to_owned()];
        heading.extend(lanes.iter().map(|thread| printable(&self.threads[thread.index()]).into_owned()));

        let mut table = vec![TableLine { is_marked: false, cells: heading }];
        for row in rows {
            let place = row.line.map_or_else(String::new, |line| line.to_string());
            let mut cells = vec![printable(&place).into_owned()];
            for &thread in &lanes {
                let text = if thread == row.thread { row.text.as_str() } else { "" };
                cells.push(printable(text).into_owned());
            }
            table.push(TableLine { is_marked: row.is_marked, cells });
        }
        table
    }
}

fn write_table(f: &mut fmt::Formatter<'_>, table: &[TableLine]) -> fmt::Result {
    let width_of = |column: usize| table.iter().map(|line| line.cells[column].width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..table[0].cells.len()).map(width_of).collect();
    let no_mark = if table.iter().any(|line| line.is_marked) { " " } else { "" };
    for line in table {
        let mark = if line.is_marked { "!" } else { no_mark };
        let cells: Vec<_> = line.cells.iter().zip(&widths).map(|(cell, &width)| padded(cell, width)).collect();
        let text = format!("{mark} {}", cells.join(" | "));
        writeln!(f, "  {}", text.trim_end())?;
    }
    Ok(())
}

/// `format!` would count characters, and not the columns that they take.
fn padded(cell: &str, width: usize) -> String {
    format!("{cell}{}", " ".repeat(width - cell.width()))
}
