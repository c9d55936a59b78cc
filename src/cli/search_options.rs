//! The values of options that `explore` and `test` share.

use std::time::Duration;

use clap::ValueEnum;

use crate::explore::{Memory, Shard};

#[derive(Clone, Copy, ValueEnum)]
pub enum MemoryName {
    /// Sequential consistency: a read returns the latest write
    Sc,
    /// A plain read may also return an older write, as the Java memory model allows
    Jmm,
}

impl From<MemoryName> for Memory {
    fn from(name: MemoryName) -> Self {
        match name {
            MemoryName::Sc => Self::Sc,
            MemoryName::Jmm => Self::Jmm,
        }
    }
}

/// What `--jobs` stands for.
pub fn cores(jobs: u16) -> usize {
    match jobs {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        jobs => jobs.into(),
    }
}

pub fn duration(text: &str) -> Result<Duration, String> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit_seconds = match &text[number.len()..] {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" => 60.0,
        "h" => 3600.0,
        unit => return Err(format!("`{unit}` is not a unit; use ms, s, m or h")),
    };
    let expected = "expected a time, as in 90s or 5m";
    let number: f64 = number.parse().map_err(|_| expected)?;
    Duration::try_from_secs_f64(number * unit_seconds).map_err(|_| expected.into())
}

pub fn shard(text: &str) -> Result<Shard, String> {
    if let Some((number, count)) = text.split_once('/')
        && let Ok(number) = number.parse::<u16>()
        && let Ok(count) = count.parse::<u16>()
        && (1..=count).contains(&number)
    {
        return Ok(Shard { index: usize::from(number) - 1, count: count.into() });
    }
    Err("expected I/N with I from 1 to N, as in 2/8".into())
}
