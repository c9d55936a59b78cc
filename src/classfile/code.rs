//! The `Code` attribute (JVMS 4.7.3): its tables, and the passes that its steps go through.

use super::annotations::{Target, add_once, without_retention};
use super::bytecode::{Decoder, Op, Registers, Step};
use super::class::ClassFile;
use super::{subroutines, widths};
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{Code, Handler, LocalVariable, Method, Pc, PcTable, Symbol};

const CODE_BYTES: usize = 65_535;

/// A decoded method body, in which every place is the index of a step.
pub struct Body<'b> {
    /// Where the bytecode starts.
    pub at: Cursor<'b>,
    pub max_stack: u32,
    pub registers: u32,
    pub steps: Vec<Step>,
    pub handlers: Vec<Handler>,
    /// By bytecode offset.
    pub lines: PcTable,
    pub variables: Vec<LocalVariable>,
}

/// The step that starts at each bytecode offset, the end of the code included.
struct StepIndex(Vec<Option<Pc>>);

impl StepIndex {
    fn new(steps: &[Step], length: usize) -> Self {
        let mut index = vec![None; length + 1];
        steps.iter().zip(0..).for_each(|(step, number)| index[step.offset as usize] = Some(Pc(number)));
        index[length] = Some(Pc(steps.len() as u32));
        Self(index)
    }

    fn get(&self, offset: usize) -> Option<Pc> {
        self.0.get(offset).copied().flatten()
    }

    fn read(&self, at: &mut Cursor) -> Decoded<Pc> {
        let (start, offset) = (*at, at.be_u16()?);
        self.get(offset.into())
            .ok_or_else(|| start.fault(format!("no instruction starts at a handler's offset {offset}")))
    }
}

impl<'b> ClassFile<'b> {
    pub fn code(&mut self, method: &Method, at: Cursor<'b>) -> Decoded<Code> {
        let mut body = self.body(method, at)?;
        if body.steps.iter().any(|step| matches!(step.op, Op::Jsr(_) | Op::Ret(_))) {
            let at = body.at;
            subroutines::inline(&mut body, |steps| self.spend(steps, &at))?;
        }
        widths::count_values(&mut body)?;
        self.translate(method, body)
    }

    fn body(&mut self, method: &Method, mut at: Cursor<'b>) -> Decoded<Body<'b>> {
        let (max_stack, max_locals, length) = (at.be_u16()?, at.be_u16()?, at.be_u32()? as usize);
        let bytecode = at.split(at.within(length, CODE_BYTES, "bytes of code")?)?;
        let registers = Registers::of(method);
        let mut decoder =
            Decoder { pool: &mut self.pool, registers: &registers, max_locals, at: bytecode, start: bytecode.offset() };
        let mut steps = Vec::with_capacity(length * 2 / 3 + 2);
        while !decoder.at.is_empty() {
            steps.push(decoder.step()?);
        }
        let index = StepIndex::new(&steps, length);
        let mut body = Body {
            at: bytecode,
            max_stack: max_stack.into(),
            registers: u32::from(max_locals).max(method.argument_count() as u32),
            steps,
            handlers: at.table(|at| {
                let (from, to, target) = (index.read(at)?, index.read(at)?, index.read(at)?);
                Ok(Handler { from, to, target, class: self.pool.optional_class(at.index()?)?, depth: 0 })
            })?,
            lines: PcTable::default(),
            variables: Vec::new(),
        };
        body.resolve_jumps(&index)?;
        self.debug_tables(&mut at, &mut body, &index, &registers)?;
        Ok(body)
    }

    /// A variable whose range does not fit the code is left out: rewriting tools leave such entries behind.
    fn debug_tables(
        &mut self,
        at: &mut Cursor<'b>,
        body: &mut Body,
        index: &StepIndex,
        slots: &Registers,
    ) -> Decoded<()> {
        let variable = |[start, length, slot]: [u16; 3], name| {
            let (from, to) = (index.get(start.into())?, index.get(usize::from(start) + usize::from(length))?);
            Some(LocalVariable { register: slots.get(slot), from, to, name, annotations: Vec::new() })
        };
        let mut on_types = Vec::new();
        self.pool.attributes(at, |pool, name, at| {
            match without_retention(name) {
                b"LineNumberTable" => {
                    body.lines.0.extend(at.table(|at| Ok((Pc(at.be_u16()?.into()), at.be_u16()?.into())))?)
                }
                b"LocalVariableTable" => {
                    for _ in 0..at.be_u16()? {
                        let (start, length, name, _) = (at.be_u16()?, at.be_u16()?, at.index()?, at.index()?);
                        body.variables.extend(variable([start, length, at.be_u16()?], pool.symbol(name)?));
                    }
                }
                b"TypeAnnotations" => on_types.extend(pool.type_annotations(at)?),
                _ => {}
            }
            Ok(())
        })?;
        body.lines.0.sort_by_key(|&(offset, _)| offset);
        for (target, annotation) in on_types {
            let Target::Local(ranges) = target else { continue };
            for unnamed in
                ranges.into_iter().filter_map(|range| variable(range, Symbol::new(&format!("local{}", range[2]))))
            {
                self.spend(1 + annotation.elements.len() + body.variables.len() / limits::EXPANSION_PER_BYTE, at)?;
                let is_it = |known: &LocalVariable| (known.register, known.from) == (unnamed.register, unnamed.from);
                let position = body.variables.iter().position(is_it).unwrap_or_else(|| {
                    body.variables.push(unnamed);
                    body.variables.len() - 1
                });
                add_once(&mut body.variables[position].annotations, annotation.clone());
            }
        }
        Ok(())
    }
}

impl Body<'_> {
    pub fn fault(&self, offset: u32, cause: &str) -> crate::bytes::Malformed {
        crate::bytes::Malformed::at(self.at.offset() + offset as usize, format!("offset {offset}: {cause}"))
    }

    fn resolve_jumps(&mut self, index: &StepIndex) -> Decoded<()> {
        let mut stray = None;
        for step in &mut self.steps {
            step.op.each_target(|target| match index.get(target.index()) {
                Some(found) => *target = found,
                None => stray = Some((step.offset, *target)),
            });
        }
        stray.map_or(Ok(()), |(offset, to)| {
            Err(self.fault(offset, &format!("no instruction starts at the target {to}")))
        })
    }
}
