//! The conversions that the checked tree leaves implicit (JLS 5): numeric, boxing, string, and the casts of erasure.
//!
//! A value has two types here. Java knows the result of `list.get(0)` as a `String`, while the verifier knows it only
//! as an `Object`. A cast goes in where the verifier's type is not enough for the use that is made of the value.

use super::Lowerer;
use super::build::class_type;
use crate::compiler::core_tree::Expr;
use crate::compiler::model::Type;
use crate::compiler::syntax::ast::Primitive;
use crate::program::{self, Instruction, Symbol};

const STRING_BUILDER: &str = "java.lang.StringBuilder";

/// Longer chains of `append` calls are cut into statements, so that the tree stays shallow.
const LONGEST_APPEND_CHAIN: usize = 32;

/// An operand of string concatenation.
pub struct TextPart<'a> {
    pub value: Expr,
    /// A primitive type, `String` or `Object`.
    pub ty: Type<'a>,
}

impl<'a> Lowerer<'a, '_> {
    /// Converts a value to `wanted`. The verifier knows it as `actual`, while Java knows it as `declared`.
    pub(super) fn convert(&self, value: Expr, actual: Type<'a>, declared: Type<'a>, wanted: Type<'a>) -> Expr {
        match (actual.primitive(), wanted.primitive()) {
            (Some(from), Some(to)) => self.convert_number(value, from, to),
            (Some(from), None) => {
                let boxed = self.unboxed(wanted).unwrap_or(from);
                let box_type = class_type(boxed.box_name());
                let number = self.convert_number(value, from, boxed);
                self.invoke_static(box_type, "valueOf", &[boxed.erased()], box_type, [number])
            }
            (None, Some(to)) => {
                let boxed = self.unboxed(declared).unwrap_or(to);
                let object = self.cast(value, actual, self.boxed(Type::Primitive(boxed)));
                let getter = format!("{}Value", boxed.keyword());
                let number = self.invoke_virtual(class_type(boxed.box_name()), &getter, &[], boxed.erased(), [object]);
                self.convert_number(number, boxed, to)
            }
            (None, None) => self.cast(value, actual, wanted),
        }
    }

    fn convert_number(&self, value: Expr, from: Primitive, to: Primitive) -> Expr {
        let is_free = from.widens_to(to) && from.erased().on_stack() == to.erased().on_stack();
        if is_free { value } else { self.apply(Instruction::Convert(to.erased()), [value]) }
    }

    /// A checked cast, unless the erasure of `actual` already lies below that of `wanted`.
    pub(super) fn cast(&self, value: Expr, actual: Type<'a>, wanted: Type<'a>) -> Expr {
        let wanted = self.erasure(wanted);
        if self.is_subtype(self.erasure(actual), wanted) {
            return value;
        }
        self.apply(Instruction::Checkcast(self.erased(wanted)), [value])
    }

    /// The type as which a value of type `ty` is appended to a string.
    pub(super) fn text_type(&self, ty: Type<'a>) -> Type<'a> {
        let erased = self.erasure(ty);
        if ty.is_primitive() || erased == self.string() { erased } else { self.object() }
    }

    /// `new StringBuilder().append(a).append(b).toString()`.
    pub(super) fn concatenate(&mut self, parts: Vec<TextPart<'a>>) -> Expr {
        let mut builder = self.construct(Symbol::new(STRING_BUILDER), &[], []);
        if parts.len() <= LONGEST_APPEND_CHAIN {
            for part in parts {
                builder = self.append_text(builder, part);
            }
        } else {
            builder = self.with_temporary(self.named(STRING_BUILDER), builder, |this, builder| {
                let mut steps: Vec<Expr> =
                    parts.into_iter().map(|part| this.append_text(this.load(builder), part)).collect();
                steps.push(this.load(builder));
                this.sequence(steps)
            });
        }
        self.invoke_virtual(class_type(STRING_BUILDER), "toString", &[], self.erased(self.string()), [builder])
    }

    fn append_text(&self, builder: Expr, part: TextPart<'a>) -> Expr {
        let ty = self.erased(part.ty);
        // `StringBuilder` appends a `byte` or a `short` as an `int`.
        let parameter = if ty == program::Type::CHAR { ty } else { ty.on_stack() };
        let builder_type = class_type(STRING_BUILDER);
        self.invoke_virtual(builder_type, "append", &[parameter], builder_type, [builder, part.value])
    }
}
