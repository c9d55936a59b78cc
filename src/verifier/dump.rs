//! The typing of each instruction as a table, after Jinja's Figure 21 and SafeJVML's Figure 12.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::locks::{Alias, LockState, Locking};
use super::resolver::Resolver;
use super::types::{TypeState, Typing};
use crate::assembly::instruction_text;
use crate::program::{Class, Constant, Instruction, Pc, Program, Type};

/// A cell wider than this does not widen its column.
const COLUMN_WIDTH: usize = 60;

/// Writes a table for each method of the inputs. One that fails the lock check shows its types alone.
pub fn dump(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    let mut resolver = Resolver::new(program);
    for method in program.inputs().iter().flat_map(Class::method_handles).filter(|method| method.code.is_some()) {
        writeln!(out, "{}.{}", method.class.name.as_str().escape_debug(), method.name.as_str().escape_debug())?;
        match Typing::infer(&mut resolver, method) {
            Ok(typing) => write_table(&typing, out)?,
            Err(_) => writeln!(out, "  has no well-typing")?,
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_table(typing: &Typing, out: &mut dyn Write) -> io::Result<()> {
    let locking = Locking::infer(typing).ok();
    let table = Table::new(typing, locking.as_ref());
    // The rows are made twice, since those of a large method do not fit in memory together.
    let mut widths = [0; 5];
    for row in table.rows() {
        for (cell, widest) in row.iter().zip(&mut widths) {
            let width = cell.chars().count();
            if width <= COLUMN_WIDTH {
                *widest = width.max(*widest);
            }
        }
    }
    let [pc_width, instruction_width, stack_width, registers_width, _] = widths;
    for [pc, instruction, stack, registers, monitors] in table.rows() {
        let state = format!("{stack:stack_width$}  {registers:registers_width$}  {monitors}");
        writeln!(out, "  {pc:>pc_width$}  {instruction:instruction_width$}  {}", state.trim_end())?;
    }
    Ok(())
}

struct Table<'a> {
    typing: &'a Typing<'a>,
    locking: Option<&'a Locking<'a>>,
    /// As in the paper, a reference is indexed by the instruction that first copies it.
    indices: FxHashMap<Alias, Pc>,
    /// The type that each monitor had where it was entered.
    monitor_types: FxHashMap<Pc, Type>,
}

impl<'a> Table<'a> {
    fn new(typing: &'a Typing<'a>, locking: Option<&'a Locking<'a>>) -> Self {
        let mut table = Self { typing, locking, indices: FxHashMap::default(), monitor_types: FxHashMap::default() };
        let Some(locking) = locking else { return table };
        let mut types = typing.cursor();
        let mut locks = locking.cursor();
        for (pc, instruction) in typing.graph().instructions() {
            let Some((types, state)) = types.seek(pc).zip(locks.seek(pc)) else { continue };
            let copied = match instruction {
                Instruction::Load(register) => state.registers[register.index()],
                Instruction::Dup | Instruction::DupUnder { .. } | Instruction::MEnter => state.stack.last().copied(),
                Instruction::Push(Constant::Class(ty)) => Some(Alias::ClassLiteral(*ty)),
                _ => None,
            };
            if let Some(alias) = copied
                && alias != Alias::Primitive
            {
                table.indices.entry(alias).or_insert(pc);
            }
            if *instruction == Instruction::MEnter {
                table.monitor_types.insert(pc, types.operands(instruction)[0]);
            }
        }
        table
    }

    fn rows(&self) -> impl Iterator<Item = [String; 5]> {
        let graph = self.typing.graph();
        let mut types = self.typing.cursor();
        let mut locks = self.locking.map(Locking::cursor);
        let monitors = if self.locking.is_some() { "monitors" } else { "(monitors are unbalanced)" };
        let header = ["pc", "instruction", "stack", "registers", monitors].map(str::to_owned);
        [header].into_iter().chain(graph.instructions().map(move |(pc, instruction)| {
            let [stack, registers, monitors] = match types.seek(pc) {
                Some(types) => self.state(pc, types, locks.as_mut().and_then(|locks| locks.seek(pc))),
                None => ["unreachable", "", ""].map(str::to_owned),
            };
            [graph.number(pc).to_string(), instruction_text(graph.program, instruction, pc), stack, registers, monitors]
        }))
    }

    fn state(&self, pc: Pc, types: &TypeState, locks: Option<&LockState>) -> [String; 3] {
        let slot_counts = locks.map(count_slots).unwrap_or_default();
        let show = |ty: Type, alias: Option<Alias>| match alias {
            Some(alias) if ty.is_reference() => short_name(ty) + &self.index(pc, alias, slot_counts[&alias] > 1),
            _ => short_name(ty),
        };
        let stack = types.stack.iter().enumerate().map(|(slot, &ty)| show(ty, locks.map(|locks| locks.stack[slot])));
        let registers = types.registers.iter().enumerate().map(|(register, ty)| {
            ty.map_or("Err".to_owned(), |ty| show(ty, locks.and_then(|locks| locks.registers[register])))
        });
        let monitors = locks.map(|locks| {
            list(locks.facts.iter().map(|monitor| show(self.monitor_types[&monitor.entered], Some(monitor.object))))
        });
        [list(stack), list(registers), monitors.unwrap_or_default()]
    }

    /// What follows the type of a reference: nothing, until it has been copied or is in several slots.
    fn index(&self, pc: Pc, alias: Alias, is_in_several: bool) -> String {
        match (self.indices.get(&alias), alias) {
            (Some(&copy), _) if copy < pc || is_in_several => format!("#{}", self.typing.graph().number(copy)),
            (None, Alias::Merged { serial, .. }) if is_in_several => format!("#j{serial}"),
            _ => String::new(),
        }
    }
}

/// How many slots and monitors hold each value.
fn count_slots(locks: &LockState) -> FxHashMap<Alias, usize> {
    let slots = locks.stack.iter().chain(locks.registers.iter().flatten());
    let monitors = locks.facts.iter().map(|monitor| &monitor.object);
    let mut counts = FxHashMap::default();
    for &alias in slots.chain(monitors) {
        *counts.entry(alias).or_default() += 1;
    }
    counts
}

fn short_name(ty: Type) -> String {
    let name = ty.to_string().escape_debug().to_string();
    match name.strip_prefix("java.lang.") {
        Some(simple) if !simple.contains('.') => simple.to_owned(),
        _ => name,
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}
