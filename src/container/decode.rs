//! Reading declarations and the optional sections about them.

use super::decoder::Decoder;
use super::layout::{BodySizes, Section, value};
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{Annotation, AnnotationValue, Class, Code, CodeStore, EntryPoint, Field, LazyCode, Method};
use crate::program::{Nesting, RecordComponent};

impl<'b> Decoder<'_, 'b> {
    /// The class whose number was read just before `user`. With a store, its methods' code is left to that.
    pub fn class(&mut self, index: usize, user: &Cursor, store: Option<&CodeStore>) -> Decoded<Class> {
        let mut declaration = self.referenced(Section::Declarations, index, user)?;
        let mut class = self.declaration(&mut declaration, store)?;
        declaration.finish()?;
        let code = match store {
            Some(_) => self.source_file(index, &mut class),
            None => self.all_code(index, &mut class, &declaration),
        };
        if let Err(fault) = code.and_then(|()| self.details(index, &mut class)) {
            return Err(fault.within(format!("class {}", class.name)));
        }
        Ok(class)
    }

    fn source_file(&mut self, index: usize, class: &mut Class) -> Decoded<()> {
        if let Some(mut at) = self.optional_entry(Section::Lines, index)? {
            class.source_file = self.optional_name(&mut at)?;
        }
        Ok(())
    }

    /// One body of a class, which is found by the sizes of those before it.
    pub fn body(&mut self, index: usize, place: usize) -> Decoded<Code> {
        let mut sizes = self.referenced(Section::BodySizes, index, &Cursor::default())?;
        let mut before = BodySizes::default();
        for _ in 0..place {
            before.code += sizes.unsigned::<u32>()?;
            before.positions += sizes.unsigned::<u32>()?;
            before.variables += sizes.unsigned::<u32>()?;
        }
        let at = self.referenced(Section::Code, index, &sizes)?;
        let mut code = self.code(&mut at.skip(before.code as usize)?)?;
        if let Some(mut at) = self.optional_entry(Section::Lines, index)? {
            // The name of the source file.
            at.option(Cursor::unsigned::<u32>)?;
            Self::positions(&mut at.skip(before.positions as usize)?, &mut code)?;
        }
        if let Some(at) = self.optional_entry(Section::Variables, index)? {
            code.variables = at.skip(before.variables as usize)?.list(|at| self.variable(at))?;
        }
        Ok(code)
    }

    /// Fills in the bodies of a class that has only been declared.
    fn all_code(&mut self, index: usize, class: &mut Class, declaration: &Cursor) -> Decoded<()> {
        if bodies(class).next().is_some() {
            let mut at = self.referenced(Section::Code, index, declaration)?;
            for code in bodies(class) {
                *code = self.code(&mut at)?;
            }
            at.finish()?;
        }
        if let Some(mut at) = self.optional_entry(Section::Lines, index)? {
            class.source_file = self.optional_name(&mut at)?;
            for code in bodies(class) {
                Self::positions(&mut at, code)?;
            }
            at.finish()?;
        }
        if let Some(mut at) = self.optional_entry(Section::Variables, index)? {
            for code in bodies(class) {
                code.variables = at.list(|at| self.variable(at))?;
            }
            at.finish()?;
        }
        Ok(())
    }

    fn details(&mut self, index: usize, class: &mut Class) -> Decoded<()> {
        if let Some(mut at) = self.optional_entry(Section::Annotations, index)? {
            self.member_annotations(&mut at, class)?;
            at.finish()?;
        }
        if let Some(mut at) = self.optional_entry(Section::Signatures, index)? {
            self.signatures(&mut at, class)?;
            at.finish()?;
        }
        Ok(())
    }

    pub fn entry_point(&mut self) -> Decoded<Option<EntryPoint>> {
        let Some(mut at) = self.optional_entry(Section::Entry, 0)? else { return Ok(None) };
        let class = self.name(&mut at)?;
        let method = self.name(&mut at)?;
        at.finish()?;
        Ok(Some(EntryPoint { class, method }))
    }

    /// `None` if the entry is absent or empty, or its section is skipped.
    fn optional_entry(&self, section: Section, index: usize) -> Decoded<Option<Cursor<'b>>> {
        let entry = self.table(section).entry(index)?;
        Ok(entry.filter(|entry| !entry.is_empty() && !self.skipped.contains(&section)))
    }

    fn declaration(&mut self, at: &mut Cursor, store: Option<&CodeStore>) -> Decoded<Class> {
        let name = self.name(at)?;
        let flags = at.flags()?;
        let superclass = self.optional_name(at)?;
        let mut class = Class::new(name, superclass);
        class.flags = flags;
        class.interfaces = self.names(at)?;
        class.nesting = at.option(|at| self.nesting(at))?;
        class.permitted_subclasses = self.names(at)?;
        class.record_components = at.list(|at| self.record_component(at))?;
        class.fields = at.limited_list(limits::MEMBERS, "fields", |at| self.field(at))?;
        let mut body_count = 0;
        let mut next_body = || {
            body_count += 1;
            match store {
                Some(store) => LazyCode::stored(store.clone(), body_count - 1),
                None => Code::default().into(),
            }
        };
        class.methods = at.limited_list(limits::MEMBERS, "methods", |at| self.method(at, &mut next_body))?;
        Ok(class)
    }

    fn nesting(&mut self, at: &mut Cursor) -> Decoded<Nesting> {
        let outer = self.name(at)?;
        let simple_name = self.optional_name(at)?;
        let is_member = at.boolean()?;
        Ok(Nesting { outer, simple_name, is_member })
    }

    fn record_component(&mut self, at: &mut Cursor) -> Decoded<RecordComponent> {
        let name = self.name(at)?;
        let ty = self.ty(at)?;
        Ok(RecordComponent { name, ty })
    }

    fn field(&mut self, at: &mut Cursor) -> Decoded<Field> {
        let name = self.name(at)?;
        let flags = at.flags()?;
        let ty = self.ty(at)?;
        let constant = at.option(|at| self.constant(at))?;
        Ok(Field { constant, ..Field::new(name, flags, ty) })
    }

    /// A method that has code gets the next body, whose contents are read later.
    fn method(&mut self, at: &mut Cursor, next_body: impl FnOnce() -> LazyCode) -> Decoded<Method> {
        let name = self.name(at)?;
        let flags = at.flags()?;
        let parameters = self.parameters(at)?;
        let result = self.ty(at)?;
        let throws = self.names(at)?;
        let has_code = at.boolean()?;
        let code = has_code.then(next_body);
        Ok(Method { code, throws, ..Method::new(name, flags, parameters, result, None) })
    }

    fn signatures(&mut self, at: &mut Cursor, class: &mut Class) -> Decoded<()> {
        class.signature = self.optional_name(at)?;
        for field in &mut class.fields {
            field.signature = self.optional_name(at)?;
        }
        for method in &mut class.methods {
            method.signature = self.optional_name(at)?;
        }
        Ok(())
    }

    fn member_annotations(&mut self, at: &mut Cursor, class: &mut Class) -> Decoded<()> {
        class.annotations = self.annotations(at)?;
        for field in &mut class.fields {
            field.annotations = self.annotations(at)?;
        }
        for method in &mut class.methods {
            method.annotations = self.annotations(at)?;
            let lists = at.repeat(method.parameters.len(), |at| self.annotations(at))?;
            if lists.iter().any(|list| !list.is_empty()) {
                method.parameter_annotations = lists;
            }
        }
        Ok(())
    }

    pub(super) fn annotations(&mut self, at: &mut Cursor) -> Decoded<Vec<Annotation>> {
        at.list(|at| self.annotation(at, 0))
    }

    fn annotation(&mut self, at: &mut Cursor, depth: usize) -> Decoded<Annotation> {
        let class = self.name(at)?;
        let elements = at.list(|at| {
            let name = self.name(at)?;
            let value = self.annotation_value(at, depth + 1)?;
            Ok((name, value))
        })?;
        Ok(Annotation { class, elements })
    }

    fn annotation_value(&mut self, at: &mut Cursor, depth: usize) -> Decoded<AnnotationValue> {
        let start = *at;
        start.within(depth, limits::ANNOTATION_DEPTH, "nested annotation values")?;
        Ok(match at.u8()? {
            value::CONSTANT => AnnotationValue::Constant(self.constant(at)?),
            value::ENUM => AnnotationValue::Enum { class: self.name(at)?, name: self.name(at)? },
            value::ANNOTATION => AnnotationValue::Annotation(self.annotation(at, depth)?),
            value::ARRAY => AnnotationValue::Array(at.list(|at| self.annotation_value(at, depth + 1))?),
            tag => return Err(start.fault(format!("unknown kind of annotation value {tag}"))),
        })
    }
}

fn bodies(class: &mut Class) -> impl Iterator<Item = &mut Code> {
    class.methods.iter_mut().filter_map(|method| method.code.as_deref_mut())
}
