//! The `Code` attribute (JVMS 4.7.3): its tables, and the passes that its steps go through.

use super::annotations::{Annotates, Target, add_once};
use super::bytecode::Bytecode;
use super::class::Translation;
use super::emit::Emitter;
use super::opcodes::Op;
use super::structure::{Attributes, CodeAttribute};
use super::{subroutines, translate, widths};
use crate::bytes::{Cursor, Decoded};
use crate::program::{Annotation, AnnotationValue, Code, Handler, LocalVariable, Method, Pc, Register, Symbol};

/// What one method's translation passes on to the next.
#[derive(Default)]
pub struct Buffers {
    body: Bytecode,
    out: Emitter,
}

impl<'b> Translation<'b> {
    pub fn code(&mut self, method: &Method, start: Cursor<'b>, Buffers { body, out }: &mut Buffers) -> Decoded<Code> {
        let attribute = CodeAttribute::parse(start)?;
        body.decode(&attribute).map_err(|fault| body.fault(fault.offset, &fault.cause))?;
        body.handlers.clear();
        for entry in attribute.handlers() {
            let place = |offset: u16| {
                let cause = "a handler names this offset, where no instruction starts";
                body.step_at(offset.into()).ok_or_else(|| body.fault(offset.into(), cause))
            };
            let class = self.pool.optional_class(self.pool.index_of(entry.class))?;
            let handler = Handler {
                from: place(entry.from)?,
                to: place(entry.to)?,
                target: place(entry.target)?,
                class,
                depth: 0,
            };
            body.handlers.push(handler);
        }
        self.debug_tables(attribute.attributes, body, start.offset())?;
        if body.has_rare_steps {
            if body.steps.iter().any(|step| matches!(step.op, Op::Jsr | Op::Ret)) {
                subroutines::inline(body, |steps| self.spend(steps, start.offset()))?;
            }
            widths::count_values(body, &mut self.pool)?;
            translate::fuse_comparisons(body);
        }
        self.translate(method, body, out, &start)
    }

    /// An entry that does not fit the code is left out: rewriting tools leave such entries behind.
    fn debug_tables(&mut self, attributes: Attributes<'b>, body: &mut Bytecode, offset: usize) -> Decoded<()> {
        body.lines.0.clear();
        body.variables.clear();
        let mut on_types = Vec::new();
        for (name, mut contents) in self.pool.attributes(attributes) {
            match name {
                b"LineNumberTable" => read_lines(&mut contents, body)?,
                b"LocalVariableTable" => self.read_variables(&mut contents, body)?,
                _ if Annotates::of(name) == Some(Annotates::Types) => {
                    on_types.extend(self.pool.type_annotations(&mut contents)?);
                }
                _ => {}
            }
        }
        body.lines.0.sort_by_key(|&(step, _)| step);
        for (target, annotation) in on_types {
            let Target::Local(ranges) = target else { continue };
            self.spend(ranges.len() * (size(&annotation) + body.variables.len() / 64), offset)?;
            for range in ranges {
                annotate(body, range, &annotation);
            }
        }
        Ok(())
    }

    fn read_variables(&mut self, at: &mut Cursor, body: &mut Bytecode) -> Decoded<()> {
        for _ in 0..at.be_u16()? {
            let start = at.be_u16()?;
            let length = at.be_u16()?;
            let name = self.pool.symbol(at.index()?)?;
            let _descriptor = at.index()?;
            let slot = at.be_u16()?;
            if let Some(variable) = variable(body, [start, length, slot], name) {
                body.variables.push(variable);
            }
        }
        Ok(())
    }
}

fn read_lines(at: &mut Cursor, body: &mut Bytecode) -> Decoded<()> {
    for _ in 0..at.be_u16()? {
        let offset = at.be_u16()?;
        let line = at.be_u16()?;
        if let Some(step) = body.step_at(offset.into()) {
            body.lines.0.push((step, line.into()));
        }
    }
    Ok(())
}

fn size(annotation: &Annotation) -> usize {
    fn of_value(value: &AnnotationValue) -> usize {
        match value {
            AnnotationValue::Annotation(inner) => size(inner),
            AnnotationValue::Array(values) => 1 + values.iter().map(of_value).sum::<usize>(),
            _ => 1,
        }
    }
    1 + annotation.elements.iter().map(|(_, value)| of_value(value)).sum::<usize>()
}

/// Its register is still a slot.
fn variable(body: &Bytecode, [start, length, slot]: [u16; 3], name: Symbol) -> Option<LocalVariable> {
    let from = body.step_at(start.into())?;
    let to = body.step_at(usize::from(start) + usize::from(length))?;
    Some(LocalVariable { register: Register(slot.into()), from, to, name, annotations: Vec::new() })
}

/// Without `javac -g` the variable has no name, and gets one from its slot.
fn annotate(body: &mut Bytecode, range: [u16; 3], annotation: &Annotation) {
    let Some(unnamed) = variable(body, range, Symbol::new(&format!("local{}", range[2]))) else { return };
    let start = |variable: &LocalVariable| -> (Register, Pc) { (variable.register, variable.from) };
    let known = body.variables.iter().position(|known| start(known) == start(&unnamed));
    let position = known.unwrap_or(body.variables.len());
    if known.is_none() {
        body.variables.push(unnamed);
    }
    add_once(&mut body.variables[position].annotations, annotation.clone());
}
