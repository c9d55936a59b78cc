//! Writing declarations and the optional sections about them.

use super::envelope;
use super::layout::{Section, value};
use super::pool::Encoder;
use crate::program::{Annotation, AnnotationValue, Class, Features, Program};

/// The container of the program's inputs and entry point. The same program gives the same bytes.
pub fn write(program: &Program) -> Vec<u8> {
    let classes = program.inputs();
    let features: Features = classes.iter().map(Features::of_class).collect();
    let mut encoder = Encoder::default();
    for (name, feature) in Features::all().iter_names() {
        let name = if features.contains(feature) { name.to_ascii_lowercase() } else { String::new() };
        encoder.sections[Section::FeatureNames as usize].push(name.as_bytes());
    }
    // Class names lead the pool in sorted order, so that a look-up touches few pages of the file.
    let mut directory: Vec<_> = classes.iter().zip(0u32..).map(|(class, index)| (class.name, index)).collect();
    directory.sort_by_cached_key(|&(name, index)| (name.as_str(), index));
    for (name, index) in directory {
        encoder.entry(Section::Directory, |encoder| {
            encoder.name(name);
            encoder.unsigned(index);
        });
    }
    if let Some(entry) = program.entry {
        encoder.entry(Section::Entry, |encoder| [entry.class, entry.method].into_iter().for_each(|n| encoder.name(n)));
    }
    for class in classes {
        let bodies = || class.methods.iter().filter_map(|method| method.code.as_ref());
        encoder.entry(Section::Declarations, |encoder| encoder.declaration(class));
        encoder.entry(Section::Code, |encoder| bodies().for_each(|code| encoder.code(code)));
        encoder.entry(Section::Lines, |encoder| {
            encoder.option(class.source_file, Encoder::name);
            bodies().for_each(|code| encoder.positions(code));
        });
        encoder.entry(Section::Variables, |encoder| {
            if bodies().any(|code| !code.variables.is_empty()) {
                bodies().for_each(|code| encoder.variables(code));
            }
        });
        encoder.entry(Section::Annotations, |encoder| encoder.member_annotations(class));
        encoder.entry(Section::Signatures, |encoder| encoder.signatures(class));
    }
    envelope::write(features, &encoder.sections)
}

impl Encoder {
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

    fn signatures(&mut self, class: &Class) {
        let fields = class.fields.iter().map(|field| field.signature);
        let all = [class.signature].into_iter().chain(fields).chain(class.methods.iter().map(|m| m.signature));
        if all.clone().any(|signature| signature.is_some()) {
            all.for_each(|signature| self.option(signature, Self::name));
        }
    }

    fn member_annotations(&mut self, class: &Class) {
        const NONE: &Vec<Annotation> = &Vec::new();
        let methods = class.methods.iter().flat_map(|method| {
            let of_parameter = |index| method.parameter_annotations.get(index).unwrap_or(NONE);
            [&method.annotations].into_iter().chain((0..method.parameters.len()).map(of_parameter))
        });
        let fields = class.fields.iter().map(|field| &field.annotations);
        let all = [&class.annotations].into_iter().chain(fields).chain(methods);
        if all.clone().any(|annotations| !annotations.is_empty()) {
            all.for_each(|annotations| self.list(annotations, Self::annotation));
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
