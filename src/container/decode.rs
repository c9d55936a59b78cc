//! Reading declarations and the optional sections about them.

use super::layout::{Section, value};
use super::pool::Decoder;
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{Annotation, AnnotationValue, Class, Code, Field, Method, Nesting, RecordComponent};

impl Decoder<'_, '_> {
    /// The class whose number was read just before `user`.
    pub fn class(&mut self, index: usize, user: &Cursor) -> Decoded<Class> {
        let mut declaration = self.referenced(Section::Declarations, index, user)?;
        let mut class = self.declaration(&mut declaration)?;
        declaration.finish()?;
        self.details(index, &mut class, &declaration).map_err(|fault| fault.within(format!("class {}", class.name)))?;
        Ok(class)
    }

    fn details(&mut self, index: usize, class: &mut Class, declaration: &Cursor) -> Decoded<()> {
        if bodies(class).next().is_some() {
            let mut at = self.referenced(Section::Code, index, declaration)?;
            for code in bodies(class) {
                *code = self.code(&mut at)?;
            }
            at.finish()?;
        }
        self.optional(Section::Lines, index, |this, at| {
            class.source_file = this.optional_name(at)?;
            bodies(class).try_for_each(|code| Self::positions(at, code))
        })?;
        self.optional(Section::Variables, index, |this, at| {
            bodies(class).try_for_each(|code| this.variables(at, code))
        })?;
        self.optional(Section::Annotations, index, |this, at| this.member_annotations(at, class))?;
        self.optional(Section::Signatures, index, |this, at| {
            let fields = class.fields.iter_mut().map(|field| &mut field.signature);
            let methods = class.methods.iter_mut().map(|method| &mut method.signature);
            let mut all = [&mut class.signature].into_iter().chain(fields).chain(methods);
            all.try_for_each(|signature| this.optional_name(at).map(|read| *signature = read))
        })
    }

    /// Reads the whole of an entry, unless it is absent or empty.
    pub fn optional(
        &mut self,
        section: Section,
        index: usize,
        read: impl FnOnce(&mut Self, &mut Cursor) -> Decoded<()>,
    ) -> Decoded<()> {
        match self.table(section).entry(index).transpose()? {
            Some(mut at) if !at.is_empty() && !self.skipped.contains(&section) => {
                read(self, &mut at).and_then(|()| at.finish())
            }
            _ => Ok(()),
        }
    }

    fn declaration(&mut self, at: &mut Cursor) -> Decoded<Class> {
        let (name, flags, superclass) = (self.name(at)?, at.flags()?, self.optional_name(at)?);
        Ok(Class {
            flags,
            interfaces: self.names(at)?,
            nesting: at.option(|at| {
                Ok(Nesting { outer: self.name(at)?, simple_name: self.optional_name(at)?, is_member: at.boolean()? })
            })?,
            permitted_subclasses: self.names(at)?,
            record_components: at.list(|at| Ok(RecordComponent { name: self.name(at)?, ty: self.ty(at)? }))?,
            fields: at.limited_list(limits::MEMBERS, "fields", |at| {
                let field = Field::new(self.name(at)?, at.flags()?, self.ty(at)?);
                Ok(Field { constant: at.option(|at| self.constant(at))?, ..field })
            })?,
            methods: at.limited_list(limits::MEMBERS, "methods", |at| {
                let method = Method::new(self.name(at)?, at.flags()?, self.parameters(at)?, self.ty(at)?, None);
                Ok(Method { throws: self.names(at)?, code: at.boolean()?.then(Code::default), ..method })
            })?,
            ..Class::new(name, superclass)
        })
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
        Ok(Annotation { class, elements: at.list(|at| Ok((self.name(at)?, self.annotation_value(at, depth + 1)?)))? })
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
    class.methods.iter_mut().filter_map(|method| method.code.as_mut())
}
