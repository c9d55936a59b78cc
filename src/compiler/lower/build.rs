//! Constructors of core nodes, and the conversions between Java's types.

use std::sync::Arc;

use super::Lowerer;
use crate::compiler::core_tree::{Expr, Kind, VariableId};
use crate::compiler::model::{Field, Type};
use crate::compiler::syntax::ast::Primitive;
use crate::program::{self, BinOp, Constant, FieldRef, Instruction, MethodRef, Symbol, selector};

pub fn class_type(name: &str) -> program::Type {
    program::Type::class(Symbol::new(name))
}

pub fn method_ref(
    owner: program::Type,
    name: &str,
    parameters: &[program::Type],
    result: program::Type,
) -> Arc<MethodRef> {
    Arc::new(MethodRef { owner, name: selector(name, parameters), parameters: parameters.into(), result })
}

pub fn field_ref(field: &Field) -> FieldRef {
    FieldRef { class: field.owner.symbol, name: Symbol::new(field.name), ty: None }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn node(&self, kind: Kind) -> Expr {
        Expr { line: self.line, kind }
    }

    pub(super) fn literal(&self, constant: Constant) -> Expr {
        self.node(Kind::Value(constant))
    }

    pub(super) fn unit(&self) -> Expr {
        self.literal(Constant::Unit)
    }

    pub(super) fn int(&self, value: usize) -> Expr {
        self.literal(Constant::Int(value as i32))
    }

    pub(super) fn boolean(&self, value: bool) -> Expr {
        self.literal(Constant::Boolean(value))
    }

    pub(super) fn load(&self, variable: VariableId) -> Expr {
        self.node(Kind::Variable(variable))
    }

    pub(super) fn store(&self, variable: VariableId, value: Expr) -> Expr {
        self.node(Kind::Assign(variable, Box::new(value)))
    }

    pub(super) fn apply(&self, instruction: Instruction, operands: impl Into<Vec<Expr>>) -> Expr {
        self.node(Kind::Apply(instruction, operands.into()))
    }

    pub(super) fn binary(&self, op: BinOp, left: Expr, right: Expr) -> Expr {
        self.apply(Instruction::BinOp(op), [left, right])
    }

    pub(super) fn sequence(&self, parts: impl Into<Vec<Expr>>) -> Expr {
        let mut parts: Vec<Expr> = parts.into();
        let Some(last) = parts.pop() else { return self.unit() };
        parts.retain(|part| !part.is_unit());
        if parts.is_empty() {
            return last;
        }
        parts.push(last);
        self.node(Kind::Sequence(parts))
    }

    pub(super) fn block(&self, variables: Vec<VariableId>, body: Expr) -> Expr {
        if variables.is_empty() { body } else { self.node(Kind::Block(variables, Box::new(body))) }
    }

    pub(super) fn choice(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.node(Kind::If(Box::new(condition), Box::new(then), Box::new(otherwise)))
    }

    pub(super) fn when(&self, condition: Expr, then: Expr) -> Expr {
        self.choice(condition, then, self.unit())
    }

    pub(super) fn and(&self, left: Expr, right: Expr) -> Expr {
        self.choice(left, right, self.boolean(false))
    }

    pub(super) fn is_not_null(&self, variable: VariableId) -> Expr {
        self.binary(BinOp::NotEq, self.load(variable), self.literal(Constant::Null))
    }

    /// Evaluates `value` once, into a temporary that `body` may read.
    pub(super) fn with_temporary(
        &mut self,
        ty: Type<'a>,
        value: Expr,
        body: impl FnOnce(&mut Self, VariableId) -> Expr,
    ) -> Expr {
        let temporary = self.temporary(ty);
        let body = body(self, temporary);
        self.block(vec![temporary], self.sequence([self.store(temporary, value), body]))
    }

    /// `object`, or a `NullPointerException`.
    pub(super) fn non_null(&mut self, ty: Type<'a>, object: Expr) -> Expr {
        self.with_temporary(ty, object, |this, object| {
            let get_class = method_ref(program::Type::object(), "getClass", &[], class_type("java.lang.Class"));
            this.sequence([this.apply(Instruction::InvokeVirtual(get_class), [this.load(object)]), this.load(object)])
        })
    }

    pub(super) fn construct(
        &self,
        class: Symbol,
        parameters: &[program::Type],
        arguments: impl Into<Vec<Expr>>,
    ) -> Expr {
        let constructor = method_ref(program::Type::class(class), "<init>", parameters, program::Type::VOID);
        self.node(Kind::Construct(class, Instruction::InvokeSpecial(constructor), arguments.into()))
    }

    pub(super) fn array(&mut self, element: Type<'a>, elements: Vec<Expr>) -> Expr {
        let array = self.apply(Instruction::NewArray(self.erased(element)), [self.int(elements.len())]);
        if elements.is_empty() {
            return array;
        }
        self.with_temporary(self.array_of(element), array, |this, array| {
            let stores = elements
                .into_iter()
                .enumerate()
                .map(|(index, value)| this.apply(Instruction::AStore, [this.load(array), this.int(index), value]));
            this.sequence(stores.chain([this.load(array)]).collect::<Vec<_>>())
        })
    }

    /// Joins values of these types, each a primitive type, `String` or `Object`.
    pub(super) fn concatenate(&mut self, parts: Vec<(Expr, Type<'a>)>) -> Expr {
        /// Longer chains of calls are cut into statements, so that the tree stays shallow.
        const CHAIN: usize = 32;
        let class = Symbol::new("java.lang.StringBuilder");
        let builder = program::Type::class(class);
        let append = |this: &Self, chain, (value, ty)| {
            this.apply(
                Instruction::InvokeVirtual(method_ref(
                    builder,
                    "append",
                    &[this.erased(ty).widened_for_text()],
                    builder,
                )),
                [chain, value],
            )
        };
        let mut chain = self.construct(class, &[], []);
        if parts.len() <= CHAIN {
            chain = parts.into_iter().fold(chain, |chain, part| append(self, chain, part));
        } else {
            chain = self.with_temporary(self.named(class.as_str()), chain, |this, builder| {
                let appends = parts.into_iter().map(|part| append(this, this.load(builder), part));
                this.sequence(appends.chain([this.load(builder)]).collect::<Vec<_>>())
            });
        }
        self.apply(
            Instruction::InvokeVirtual(method_ref(builder, "toString", &[], self.erased(self.string()))),
            [chain],
        )
    }

    fn convert_number(&self, value: Expr, from: Primitive, to: Primitive) -> Expr {
        let is_free = from.widens_to(to) && from.erased().on_stack() == to.erased().on_stack();
        if is_free { value } else { self.apply(Instruction::Convert(to.erased()), [value]) }
    }

    /// Converts a value to `wanted`. The verifier knows it as `actual`, while Java knows it as `declared`.
    pub(super) fn convert(&self, value: Expr, actual: Type<'a>, declared: Type<'a>, wanted: Type<'a>) -> Expr {
        match (actual.primitive(), wanted.primitive()) {
            (Some(from), Some(to)) => self.convert_number(value, from, to),
            (Some(from), None) => {
                let boxed = self.unboxed(wanted).unwrap_or(from);
                let class = class_type(boxed.box_name());
                self.apply(
                    Instruction::InvokeStatic(method_ref(class, "valueOf", &[boxed.erased()], class)),
                    [self.convert_number(value, from, boxed)],
                )
            }
            (None, Some(to)) => {
                let boxed = self.unboxed(declared).unwrap_or(to);
                let unbox =
                    method_ref(class_type(boxed.box_name()), &format!("{}Value", boxed.keyword()), &[], boxed.erased());
                let object = self.cast(value, actual, self.boxed(Type::Primitive(boxed)));
                self.convert_number(self.apply(Instruction::InvokeVirtual(unbox), [object]), boxed, to)
            }
            (None, None) => self.cast(value, actual, wanted),
        }
    }

    pub(super) fn cast(&self, value: Expr, actual: Type<'a>, wanted: Type<'a>) -> Expr {
        let wanted = self.erasure(wanted);
        if self.is_subtype(self.erasure(actual), wanted) {
            value
        } else {
            self.apply(Instruction::Checkcast(self.erased(wanted)), [value])
        }
    }
}

impl program::Type {
    /// `StringBuilder` appends a `byte` or a `short` as an `int`.
    fn widened_for_text(self) -> Self {
        if self == Self::CHAR { self } else { self.on_stack() }
    }
}
