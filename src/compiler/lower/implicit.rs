//! The methods that Java declares for enums and records (JLS 8.9.3, 8.10.3).

use super::Lowerer;
use super::build::{class_type, field_ref};
use super::conversions::TextPart;
use super::hidden::Capturable;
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
        let read = |constant| self.apply(Instruction::Getstatic(field_ref(constant)), []);
        let constants = self.enum_constants(self.class).map(read).collect();
        let array = self.array(self.class.raw(), constants);
        self.apply(Instruction::Putstatic(values_field(self.class)), [array])
    }

    pub(super) fn implicit_method(&mut self, method: &'a Method<'a>, kind: ImplicitMethod) -> program::Method {
        let result = self.signature(method).result;
        let body = self.method_body(method.name, result, |this| match kind {
            ImplicitMethod::Constructor => unreachable!("the checker gives a constructor its body"),
            ImplicitMethod::Values => this.enum_values(result),
            ImplicitMethod::ValueOf => this.enum_value_of(),
            ImplicitMethod::Accessor => this.record_accessor(method.name),
            ImplicitMethod::ToString => this.record_to_string(),
            ImplicitMethod::HashCode => this.record_hash_code(),
            ImplicitMethod::Equals => this.record_equals(),
        });
        self.with_code(self.class.symbol, self.header(method), body, method.span())
    }

    /// `(E[]) $VALUES.clone()`.
    fn enum_values(&self, array: Type<'a>) -> Expr {
        let constants = self.apply(Instruction::Getstatic(values_field(self.class)), []);
        let copy = self.invoke_virtual(program::Type::object(), "clone", &[], program::Type::object(), [constants]);
        self.cast(copy, self.object(), array)
    }

    /// `(E) Enum.valueOf(E.class, name)`.
    fn enum_value_of(&mut self) -> Expr {
        let string = self.erased(self.string());
        let name = self.unnamed_parameter(string);
        let any_enum = class_type("java.lang.Enum");
        let parameters = [class_type("java.lang.Class"), string];
        let constant = self.invoke_static(any_enum, "valueOf", &parameters, any_enum, [self.own_class_literal(), name]);
        self.cast(constant, self.object(), self.class.raw())
    }

    fn component(&self, record: &Expr, field: &'a Field<'a>) -> Expr {
        self.apply(Instruction::Getfield(field_ref(field)), [record.clone()])
    }

    /// Calls a static method of the type's box, or of `Objects`, whose parameters all have that type.
    fn utility(&self, ty: Type<'a>, name: &str, arguments: Vec<Expr>, result: program::Type) -> Expr {
        let owner = class_type(ty.primitive().map_or("java.util.Objects", Primitive::box_name));
        let parameter = ty.primitive().map_or(program::Type::object(), Primitive::erased);
        self.invoke_static(owner, name, &vec![parameter; arguments.len()], result, arguments)
    }

    fn record_accessor(&mut self, name: &str) -> Expr {
        let record = self.parameter(Capturable::This);
        let field = self.components().find(|field| field.name == name).expect("an accessor has its component");
        self.component(&record, field)
    }

    /// `"Point[x=" + x + ", y=" + y + "]"`.
    fn record_to_string(&mut self) -> Expr {
        let record = self.parameter(Capturable::This);
        let literal = |text: String| TextPart { value: self.literal(Constant::string(&text)), ty: self.string() };
        let name = self.class.simple_name;
        let mut parts = Vec::new();
        for field in self.components() {
            let label = if parts.is_empty() { format!("{name}[{}=", field.name) } else { format!(", {}=", field.name) };
            parts.push(literal(label));
            parts.push(TextPart { value: self.component(&record, field), ty: self.text_type(self.field_type(field)) });
        }
        let closing = if parts.is_empty() { format!("{name}[]") } else { "]".to_owned() };
        parts.push(literal(closing));
        self.concatenate(parts)
    }

    /// `hash(x) * 31 + hash(y)`.
    fn record_hash_code(&mut self) -> Expr {
        let record = self.parameter(Capturable::This);
        let hash_of = |field| {
            let value = self.component(&record, field);
            self.utility(self.field_type(field), "hashCode", vec![value], program::Type::INT)
        };
        let combine = |hash, next| self.binary(BinOp::Add, self.binary(BinOp::Mult, hash, self.int(31)), next);
        self.components().map(hash_of).reduce(combine).unwrap_or_else(|| self.int(0))
    }

    /// `object instanceof Point other && x == other.x && y == other.y`.
    fn record_equals(&mut self) -> Expr {
        let record = self.parameter(Capturable::This);
        let object = self.unnamed_parameter(program::Type::object());
        let ty = self.class.raw();
        let as_record = self.cast(object.clone(), self.object(), ty);
        let all_equal = self.with_temporary(ty, as_record, |this, other| {
            let tests = this.components().map(|field| this.components_equal(field, &record, &this.load(other)));
            tests.reduce(|all, next| this.and(all, next)).unwrap_or_else(|| this.boolean(true))
        });
        let is_record = self.apply(Instruction::Instanceof(self.erased(ty)), [object]);
        self.and(is_record, all_equal)
    }

    fn components_equal(&self, field: &'a Field<'a>, record: &Expr, other: &Expr) -> Expr {
        let ty = self.field_type(field);
        let own = self.component(record, field);
        let theirs = self.component(other, field);
        match ty.primitive() {
            // Unlike `==`, this makes NaN equal to itself.
            Some(Primitive::Float | Primitive::Double) => {
                let order = self.utility(ty, "compare", vec![own, theirs], program::Type::INT);
                self.binary(BinOp::Eq, order, self.int(0))
            }
            Some(_) => self.binary(BinOp::Eq, own, theirs),
            None => self.utility(ty, "equals", vec![own, theirs], program::Type::BOOLEAN),
        }
    }
}
