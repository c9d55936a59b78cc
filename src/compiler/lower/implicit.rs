//! The methods that Java declares for enums and records.

use super::Lowerer;
use super::build::{class_type, field_ref, method_ref};
use super::frame::{Frame, Key};
use crate::compiler::core_tree::Expr;
use crate::compiler::model::{Class, Field, ImplicitMethod, Method, Type};
use crate::compiler::syntax::ast::Primitive;
use crate::program::{self, BinOp, Constant, FieldRef, Instruction, Symbol};

/// The array of an enum's constants.
pub fn values_field(class: &Class) -> FieldRef {
    FieldRef { class: class.symbol, name: Symbol::new("$VALUES"), ty: None }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn initialize_values(&mut self) -> Expr {
        let constants = self
            .enum_constants(self.class)
            .map(|constant| self.apply(Instruction::Getstatic(field_ref(constant)), []))
            .collect();
        let array = self.array(self.class.raw(), constants);
        self.apply(Instruction::Putstatic(values_field(self.class)), [array])
    }

    pub(super) fn implicit_method(&mut self, method: &'a Method<'a>, implicit: ImplicitMethod) -> program::Method {
        let signature = *self.signature(method);
        let (frame, body) = self.in_frame(Frame::new(method.name, signature.result), |this| {
            let object = if method.is_static() { this.unit() } else { this.parameter(Key::This) };
            let argument =
                signature.parameters.first().map(|&ty| this.unnamed_parameter(ty)).unwrap_or_else(|| this.unit());
            match implicit {
                ImplicitMethod::Constructor => unreachable!("the checker gives a constructor its body"),
                ImplicitMethod::Values => this.values(signature.result),
                ImplicitMethod::ValueOf => this.value_of(argument),
                ImplicitMethod::Accessor => this.sequence(
                    this.components()
                        .filter(|field| field.name == method.name)
                        .map(|field| this.component(&object, field))
                        .collect::<Vec<_>>(),
                ),
                ImplicitMethod::ToString => this.record_text(&object),
                ImplicitMethod::HashCode => this.record_hash(&object),
                ImplicitMethod::Equals => this.record_equality(&object, argument),
            }
        });
        self.with_code(self.class.symbol, self.header(method), frame.into_body(body), method.span())
    }

    fn values(&self, array: Type<'a>) -> Expr {
        let clone = method_ref(program::Type::object(), "clone", &[], program::Type::object());
        let constants = self.apply(Instruction::Getstatic(values_field(self.class)), []);
        self.cast(self.apply(Instruction::InvokeVirtual(clone), [constants]), self.object(), array)
    }

    fn value_of(&self, name: Expr) -> Expr {
        let any_enum = class_type("java.lang.Enum");
        let value_of =
            method_ref(any_enum, "valueOf", &[class_type("java.lang.Class"), self.erased(self.string())], any_enum);
        let class = self.literal(Constant::Class(self.erased(self.class.raw())));
        self.cast(self.apply(Instruction::InvokeStatic(value_of), [class, name]), self.object(), self.class.raw())
    }

    fn component(&self, record: &Expr, field: &'a Field<'a>) -> Expr {
        self.apply(Instruction::Getfield(field_ref(field)), [record.clone()])
    }

    /// Calls a static method of the type's box, or of `Objects`, whose parameters all have that type.
    fn utility(&self, ty: Type<'a>, name: &str, arguments: Vec<Expr>, result: program::Type) -> Expr {
        let (class, parameter) = ty.primitive().map_or(("java.util.Objects", program::Type::object()), |primitive| {
            (primitive.box_name(), primitive.erased())
        });
        self.apply(
            Instruction::InvokeStatic(method_ref(class_type(class), name, &vec![parameter; arguments.len()], result)),
            arguments,
        )
    }

    fn record_text(&mut self, record: &Expr) -> Expr {
        let text = |text: &str| (self.literal(Constant::string(text)), self.string());
        let (mut parts, mut pending) = (Vec::new(), format!("{}[", self.class.simple_name));
        for (index, field) in self.components().enumerate() {
            parts.push(text(&format!(
                "{}{}{}=",
                std::mem::take(&mut pending),
                if index == 0 { "" } else { ", " },
                field.name
            )));
            parts.push((self.component(record, field), self.text_type(self.field_type(field))));
        }
        parts.push(text(&format!("{pending}]")));
        self.concatenate(parts)
    }

    fn record_hash(&self, record: &Expr) -> Expr {
        let hashes = self.components().map(|field| {
            self.utility(self.field_type(field), "hashCode", vec![self.component(record, field)], program::Type::INT)
        });
        hashes
            .reduce(|hash, next| self.binary(BinOp::Add, self.binary(BinOp::Mult, hash, self.int(31)), next))
            .unwrap_or_else(|| self.int(0))
    }

    fn record_equality(&mut self, record: &Expr, argument: Expr) -> Expr {
        let ty = self.class.raw();
        let components = self.with_temporary(ty, self.cast(argument.clone(), self.object(), ty), |this, other| {
            let tests = this.components().map(|field| {
                let (ty, own, theirs) =
                    (this.field_type(field), this.component(record, field), this.component(&this.load(other), field));
                match ty.primitive() {
                    Some(Primitive::Float | Primitive::Double) => this.binary(
                        BinOp::Eq,
                        this.utility(ty, "compare", vec![own, theirs], program::Type::INT),
                        this.int(0),
                    ),
                    Some(_) => this.binary(BinOp::Eq, own, theirs),
                    None => this.utility(ty, "equals", vec![own, theirs], program::Type::BOOLEAN),
                }
            });
            tests.reduce(|all, next| this.and(all, next)).unwrap_or_else(|| this.boolean(true))
        });
        self.and(self.apply(Instruction::Instanceof(self.erased(ty)), [argument]), components)
    }
}
