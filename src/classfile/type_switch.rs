//! A `switch` with patterns: finds the first label, from a given one on, that a value matches.

use super::class::Translation;
use super::emit::{Emitter, class_type, wrapper};
use super::pool::{CallSite, Loadable};
use crate::program::{BinOp, Constant, Instruction as I, Pc, Type, names};

enum Label {
    Instance(Type),
    String(Constant),
    Integer(i32),
    /// An enum and the name of its constant.
    Enum(Type, Constant),
}

impl Translation<'_> {
    /// Leaves the label's index, the number of labels if none matches, or -1 for `null`.
    pub fn type_switch(
        &mut self,
        site: &CallSite,
        labels: &[Loadable],
        is_enum: bool,
        out: &mut Emitter,
    ) -> Option<()> {
        let [subject, Type::INT] = *site.ty.parameters else { return None };
        if site.ty.result != Type::INT {
            return None;
        }
        if !subject.is_reference() {
            return self.primitive_switch(site, subject, labels, out);
        }
        let label = |label: &Loadable| match label {
            Loadable::Constant(Constant::Class(ty)) => Some(Label::Instance(*ty)),
            Loadable::Constant(Constant::Int(value)) => Some(Label::Integer(*value)),
            Loadable::Constant(name @ Constant::String(_)) if is_enum => Some(Label::Enum(subject, name.clone())),
            Loadable::Constant(text @ Constant::String(_)) => Some(Label::String(text.clone())),
            described => self.described_enum_constant(described, site),
        };
        let labels: Vec<_> = labels.iter().map(label).collect::<Option<_>>()?;

        let operands = out.spill(2);
        let value = &operands[0];
        let first = &operands[1];
        let mut next = out.label();
        let end = out.label();
        out.emit([value.clone(), I::Push(Constant::Null), I::BinOp(BinOp::Eq), I::IfFalse(next)]);
        out.emit([I::Push(Constant::Int(-1)), I::Goto(end)]);
        let count = labels.len() as i32;
        for (label, index) in labels.into_iter().zip((0..).map(Constant::Int)) {
            out.bind(next);
            next = out.label();
            out.emit([first.clone(), I::Push(index.clone()), I::BinOp(BinOp::LessOrEqual), I::IfFalse(next)]);
            test(label, value, next, out);
            out.emit([I::Push(index), I::Goto(end)]);
        }
        out.bind(next);
        out.push_int(count);
        out.bind(end);
        Some(())
    }

    /// `javac` switches on a record's primitive component too. Every label is then the component's own type, so the
    /// first that is tried matches.
    fn primitive_switch(
        &mut self,
        site: &CallSite,
        subject: Type,
        labels: &[Loadable],
        out: &mut Emitter,
    ) -> Option<()> {
        if !labels.iter().all(|label| self.primitive_class(label, site) == Some(subject)) {
            return None;
        }
        let operands = out.spill(2);
        let first = &operands[1];
        out.emit([first.clone()]);
        Some(())
    }

    /// `int.class` and the like are dynamic constants, whose name is the type's descriptor.
    fn primitive_class(&mut self, label: &Loadable, site: &CallSite) -> Option<Type> {
        let Loadable::Dynamic { bootstrap, name, .. } = *label else { return None };
        let (method, _) = self.bootstrap(bootstrap, site.index).ok()?;
        if method != "java.lang.invoke.ConstantBootstraps.primitiveClass" {
            return None;
        }
        self.pool.field_type(name).ok()
    }

    /// `javac` names an enum constant by the dynamic constant `EnumDesc.of(ClassDesc.of(class), name)`.
    fn described_enum_constant(&mut self, label: &Loadable, site: &CallSite) -> Option<Label> {
        let mut arguments_of = |constant: &Loadable, class: &str| match *constant {
            Loadable::Dynamic { bootstrap, ty, .. } if ty == class_type(class) => {
                let (method, arguments) = self.bootstrap(bootstrap, site.index).ok()?;
                (method == "java.lang.invoke.ConstantBootstraps.invoke" && arguments.len() <= 3).then_some(arguments)
            }
            _ => None,
        };
        let [_, class, Loadable::Constant(name)] = &arguments_of(label, "java.lang.Enum$EnumDesc")?[..] else {
            return None;
        };
        match &arguments_of(class, "java.lang.constant.ClassDesc")?[..] {
            [_, Loadable::Constant(Constant::String(class))] => {
                Some(Label::Enum(class_type(&String::from_utf16(class).ok()?), name.clone()))
            }
            _ => None,
        }
    }
}

/// Jumps to `mismatch` unless the value, which is not null, matches.
fn test(label: Label, value: &I, mismatch: Pc, out: &mut Emitter) {
    let string = Type::class(names::string());
    let cast =
        |ty, otherwise| [value.clone(), I::Instanceof(ty), I::IfFalse(otherwise), value.clone(), I::Checkcast(ty)];
    match label {
        Label::Instance(ty) => out.emit([value.clone(), I::Instanceof(ty)]),
        Label::String(text) => {
            out.emit([I::Push(text), value.clone()]);
            out.call_virtual(string, "equals", &[Type::object()], Type::BOOLEAN);
        }
        Label::Enum(ty, name) => {
            out.emit(cast(ty, mismatch));
            out.call_virtual(class_type("java.lang.Enum"), "name", &[], string);
            out.emit([I::Push(name)]);
            out.call_virtual(string, "equals", &[Type::object()], Type::BOOLEAN);
        }
        Label::Integer(expected) => {
            let number = class_type("java.lang.Number");
            let character = wrapper(Type::CHAR);
            let is_no_number = out.label();
            let compare = out.label();
            out.emit(cast(number, is_no_number));
            out.call_virtual(number, "intValue", &[], Type::INT);
            out.emit([I::Goto(compare)]);
            out.bind(is_no_number);
            out.emit(cast(character, mismatch));
            out.call_virtual(character, "charValue", &[], Type::CHAR);
            out.bind(compare);
            out.emit([I::Push(Constant::Int(expected)), I::BinOp(BinOp::Eq)]);
        }
    }
    out.emit([I::IfFalse(mismatch)]);
}
