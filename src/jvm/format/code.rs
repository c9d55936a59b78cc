//! The `Code` attribute and its tables (JVMS 4.7.3, 4.7.12 to 4.7.14), apart from the instructions themselves.

use super::Format;
use super::attributes::Reading;
use super::spelling::Spelling;
use crate::bytes::Cursor;
use crate::classfile::{CodeAttribute, ConstantId};
use crate::jvm::fault::{Checked, Fault, hint, require, shown};

/// An entry of `LocalVariableTable` or of `LocalVariableTypeTable`. The order puts entries for one variable together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variable {
    start: u16,
    length: u16,
    slot: u16,
    name: u16,
    is_generic: bool,
}

impl<'h> Format<'_, 'h> {
    pub(super) fn check_code(&mut self, contents: Cursor<'h>, argument_slots: usize) -> Checked<CodeAttribute<'h>> {
        let in_code = |malformed| Box::<Fault>::from(malformed).within("the attribute Code");
        let code = CodeAttribute::parse(contents).map_err(in_code)?;
        code.rest.finish().map_err(in_code)?;
        require(!code.code.is_empty(), "the code is empty")?;
        if argument_slots > code.max_locals.into() {
            let message = format!("the arguments take {argument_slots} locals, and max_locals is {}", code.max_locals);
            return Err(Fault::new(message).with_hint(hint::MAXIMA));
        }
        self.check_handlers(&code)?;

        self.buffers.variables.clear();
        let tables = self.each_attribute(code.attributes, |format, name, at| {
            match name {
                b"LineNumberTable" => read_lines(at, &code)?,
                b"LocalVariableTable" => format.read_variables(at, &code, false)?,
                b"LocalVariableTypeTable" if format.since(5) => format.read_variables(at, &code, true)?,
                b"StackMapTable" if format.since(6) => return Ok(Reading::Single),
                _ => return Ok(Reading::Ignored),
            }
            Ok(Reading::Repeatable)
        });
        tables?;
        self.match_variables().map_err(|fault| fault.with_hint(hint::DEBUG_TABLES))?;
        Ok(code)
    }

    fn check_handlers(&self, code: &CodeAttribute) -> Checked {
        let length = code.code.rest().len();
        for handler in code.handlers() {
            if handler.from >= handler.to || usize::from(handler.to) > length {
                let message =
                    format!("a handler's range, from {} to {}, is empty or leaves the code", handler.from, handler.to);
                return Err(Fault::new(message));
            }
            require(usize::from(handler.target) < length, "a handler lies outside the code")?;
            if handler.class != ConstantId::NONE {
                self.expect_class(handler.class).map_err(|fault| fault.within("the class of a handler"))?;
            }
        }
        Ok(())
    }

    fn read_variables(&mut self, at: &mut Cursor, code: &CodeAttribute, is_generic: bool) -> Checked {
        let code_length = code.code.rest().len();
        for _ in 0..at.be_u16()? {
            let start = at.be_u16()?;
            let length = at.be_u16()?;
            let name = at.constant_id()?;
            let descriptor = at.constant_id()?;
            let slot = at.be_u16()?;
            self.spelled(name, Spelling::FieldName)?;
            let mut slots = 1;
            if is_generic {
                self.expect_text(descriptor)?;
            } else {
                self.spelled(descriptor, Spelling::FieldDescriptor)?;
                slots += usize::from(matches!(self.file.text(descriptor), b"J" | b"D"));
            }

            let stale = |problem: String| {
                Err(Fault::new(format!("`{}` {problem}", shown(self.file.text(name)))).with_hint(hint::DEBUG_TABLES))
            };
            if usize::from(start) >= code_length || usize::from(start) + usize::from(length) > code_length {
                return stale("has a range that leaves the code".into());
            }
            if usize::from(slot) + slots > code.max_locals.into() {
                return stale(format!("lies in local {slot}, and max_locals is {}", code.max_locals));
            }
            self.buffers.variables.push(Variable { start, length, slot, name: name.0, is_generic });
        }
        Ok(())
    }

    /// No variable is listed twice, and each generic type belongs to one that is listed.
    fn match_variables(&mut self) -> Checked {
        let is_strict = self.since(5);
        let variables = &mut self.buffers.variables;
        if variables.iter().all(|variable| variable.is_generic) {
            return Ok(());
        }
        variables.sort_unstable();
        let mut previous = None;
        for &variable in variables.iter() {
            let name = || shown(self.file.text(ConstantId(variable.name)));
            if previous == Some(variable) && is_strict {
                return Err(Fault::new(format!("the debug tables list the variable `{}` twice", name())));
            }
            if variable.is_generic && previous != Some(Variable { is_generic: false, ..variable }) {
                return Err(Fault::new(format!(
                    "LocalVariableTypeTable has `{}`, which LocalVariableTable lacks",
                    name()
                )));
            }
            previous = Some(variable);
        }
        Ok(())
    }
}

fn read_lines(at: &mut Cursor, code: &CodeAttribute) -> Checked {
    for _ in 0..at.be_u16()? {
        let start = at.be_u16()?;
        let line = at.be_u16()?;
        if usize::from(start) >= code.code.rest().len() {
            return Err(Fault::new(format!("line {line} begins outside the code")).with_hint(hint::DEBUG_TABLES));
        }
    }
    Ok(())
}
