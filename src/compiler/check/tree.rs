//! The checked tree: names are resolved, constants folded, and every expression has its type.
//!
//! Conversions are implicit. Lowering derives them from the types, where inference variables have been resolved.

use std::cell::Cell;

use crate::compiler::model::constant::ConstantValue;
use crate::compiler::model::{Class, Field, FunctionType, Method, Model, Type, Variable};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{BinaryOp, Flags, Primitive, UnaryOp};
use crate::program::names;

/// The class whose `compareAndSet` methods stand for the `CAS` instruction.
const INTRINSICS: &str = "jtvm.lang.Vm";

pub struct ClassBody<'a> {
    pub class: &'a Class<'a>,
    pub initializers: &'a [Initializer<'a>],
    pub methods: &'a [MethodBody<'a>],
    pub member_classes: &'a [&'a ClassBody<'a>],
}

/// An initialiser block, or a field's initialiser as an assignment.
#[derive(Clone, Copy)]
pub struct Initializer<'a> {
    pub is_static: bool,
    pub code: Stmt<'a>,
}

#[derive(Clone, Copy)]
pub struct MethodBody<'a> {
    pub method: &'a Method<'a>,
    pub parameters: &'a [&'a Variable<'a>],
    /// A constructor's statements before its `delegation`. Their variables are in scope in the `body` too.
    pub prologue: &'a [Stmt<'a>],
    /// A constructor's call of `this(..)` or `super(..)`.
    pub delegation: Option<&'a Expr<'a>>,
    pub body: Stmt<'a>,
    /// A record's constructor that ends by storing its parameters.
    pub stores_components: bool,
    /// The closing brace.
    pub end: Span,
}

impl<'a> MethodBody<'a> {
    /// The constructor that it calls by `this(..)`.
    pub fn alternate_constructor(&self) -> Option<&'a Method<'a>> {
        let ExprKind::Delegation(call) = self.delegation?.kind else { return None };
        let callee = call.invocation.method;
        (callee.owner == self.method.owner).then_some(callee)
    }

    /// Whether it is a constructor that runs the instance initialisers.
    pub fn initializes(&self) -> bool {
        self.method.is_constructor() && self.alternate_constructor().is_none()
    }
}

/// Names a statement that `break`, `continue` or `yield` may refer to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TargetId(u32);

impl TargetId {
    /// The statement is named by the offset of one of its tokens, which no other statement is named by.
    pub fn at(token: Span) -> Self {
        Self(token.start)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Break(TargetId),
    Continue(TargetId),
}

#[derive(Clone, Copy)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    pub span: Span,
    /// JLS 14.22's "can complete normally".
    pub completes: bool,
}

impl<'a> Stmt<'a> {
    pub(super) fn completing(kind: StmtKind<'a>, span: Span) -> Self {
        Self { kind, span, completes: true }
    }

    pub(super) fn abrupt(kind: StmtKind<'a>, span: Span) -> Self {
        Self { kind, span, completes: false }
    }

    pub(super) fn empty(span: Span) -> Self {
        Self::completing(StmtKind::Block(&[]), span)
    }
}

#[derive(Clone, Copy)]
pub enum StmtKind<'a> {
    Block(&'a [Stmt<'a>]),
    /// Statements whose variables belong to the enclosing block: a `for` whose pattern variables outlive it.
    Unscoped(&'a [Stmt<'a>]),
    Declare(&'a [Declaration<'a>]),
    Class(&'a ClassBody<'a>),
    Expr(&'a Expr<'a>),
    If(&'a Expr<'a>, &'a Stmt<'a>, Option<&'a Stmt<'a>>),
    Loop(&'a Loop<'a>),
    Labeled(TargetId, &'a Stmt<'a>),
    Switch(&'a Switch<'a>),
    Jump(Jump),
    Yield(TargetId, &'a Expr<'a>),
    Return(Option<&'a Expr<'a>>),
    Throw(&'a Expr<'a>),
    Synchronized(&'a Expr<'a>, &'a Stmt<'a>),
    Try(&'a Try<'a>),
    Assert(&'a Expr<'a>, Option<&'a Expr<'a>>),
}

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub variable: &'a Variable<'a>,
    pub value: Option<&'a Expr<'a>>,
}

pub struct Loop<'a> {
    pub target: TargetId,
    pub control: LoopControl<'a>,
    pub body: Stmt<'a>,
}

#[derive(Clone, Copy)]
pub enum LoopControl<'a> {
    /// `while` and `for`: a condition and the updates.
    Before(&'a Expr<'a>, &'a [Stmt<'a>]),
    /// `do`.
    After(&'a Expr<'a>),
    Each {
        variable: &'a Variable<'a>,
        source: &'a Expr<'a>,
        element: Type<'a>,
    },
}

pub struct Switch<'a> {
    pub target: TargetId,
    pub selector: &'a Expr<'a>,
    /// Each falls through to the next: an arrow case ends in a jump.
    pub cases: &'a [Case<'a>],
    /// The index of the `default` case, or of the last, for a switch expression that covers an enum without `default`.
    pub default: Option<usize>,
    /// It has a pattern, a `null`, or a selector that is no `int`, string or enum. Its labels are then tried in order,
    /// and it throws if none matches (JLS 14.11.2).
    pub is_enhanced: bool,
}

impl Switch<'_> {
    /// Whether it can end normally without having run any case.
    pub fn may_skip_all(&self) -> bool {
        self.default.is_none() && !self.is_enhanced
    }
}

#[derive(Clone, Copy)]
pub struct Case<'a> {
    /// Without `default`.
    pub labels: &'a [Label<'a>],
    pub guard: Option<&'a Expr<'a>>,
    pub body: &'a [Stmt<'a>],
}

impl<'a> Case<'a> {
    pub fn patterns(&self) -> impl Iterator<Item = &'a Pattern<'a>> + use<'a> {
        self.labels.iter().filter_map(|label| match *label {
            Label::Pattern(pattern) => Some(pattern),
            _ => None,
        })
    }

    /// Whether its labels alone decide that it is chosen (JLS 14.11.1).
    pub fn is_unguarded(&self) -> bool {
        self.guard.is_none_or(|guard| guard.is_constant(true))
    }
}

#[derive(Clone, Copy)]
pub enum Label<'a> {
    Null,
    Constant(ConstantValue<'a>),
    /// An enum, and the ordinal of one of its constants.
    EnumConstant(&'a Class<'a>, usize),
    Pattern(&'a Pattern<'a>),
}

#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub ty: Type<'a>,
    pub kind: PatternKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    /// With its variable, unless that is unnamed.
    Type(Option<&'a Variable<'a>>),
    Record(&'a [Component<'a>]),
}

/// One component of a record pattern.
#[derive(Clone, Copy)]
pub struct Component<'a> {
    pub accessor: &'a Method<'a>,
    /// As a member of the record pattern's type.
    pub ty: Type<'a>,
    pub pattern: Pattern<'a>,
}

impl<'a> Pattern<'a> {
    /// The variables that it declares, from left to right.
    pub fn bindings(&self) -> Vec<&'a Variable<'a>> {
        match self.kind {
            PatternKind::Type(binding) => binding.into_iter().collect(),
            PatternKind::Record(components) => components.iter().flat_map(|part| part.pattern.bindings()).collect(),
        }
    }

    /// Whether every value of the type matches it, null included (JLS 14.30.3).
    pub fn is_unconditional(&self, model: &Model<'a>, matched: Type<'a>) -> bool {
        matches!(self.kind, PatternKind::Type(_)) && model.is_erased_subtype(matched, self.ty)
    }
}

pub struct Try<'a> {
    /// A resource that is an existing variable has a new one here.
    pub resources: &'a [Resource<'a>],
    pub body: Stmt<'a>,
    pub catches: &'a [Catch<'a>],
    pub finally: Option<Stmt<'a>>,
}

#[derive(Clone, Copy)]
pub struct Resource<'a> {
    pub variable: &'a Variable<'a>,
    pub value: &'a Expr<'a>,
    pub is_existing: bool,
    pub close: &'a Expr<'a>,
}

#[derive(Clone, Copy)]
pub struct Catch<'a> {
    pub types: &'a [Type<'a>],
    pub variable: &'a Variable<'a>,
    pub body: Stmt<'a>,
    pub span: Span,
}

pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    /// A poly expression has its type set once its target is known.
    pub(super) ty: Cell<Type<'a>>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Error,
    Null,
    Constant(ConstantValue<'a>),
    ClassLiteral(Type<'a>),
    Local(&'a Variable<'a>),
    /// The instance of this class, which is the current one or encloses it.
    This(&'a Class<'a>),
    /// `is_direct` is for `f` and `this.f`, the forms that definite assignment follows.
    Field {
        receiver: Option<&'a Expr<'a>>,
        field: &'a Field<'a>,
        is_direct: bool,
    },
    Length(&'a Expr<'a>),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    Call {
        receiver: Option<&'a Expr<'a>>,
        is_super: bool,
        invocation: &'a Invocation<'a>,
    },
    New(&'a New<'a>),
    /// `this(..)` or `super(..)`.
    Delegation(&'a New<'a>),
    NewArray(&'a [&'a Expr<'a>]),
    ArrayInitializer(&'a [&'a Expr<'a>]),
    Unary(UnaryOp, &'a Expr<'a>),
    Binary(Operator, &'a Expr<'a>, &'a Expr<'a>),
    Concatenation(&'a [&'a Expr<'a>]),
    Assign(&'a Expr<'a>, &'a Expr<'a>),
    /// `target op= value`, and `++` and `--` with a value of 1.
    Update {
        operator: Operator,
        target: &'a Expr<'a>,
        value: &'a Expr<'a>,
        is_postfix: bool,
    },
    Conditional(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Cast(&'a Expr<'a>),
    InstanceOf(&'a Expr<'a>, &'a Pattern<'a>),
    Switch(&'a Switch<'a>),
    /// A lambda or method reference, which is filled in once its target is known.
    Function(&'a Cell<Option<Function<'a>>>),
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub op: BinaryOp,
    /// What the operands are promoted to; `None` for references, and for strings being joined.
    pub operands: Option<Primitive>,
}

pub struct Invocation<'a> {
    pub method: &'a Method<'a>,
    pub arguments: &'a [&'a Expr<'a>],
    /// The method's parameter types in this call, with its type arguments. Empty where they are the declared ones.
    pub parameters: &'a [Type<'a>],
    /// The type of the array into which the trailing arguments go, in a call of variable arity.
    pub packed: Option<Type<'a>>,
    pub throws: &'a [Type<'a>],
}

impl<'a> Invocation<'a> {
    /// A call of fixed arity that throws nothing.
    pub(super) fn plain(method: &'a Method<'a>, arguments: &'a [&'a Expr<'a>]) -> Self {
        Self { method, arguments, parameters: &[], packed: None, throws: &[] }
    }

    pub fn is_compare_and_set(&self) -> bool {
        self.method.name == "compareAndSet" && self.method.owner.name == INTRINSICS
    }

    /// Whether the method takes its types from the call (JLS 15.12.3).
    pub fn is_signature_polymorphic(&self) -> bool {
        let method = self.method;
        names::is_handle(method.owner.name) && method.flags.contains(Flags::NATIVE)
    }
}

/// A call of a constructor.
pub struct New<'a> {
    /// The enclosing instance that the invoked constructor needs.
    pub outer: Option<&'a Expr<'a>>,
    /// For an anonymous class, that of its superclass's constructor.
    pub invocation: Invocation<'a>,
    pub anonymous: Cell<Option<&'a ClassBody<'a>>>,
}

impl<'a> New<'a> {
    pub(super) fn calling(outer: Option<&'a Expr<'a>>, invocation: Invocation<'a>) -> Self {
        Self { outer, invocation, anonymous: Cell::new(None) }
    }
}

/// A lambda, or a method reference as the lambda that makes its call.
#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub function_type: FunctionType<'a>,
    pub parameters: &'a [&'a Variable<'a>],
    pub body: FunctionBody<'a>,
    pub is_reference: bool,
    pub bound: Option<BoundReceiver<'a>>,
}

/// The `list` of `list::add`. It is evaluated when the reference is, and the function captures it.
#[derive(Clone, Copy)]
pub struct BoundReceiver<'a> {
    /// What the function's body knows it as.
    pub variable: &'a Variable<'a>,
    pub value: &'a Expr<'a>,
}

#[derive(Clone, Copy)]
pub enum FunctionBody<'a> {
    Expr(&'a Expr<'a>),
    Block(&'a Stmt<'a>),
}

impl<'a> Expr<'a> {
    pub fn ty(&self) -> Type<'a> {
        self.ty.get().actual()
    }

    pub fn constant(&self) -> Option<ConstantValue<'a>> {
        match self.kind {
            ExprKind::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    pub fn is_constant(&self, value: bool) -> bool {
        self.constant() == Some(ConstantValue::boolean(value))
    }

    /// Visits the direct subexpressions in the order of evaluation, but no statements and no function bodies.
    pub fn for_each_operand(&self, mut visit: impl FnMut(&'a Expr<'a>)) {
        use ExprKind as E;
        let (first, rest): (_, &[&Expr]) = match self.kind {
            E::Error | E::Null | E::Constant(_) | E::ClassLiteral(_) | E::Local(_) | E::This(_) => return,
            E::Field { receiver, .. } => (receiver, &[]),
            E::Length(operand) | E::Unary(_, operand) | E::Cast(operand) | E::InstanceOf(operand, ..) => {
                (Some(operand), &[])
            }
            E::Index(left, right)
            | E::Binary(_, left, right)
            | E::Assign(left, right)
            | E::Update { target: left, value: right, .. } => (Some(left), &[right]),
            E::Call { receiver, invocation, .. } => (receiver, invocation.arguments),
            E::New(new) | E::Delegation(new) => (new.outer, new.invocation.arguments),
            E::NewArray(parts) | E::ArrayInitializer(parts) | E::Concatenation(parts) => (None, parts),
            E::Conditional(condition, then, otherwise) => (Some(condition), &[then, otherwise]),
            E::Switch(switch) => (Some(switch.selector), &[]),
            E::Function(function) => {
                let bound = function.get().and_then(|function| function.bound);
                (bound.map(|receiver| receiver.value), &[])
            }
        };
        for operand in first.iter().chain(rest) {
            visit(operand);
        }
    }
}
