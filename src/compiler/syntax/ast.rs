//! The syntax tree, as written. Nodes live in the compilation's arena.

use crate::compiler::report::Span;

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// Joins the parts of a qualified name with dots.
pub fn dotted(names: &[Name]) -> String {
    names.iter().map(|name| name.text).collect::<Vec<_>>().join(".")
}

/// What stands for the name of an unnamed variable (JLS 6.1).
pub const UNNAMED: &str = "_";

pub struct Unit<'a> {
    pub package: &'a [Name<'a>],
    pub imports: &'a [Import<'a>],
    pub classes: &'a [&'a Class<'a>],
}

#[derive(Clone, Copy)]
pub struct Import<'a> {
    pub path: &'a [Name<'a>],
    pub is_static: bool,
    pub on_demand: bool,
    /// `import module a.b;`.
    pub is_module: bool,
}

bitflags::bitflags! {
    /// Modifier keywords, and what a declaration's form implies.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub struct Flags: u32 {
        const PUBLIC = 1;
        const PROTECTED = 1 << 1;
        const PRIVATE = 1 << 2;
        const ABSTRACT = 1 << 3;
        const STATIC = 1 << 4;
        const FINAL = 1 << 5;
        const TRANSIENT = 1 << 6;
        const VOLATILE = 1 << 7;
        const SYNCHRONIZED = 1 << 8;
        const NATIVE = 1 << 9;
        const STRICTFP = 1 << 10;
        const DEFAULT = 1 << 11;
        const SEALED = 1 << 12;
        const NON_SEALED = 1 << 13;
        const VARARGS = 1 << 14;
        const ENUM_CONSTANT = 1 << 15;
        const ACCESS = Self::PUBLIC.bits() | Self::PROTECTED.bits() | Self::PRIVATE.bits();
    }
}

impl Flags {
    /// The keyword of the first flag.
    pub fn keyword(self) -> String {
        self.iter_names().next().map_or("", |(name, _)| name).to_lowercase().replace('_', "-")
    }
}

#[derive(Clone, Copy, Default)]
pub struct Modifiers<'a> {
    pub flags: Flags,
    pub annotations: &'a [Annotation<'a>],
}

#[derive(Clone, Copy)]
pub struct Annotation<'a> {
    pub name: &'a [Name<'a>],
    pub elements: &'a [(Name<'a>, ElementValue<'a>)],
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ElementValue<'a> {
    Expr(&'a Expr<'a>),
    Annotation(&'a Annotation<'a>),
    Array(&'a [ElementValue<'a>], Span),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Enum,
    Record,
    Annotation,
}

pub struct Class<'a> {
    pub modifiers: Modifiers<'a>,
    pub kind: ClassKind,
    /// Empty for an anonymous class.
    pub name: Name<'a>,
    pub type_parameters: &'a [TypeParameter<'a>],
    pub components: &'a [Variable<'a>],
    pub superclass: Option<Type<'a>>,
    pub interfaces: &'a [Type<'a>],
    pub permits: &'a [Type<'a>],
    pub members: &'a [Member<'a>],
    /// The class around a compact source file, whose name is the file's and cannot be used (JLS 8.1.8).
    pub is_implicit: bool,
    /// Where errors about the class as a whole are reported.
    pub span: Span,
}

impl<'a> Class<'a> {
    /// A class that is only its body.
    pub fn without_header(name: Name<'a>, members: &'a [Member<'a>]) -> Self {
        Self {
            modifiers: Modifiers::default(),
            kind: ClassKind::Class,
            name,
            type_parameters: &[],
            components: &[],
            superclass: None,
            interfaces: &[],
            permits: &[],
            members,
            is_implicit: false,
            span: name.span,
        }
    }
}

#[derive(Clone, Copy)]
pub struct TypeParameter<'a> {
    pub annotations: &'a [Annotation<'a>],
    pub name: Name<'a>,
    pub bounds: &'a [Type<'a>],
}

#[derive(Clone, Copy)]
pub enum Member<'a> {
    /// A field, or an enum constant with its `new` as the initialiser.
    Field(&'a Variable<'a>),
    Method(&'a Method<'a>),
    Initializer {
        is_static: bool,
        body: Block<'a>,
    },
    Class(&'a Class<'a>),
}

impl Member<'_> {
    /// Where errors about it as a whole are reported.
    pub fn span(self) -> Span {
        match self {
            Self::Field(field) => field.name.span,
            Self::Method(method) => method.name.span,
            Self::Initializer { body, .. } => body.open,
            Self::Class(class) => class.span,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub modifiers: Modifiers<'a>,
    /// `None` for `var` and for an implicit lambda parameter.
    pub ty: Option<Type<'a>>,
    pub name: Name<'a>,
    pub initializer: Option<&'a Expr<'a>>,
}

impl<'a> Variable<'a> {
    /// One that is only a name.
    pub fn bare(name: Name<'a>) -> Self {
        Self { modifiers: Modifiers::default(), ty: None, name, initializer: None }
    }
}

pub struct Method<'a> {
    pub modifiers: Modifiers<'a>,
    pub type_parameters: &'a [TypeParameter<'a>],
    /// `None` for a constructor.
    pub result: Option<Type<'a>>,
    pub name: Name<'a>,
    /// A first parameter named `this`.
    pub receiver: Option<&'a Variable<'a>>,
    pub parameters: &'a [Variable<'a>],
    pub throws: &'a [Type<'a>],
    pub body: Option<Block<'a>>,
    /// A record's constructor without a parameter list.
    pub is_compact: bool,
    pub default_value: Option<ElementValue<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

impl Primitive {
    pub const ALL: [Self; 8] =
        [Self::Boolean, Self::Byte, Self::Short, Self::Char, Self::Int, Self::Long, Self::Float, Self::Double];

    pub fn keyword(self) -> &'static str {
        ["boolean", "byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub kind: TypeKind<'a>,
    /// Those before a primitive type, a wildcard or a pair of brackets. A named type has them in its segments.
    pub annotations: &'a [Annotation<'a>],
    pub span: Span,
}

impl<'a> Type<'a> {
    pub fn plain(kind: TypeKind<'a>, span: Span) -> Self {
        Self { kind, annotations: &[], span }
    }
}

#[derive(Clone, Copy)]
pub enum TypeKind<'a> {
    Void,
    Primitive(Primitive),
    Named(&'a [Segment<'a>]),
    Array(&'a Type<'a>),
    Wildcard(Wildcard<&'a Type<'a>>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wildcard<T> {
    Unbounded,
    Extends(T),
    Super(T),
}

/// One part of `a.B<T>.C<U>`. The diamond is `Some` of no arguments.
#[derive(Clone, Copy)]
pub struct Segment<'a> {
    pub annotations: &'a [Annotation<'a>],
    pub name: Name<'a>,
    pub arguments: Option<&'a [Type<'a>]>,
}

impl<'a> Segment<'a> {
    pub fn plain(name: Name<'a>) -> Self {
        Self { annotations: &[], name, arguments: None }
    }
}

#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub statements: &'a [Stmt<'a>],
    pub open: Span,
    pub close: Span,
}

#[derive(Clone, Copy)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum StmtKind<'a> {
    Empty,
    Block(Block<'a>),
    Variables(&'a [Variable<'a>]),
    Class(&'a Class<'a>),
    Expr(&'a Expr<'a>),
    If(&'a Expr<'a>, &'a Stmt<'a>, Option<&'a Stmt<'a>>),
    While(&'a Expr<'a>, &'a Stmt<'a>),
    Do(&'a Stmt<'a>, &'a Expr<'a>),
    For(&'a For<'a>),
    ForEach(&'a Variable<'a>, &'a Expr<'a>, &'a Stmt<'a>),
    Labeled(Name<'a>, &'a Stmt<'a>),
    Switch(&'a Switch<'a>),
    Break(Option<Name<'a>>),
    Continue(Option<Name<'a>>),
    Yield(&'a Expr<'a>),
    Return(Option<&'a Expr<'a>>),
    Throw(&'a Expr<'a>),
    Synchronized(&'a Expr<'a>, Block<'a>),
    Try(&'a Try<'a>),
    Assert(&'a Expr<'a>, Option<&'a Expr<'a>>),
}

impl<'a> Stmt<'a> {
    /// The `this(..)` or `super(..)` that it is, and that call's span.
    pub fn as_constructor_call(&self) -> Option<(&'a Call<'a>, Span)> {
        let StmtKind::Expr(&Expr { kind: ExprKind::Call(call), span }) = self.kind else { return None };
        call.calls_constructor().then_some((call, span))
    }
}

pub struct For<'a> {
    pub initializers: &'a [Stmt<'a>],
    pub condition: Option<&'a Expr<'a>>,
    pub updates: &'a [Stmt<'a>],
    pub body: &'a Stmt<'a>,
}

pub struct Switch<'a> {
    pub selector: &'a Expr<'a>,
    pub cases: &'a [Case<'a>],
    pub close: Span,
}

/// The expression of an arrow case is a statement here: a `yield` in a switch expression.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub labels: &'a [Label<'a>],
    /// The condition after `when`.
    pub guard: Option<&'a Expr<'a>>,
    pub is_arrow: bool,
    pub body: &'a [Stmt<'a>],
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Label<'a> {
    Default(Span),
    Null(Span),
    Constant(&'a Expr<'a>),
    Pattern(Pattern<'a>),
}

impl Label<'_> {
    pub fn span(self) -> Span {
        match self {
            Self::Default(span) | Self::Null(span) => span,
            Self::Constant(expr) => expr.span,
            Self::Pattern(pattern) => pattern.span,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    /// The type of an `instanceof` that declares nothing.
    Type(&'a Type<'a>),
    /// `String s`, `var s` or `String _`. A lone `_` is `var _`.
    Variable(&'a Variable<'a>),
    Record(&'a Type<'a>, &'a [Pattern<'a>]),
}

pub struct Try<'a> {
    pub resources: &'a [Resource<'a>],
    pub body: Block<'a>,
    pub catches: &'a [Catch<'a>],
    pub finally: Option<Block<'a>>,
}

#[derive(Clone, Copy)]
pub enum Resource<'a> {
    Declared(&'a Variable<'a>),
    Existing(&'a Expr<'a>),
}

#[derive(Clone, Copy)]
pub struct Catch<'a> {
    pub modifiers: Modifiers<'a>,
    pub types: &'a [Type<'a>],
    pub name: Name<'a>,
    pub body: Block<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Name(&'a str),
    Select(&'a Expr<'a>, Name<'a>),
    /// `this`, or `Outer.this`.
    This(Option<&'a Expr<'a>>),
    /// `super` or `Outer.super`, before a member.
    Super(Option<&'a Expr<'a>>),
    /// A type that cannot be read as a name, before `::`.
    Type(&'a Type<'a>),
    ClassLiteral(&'a Type<'a>),
    Parenthesized(&'a Expr<'a>),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    /// A method call. The names `this` and `super` call a constructor.
    Call(&'a Call<'a>),
    New(&'a New<'a>),
    /// The type of the whole array, and the lengths given.
    NewArray(&'a Type<'a>, &'a [Expr<'a>]),
    /// `{a, b}`, with the array's type if it follows `new`.
    ArrayInitializer(Option<&'a Type<'a>>, &'a [Expr<'a>]),
    Unary(UnaryOp, &'a Expr<'a>),
    /// `++` as `Add` or `--` as `Subtract`.
    Step {
        op: BinaryOp,
        is_postfix: bool,
        target: &'a Expr<'a>,
    },
    Binary(BinaryOp, &'a Expr<'a>, &'a Expr<'a>),
    Assign(Option<BinaryOp>, &'a Expr<'a>, &'a Expr<'a>),
    Conditional(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Cast(&'a [Type<'a>], &'a Expr<'a>),
    InstanceOf(&'a Expr<'a>, &'a Pattern<'a>),
    Lambda(&'a Lambda<'a>),
    /// `qualifier::<arguments>name`, where the name may be `new`.
    MethodReference(&'a Expr<'a>, &'a [Type<'a>], &'a Name<'a>),
    Switch(&'a Switch<'a>),
}

impl<'a> Expr<'a> {
    pub fn without_parentheses(&'a self) -> &'a Self {
        let mut expr = self;
        while let ExprKind::Parenthesized(inner) = expr.kind {
            expr = inner;
        }
        expr
    }

    /// Whether this may stand as a statement (JLS 14.8).
    pub fn is_statement(&self) -> bool {
        matches!(self.kind, ExprKind::Call(_) | ExprKind::New(_) | ExprKind::Assign(..) | ExprKind::Step { .. })
    }

    /// The parts of `a.b.c`, if that is the expression's form.
    pub fn as_path(&self) -> Option<Vec<Name<'a>>> {
        let mut path = Vec::new();
        let mut expr = self;
        while let ExprKind::Select(qualifier, name) = expr.kind {
            path.push(name);
            expr = qualifier;
        }
        let ExprKind::Name(text) = expr.kind else { return None };
        path.push(Name { text, span: expr.span });
        path.reverse();
        Some(path)
    }
}

#[derive(Clone, Copy)]
pub enum Literal<'a> {
    Null,
    Boolean(bool),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String(&'a [u16]),
}

pub struct Call<'a> {
    pub qualifier: Option<&'a Expr<'a>>,
    pub type_arguments: &'a [Type<'a>],
    pub name: Name<'a>,
    pub arguments: &'a [Expr<'a>],
}

impl Call<'_> {
    pub fn calls_constructor(&self) -> bool {
        matches!(self.name.text, "this" | "super")
    }
}

pub struct New<'a> {
    pub outer: Option<&'a Expr<'a>>,
    pub type_arguments: &'a [Type<'a>],
    /// `None` for an enum constant.
    pub class: Option<Type<'a>>,
    pub arguments: &'a [Expr<'a>],
    pub body: Option<&'a Class<'a>>,
}

pub struct Lambda<'a> {
    pub parameters: &'a [Variable<'a>],
    pub body: LambdaBody<'a>,
    /// Whether the body has a `return` with a value.
    pub returns_value: bool,
    /// Whether it has one without.
    pub returns_nothing: bool,
}

#[derive(Clone, Copy)]
pub enum LambdaBody<'a> {
    Expr(&'a Expr<'a>),
    Block(Block<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Complement,
    Not,
}

impl UnaryOp {
    pub const ALL: [Self; 4] = [Self::Plus, Self::Minus, Self::Complement, Self::Not];

    pub fn symbol(self) -> &'static str {
        ["+", "-", "~", "!"][self as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinaryOp {
    OrElse,
    AndAlso,
    Or,
    Xor,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl BinaryOp {
    /// Each operator with its symbol and precedence, in the order of declaration.
    const TABLE: [(Self, &'static str, u8); 19] = [
        (Self::OrElse, "||", 1),
        (Self::AndAlso, "&&", 2),
        (Self::Or, "|", 3),
        (Self::Xor, "^", 4),
        (Self::And, "&", 5),
        (Self::Equal, "==", 6),
        (Self::NotEqual, "!=", 6),
        (Self::Less, "<", 7),
        (Self::Greater, ">", 7),
        (Self::LessOrEqual, "<=", 7),
        (Self::GreaterOrEqual, ">=", 7),
        (Self::ShiftLeft, "<<", 8),
        (Self::ShiftRight, ">>", 8),
        (Self::ShiftRightUnsigned, ">>>", 8),
        (Self::Add, "+", 9),
        (Self::Subtract, "-", 9),
        (Self::Multiply, "*", 10),
        (Self::Divide, "/", 10),
        (Self::Remainder, "%", 10),
    ];

    pub fn from_symbol(symbol: &str) -> Option<Self> {
        Self::TABLE.iter().find(|entry| entry.1 == symbol).map(|entry| entry.0)
    }

    pub fn symbol(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    pub fn precedence(self) -> u8 {
        Self::TABLE[self as usize].2
    }

    pub fn is_shift(self) -> bool {
        self.precedence() == Self::ShiftLeft.precedence()
    }

    pub fn is_comparison(self) -> bool {
        (Self::Equal.precedence()..=Self::Less.precedence()).contains(&self.precedence())
    }
}
