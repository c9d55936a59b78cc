//! The `Code` attribute (JVMS 4.7.3): its tables, and the passes that its steps go through.

use super::annotations::{Target, add_once, without_retention};
use super::bytecode::Body;
use super::class::ClassFile;
use super::emit::Emitter;
use super::opcodes::Op;
use super::{subroutines, translate, widths};
use crate::bytes::{Cursor, Decoded};
use crate::program::{Annotation, AnnotationValue, Code, Handler, LocalVariable, Method, Pc, Register, Symbol};

const CODE_BYTES: usize = 65_535;

/// What one method's translation passes on to the next.
#[derive(Default)]
pub struct Buffers {
    body: Body,
    out: Emitter,
}

impl<'b> ClassFile<'b> {
    pub fn code(&mut self, method: &Method, start: Cursor<'b>, Buffers { body, out }: &mut Buffers) -> Decoded<Code> {
        let mut at = start;
        body.max_stack = at.be_u16()?.into();
        body.max_locals = at.be_u16()?.into();
        let length = at.be_u32()? as usize;
        body.decode(at.split(at.within(length, CODE_BYTES, "bytes of code")?)?)?;
        let place = |at: &mut Cursor| {
            let start = *at;
            let offset = at.be_u16()?;
            body.step_at(offset.into())
                .ok_or_else(|| start.fault(format!("a handler names the offset {offset}, where no instruction starts")))
        };
        let handlers = at.table(|at| {
            let from = place(at)?;
            let to = place(at)?;
            let target = place(at)?;
            Ok(Handler { from, to, target, class: self.pool.optional_class(at.index()?)?, depth: 0 })
        });
        body.handlers = handlers?;
        self.debug_tables(&mut at, body)?;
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
    fn debug_tables(&mut self, at: &mut Cursor<'b>, body: &mut Body) -> Decoded<()> {
        body.lines.0.clear();
        body.variables.clear();
        let mut on_types = Vec::new();
        self.pool.attributes(at, |pool, name, at| {
            match name {
                b"LineNumberTable" => {
                    for _ in 0..at.be_u16()? {
                        let entry = body.step_at(at.be_u16()?.into()).zip(Some(at.be_u16()?.into()));
                        body.lines.0.extend(entry);
                    }
                }
                b"LocalVariableTable" => {
                    let count = usize::from(at.be_u16()?);
                    body.variables.reserve_exact(count.min(at.rest().len()));
                    for _ in 0..count {
                        let start = at.be_u16()?;
                        let length = at.be_u16()?;
                        let name = at.index()?;
                        let _ = at.index()?;
                        let entry = variable(body, [start, length, at.be_u16()?], pool.symbol(name)?);
                        body.variables.extend(entry);
                    }
                }
                _ if without_retention(name) == b"TypeAnnotations" => on_types.extend(pool.type_annotations(at)?),
                _ => {}
            }
            Ok(())
        })?;
        body.lines.0.sort_by_key(|&(step, _)| step);
        for (target, annotation) in on_types {
            let Target::Local(ranges) = target else { continue };
            self.spend(ranges.len() * (size(&annotation) + body.variables.len() / 64), at.offset())?;
            ranges.into_iter().for_each(|range| annotate(body, range, &annotation));
        }
        Ok(())
    }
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
fn variable(body: &Body, [start, length, slot]: [u16; 3], name: Symbol) -> Option<LocalVariable> {
    let from = body.step_at(start.into())?;
    let to = body.step_at(usize::from(start) + usize::from(length))?;
    Some(LocalVariable { register: Register(slot.into()), from, to, name, annotations: Vec::new() })
}

/// Without `javac -g` the variable has no name, and gets one from its slot.
fn annotate(body: &mut Body, range: [u16; 3], annotation: &Annotation) {
    let Some(unnamed) = variable(body, range, Symbol::new(&format!("local{}", range[2]))) else { return };
    let start = |variable: &LocalVariable| -> (Register, Pc) { (variable.register, variable.from) };
    let position = body.variables.iter().position(|known| start(known) == start(&unnamed)).unwrap_or_else(|| {
        body.variables.push(unnamed);
        body.variables.len() - 1
    });
    add_once(&mut body.variables[position].annotations, annotation.clone());
}
