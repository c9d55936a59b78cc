//! A finding for the terminal: who is involved, and the schedule as a table with a column for each thread.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::{Finding, Row, Story};
use crate::diagnostic::printable;

/// Of a longer table, only the end is shown.
const ROWS: usize = 120;

impl fmt::Display for Finding {
    /// All but the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for party in &self.parties {
            let locks = if party.locks.is_empty() { "no lock".into() } else { party.locks.join(", ") };
            writeln!(f, "  {}", printable(&format!("{:?}, holding {locks}, {}", party.thread, party.action)))?;
            party.trace.iter().try_for_each(|frame| writeln!(f, "      at {}", printable(frame)))?;
        }
        for cycle in &self.cycles {
            let names: Vec<_> = cycle.iter().chain(cycle.first()).map(|name| format!("{name:?}")).collect();
            writeln!(f, "  cycle: {}", names.join(" -> "))?;
        }
        self.story.as_ref().map_or(Ok(()), |story| write!(f, "\n{story}"))
    }
}

impl Story {
    /// The threads that do anything in these rows.
    pub(super) fn lanes(&self, rows: &[Row]) -> Vec<usize> {
        (0..self.threads.len()).filter(|&thread| rows.iter().any(|row| row.thread.index() == thread)).collect()
    }
}

impl fmt::Display for Story {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let skipped = self.rows.len().saturating_sub(ROWS);
        let (rows, lanes) = (&self.rows[skipped..], self.lanes(&self.rows[skipped..]));
        let header =
            ["".into(), "at".into()].into_iter().chain(lanes.iter().map(|&thread| self.threads[thread].clone()));
        let mut table: Vec<Vec<String>> = vec![header.collect()];
        for row in rows {
            let cells =
                lanes.iter().map(|&thread| if thread == row.thread.index() { row.text.clone() } else { String::new() });
            let (mark, line) = (if row.is_marked { "!" } else { "" }, row.line.map(|line| line.to_string()));
            table.push([mark.into(), line.unwrap_or_default()].into_iter().chain(cells).collect());
        }
        table.iter_mut().flatten().for_each(|cell| *cell = printable(cell).into_owned());
        let widths: Vec<_> =
            (0..table[0].len()).map(|column| table.iter().map(|row| row[column].width()).max().unwrap_or(0)).collect();

        let plural = if self.preemptions == 1 { "" } else { "s" };
        let elision = if skipped > 0 { format!(", after {skipped} earlier rows") } else { String::new() };
        writeln!(f, "  schedule, with {} pre-emption{plural}{elision}:", self.preemptions)?;
        for row in &table {
            let cells: Vec<_> = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width())))
                .collect();
            writeln!(f, "  {}", format!("{} {}", cells[0], cells[1..].join(" | ")).trim_end())?;
        }
        Ok(())
    }
}
