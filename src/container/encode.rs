//! Writing declarations and the optional sections about them.

use super::encoder::Encoder;
use super::envelope;
use super::layout::{BodySizes, Section, value};
use crate::program::{Annotation, AnnotationValue, Class, Code, Features, Program};

/// The container of the program's inputs and entry point. The same program gives the same bytes.
pub fn write(program: &Program) -> Vec<u8> {
    encode(program, false)
}

/// As [`write`], with the sizes that let a reader decode one method at a time.
pub fn write_for_lazy_reading(program: &Program) -> Vec<u8> {
    encode(program, true)
}

fn encode(program: &Program, has_sizes: bool) -> Vec<u8> {
    let classes = program.inputs();
    let features: Features = classes.iter().map(Features::of_class).collect();
    let mut encoder = Encoder::default();
    encoder.feature_names(features);
    // Class names lead the pool in sorted order, so that a look-up touches few pages of the file.
    encoder.directory(classes);
    if let Some(entry) = program.entry {
        encoder.entry(Section::Entry, |this| {
            this.name(entry.class);
            this.name(entry.method);
        });
    }
    for class in classes {
        encoder.entry(Section::Declarations, |this| this.declaration(class));
        let mut sizes = vec![BodySizes::default(); bodies(class).count()];
        encoder.entry(Section::Code, |this| this.all_code(class, &mut sizes));
        encoder.entry(Section::Lines, |this| this.all_positions(class, &mut sizes));
        encoder.entry(Section::Variables, |this| this.all_variables(class, &mut sizes));
        encoder.entry(Section::Annotations, |this| this.member_annotations(class));
        encoder.entry(Section::Signatures, |this| this.signatures(class));
        if has_sizes {
            encoder.entry(Section::BodySizes, |this| this.body_sizes(&sizes));
        }
    }
    envelope::write(features, &encoder.sections)
}

fn bodies(class: &Class) -> impl Iterator<Item = &Code> {
    class.methods.iter().filter_map(|method| method.code.as_deref())
}

impl Encoder {
    /// The names let an older reader say which feature it lacks.
    fn feature_names(&mut self, used: Features) {
        for (name, feature) in Features::all().iter_names() {
            let name = if used.contains(feature) { name.to_ascii_lowercase() } else { String::new() };
            self.sections[Section::FeatureNames as usize].push(name.as_bytes());
        }
    }

    fn directory(&mut self, classes: &[Class]) {
        let mut directory: Vec<_> = classes.iter().zip(0u32..).map(|(class, index)| (class.name, index)).collect();
        directory.sort_by_cached_key(|&(name, index)| (name.as_str(), index));
        for (name, index) in directory {
            self.entry(Section::Directory, |this| {
                this.name(name);
                this.unsigned(index);
            });
        }
    }

    fn declaration(&mut self, class: &Class) {
        self.name(class.name);
        self.unsigned(class.flags.bits());
        self.option(class.superclass, Self::name);
        self.names(&class.interfaces);
        self.option(class.nesting, |this, nesting| {
            this.name(nesting.outer);
            this.option(nesting.simple_name, Self::name);
            this.byte(nesting.is_member.into());
        });
        self.names(&class.permitted_subclasses);
        self.list(&class.record_components, |this, component| {
            this.name(component.name);
            this.ty(component.ty);
        });
        self.list(&class.fields, |this, field| {
            this.name(field.name);
            this.unsigned(field.flags.bits());
            this.ty(field.ty);
            this.option(field.constant.as_ref(), Self::constant);
        });
        self.list(&class.methods, |this, method| {
            this.name(method.name);
            this.unsigned(method.flags.bits());
            this.method_type(&method.parameters, method.result);
            this.names(&method.throws);
            this.byte(method.code.is_some().into());
        });
    }

    fn all_code(&mut self, class: &Class, sizes: &mut [BodySizes]) {
        for (code, size) in bodies(class).zip(sizes) {
            size.code = self.measured(|this| this.code(code));
        }
    }

    fn all_positions(&mut self, class: &Class, sizes: &mut [BodySizes]) {
        self.option(class.source_file, Self::name);
        for (code, size) in bodies(class).zip(sizes) {
            size.positions = self.measured(|this| this.positions(code));
        }
    }

    fn all_variables(&mut self, class: &Class, sizes: &mut [BodySizes]) {
        if bodies(class).all(|code| code.variables.is_empty()) {
            return;
        }
        for (code, size) in bodies(class).zip(sizes) {
            size.variables = self.measured(|this| this.list(&code.variables, Self::variable));
        }
    }

    fn body_sizes(&mut self, sizes: &[BodySizes]) {
        for size in sizes {
            self.unsigned(size.code);
            self.unsigned(size.positions);
            self.unsigned(size.variables);
        }
    }

    fn signatures(&mut self, class: &Class) {
        let mut signatures = vec![class.signature];
        signatures.extend(class.fields.iter().map(|field| field.signature));
        signatures.extend(class.methods.iter().map(|method| method.signature));
        if signatures.iter().all(Option::is_none) {
            return;
        }
        for signature in signatures {
            self.option(signature, Self::name);
        }
    }

    fn member_annotations(&mut self, class: &Class) {
        let mut lists = vec![class.annotations.as_slice()];
        lists.extend(class.fields.iter().map(|field| field.annotations.as_slice()));
        for method in &class.methods {
            lists.push(&method.annotations);
            lists.extend((0..method.parameters.len()).map(|index| method.annotations_of_parameter(index)));
        }
        if lists.iter().all(|list| list.is_empty()) {
            return;
        }
        for list in lists {
            self.list(list, Self::annotation);
        }
    }

    pub(super) fn annotation(&mut self, annotation: &Annotation) {
        self.name(annotation.class);
        self.list(&annotation.elements, |this, (name, value)| {
            this.name(*name);
            this.annotation_value(value);
        });
    }

    fn annotation_value(&mut self, element: &AnnotationValue) {
        match element {
            AnnotationValue::Constant(constant) => {
                self.byte(value::CONSTANT);
                self.constant(constant);
            }
            AnnotationValue::Enum { class, name } => {
                self.byte(value::ENUM);
                self.name(*class);
                self.name(*name);
            }
            AnnotationValue::Annotation(annotation) => {
                self.byte(value::ANNOTATION);
                self.annotation(annotation);
            }
            AnnotationValue::Array(values) => {
                self.byte(value::ARRAY);
                self.list(values, Self::annotation_value);
            }
        }
    }
}
