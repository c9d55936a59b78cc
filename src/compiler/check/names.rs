//! Names in expressions: variables, fields, `this` and `super`, and what stands before a dot (JLS 6.5).

use super::tree::{Expr, ExprKind};
use super::{Checker, Code, Env, Returns};
use crate::compiler::model::constant::Constant;
use crate::compiler::model::{Class, Entry, Field, FieldOrigin, Meaning, Type, Variable, Walk, closest_name};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags, Name};

/// What a member is selected from.
#[derive(Clone, Copy)]
pub enum Qualifier<'a> {
    Value(&'a Expr<'a>),
    Type(Type<'a>),
    /// The instance, and the supertype whose members are meant.
    Super(&'a Expr<'a>, Type<'a>),
}

/// A name's meaning before it is known whether a package will do.
enum Named<'a> {
    Qualifier(Qualifier<'a>),
    Package(&'a str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    /// The left side of `=`.
    Write,
    Update,
}

impl<'a> Checker<'a> {
    pub(super) fn qualifier(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> Qualifier<'a> {
        match self.ambiguous_name(env, expr) {
            Named::Qualifier(qualifier) => qualifier,
            Named::Package(path) => Qualifier::Value(self.unknown_name(env, path, expr.span)),
        }
    }

    fn unknown_name(&self, env: &Env<'a>, path: &'a str, span: Span) -> &'a Expr<'a> {
        if path.contains('.') || path.starts_with(char::is_uppercase) && path.contains(char::is_lowercase) {
            self.report_unknown_class(env.scope, path, span);
        } else {
            self.report_unknown_variable(env, Name { text: path, span });
        }
        self.erroneous(span)
    }

    fn ambiguous_name(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> Named<'a> {
        let value = |expr| Named::Qualifier(Qualifier::Value(self.read(expr)));
        let named = |meaning| match meaning {
            Meaning::Type(ty) => Named::Qualifier(Qualifier::Type(
                if ty.class().is_some_and(|class| !class.type_parameters.is_empty()) { self.erasure(ty) } else { ty },
            )),
            Meaning::Package(path) => Named::Package(path),
        };
        match expr.kind {
            ast::ExprKind::Name(text) => {
                let name = Name { text, span: expr.span };
                self.variable_named(env, name, Access::Read)
                    .map_or_else(|| named(self.simple_meaning(env.scope, name)), value)
            }
            ast::ExprKind::Select(left, name) => match self.ambiguous_name(env, left) {
                Named::Package(path) => {
                    self.member_meaning(env.scope, Meaning::Package(path), name).map_or(Named::Package(path), named)
                }
                Named::Qualifier(qualifier) => {
                    let member_class = match qualifier {
                        Qualifier::Type(ty @ Type::Class(class, _))
                            if self.fields_named(class, name.text).is_empty() =>
                        {
                            self.member_meaning(env.scope, Meaning::Type(ty), name)
                        }
                        _ => None,
                    };
                    member_class.map_or_else(|| value(self.select(env, qualifier, name, expr.span)), named)
                }
            },
            ast::ExprKind::Type(ty) => Named::Qualifier(Qualifier::Type(self.resolve_type(env.scope, ty))),
            ast::ExprKind::Super(class) => Named::Qualifier(self.super_qualifier(env, class, expr.span)),
            _ => Named::Qualifier(Qualifier::Value(self.value(env, expr))),
        }
    }

    /// The variable that a name or a selection denotes, with its declared type and without folding.
    pub(super) fn variable(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>, access: Access) -> &'a Expr<'a> {
        match expr.kind {
            ast::ExprKind::Name(text) => {
                let name = Name { text, span: expr.span };
                self.variable_named(env, name, access).unwrap_or_else(|| {
                    self.report_unknown_variable(env, name);
                    self.erroneous(expr.span)
                })
            }
            ast::ExprKind::Select(left, name) => self.select(env, self.qualifier(env, left), name, expr.span),
            _ => self.fail(expr.span, "unexpected type: a variable is required, not a value"),
        }
    }

    /// The value of a variable: its constant, or else itself with its type captured.
    pub(super) fn read(&self, variable: &'a Expr<'a>) -> &'a Expr<'a> {
        let constant = match variable.kind {
            ExprKind::Local(local) => local.constant.get(),
            ExprKind::Field { receiver: None, field, .. } => self.field_constant(field),
            // Of `x` and `this.x`, only the simple name is a constant expression.
            ExprKind::Field { receiver: Some(this), field, is_direct: true } if this.span == variable.span => {
                self.field_constant(field)
            }
            ExprKind::Field { field, .. } => self.field_constant(field).and(None),
            _ => None,
        };
        variable.ty.set(self.capture(variable.ty()));
        constant.map_or(variable, |constant| self.node(ExprKind::Constant(constant), variable.ty(), variable.span))
    }

    fn variable_named(&self, env: &Env<'a>, name: Name<'a>, access: Access) -> Option<&'a Expr<'a>> {
        let mut not_inherited = None;
        for (entry, walk) in env.scope.entries() {
            match entry {
                Entry::Variable(variable) if variable.name.text == name.text => {
                    return Some(self.local(env, variable, walk, name.span));
                }
                Entry::UntypedVariable(text) if text == name.text => {
                    return Some(
                        self.fail(
                            name.span,
                            format!("cannot infer type for local variable {text}: it refers to itself"),
                        ),
                    );
                }
                Entry::Body(class) => match self.field_named(class, name) {
                    Some(field) if self.is_inherited(field.flags, field.owner, class) => {
                        self.check_early_use(env, field, access, name.span);
                        let receiver = (!field.is_static())
                            .then(|| self.implicit_this(class, walk, || format!("variable {}", name.text), name.span));
                        let kind = ExprKind::Field { receiver, field, is_direct: true };
                        return Some(self.node(kind, self.field_type_in(self.this_type(class), field), name.span));
                    }
                    other => not_inherited = not_inherited.or(other),
                },
                _ => {}
            }
        }
        let imported =
            [false, true].into_iter().flat_map(|on_demand| self.static_imports(env.scope.unit, name.text, on_demand));
        let mut fields = imported.filter_map(|class| self.field_named(class, name));
        match fields.find(|field| field.is_static() && self.is_accessible(env.scope, field.flags, field.owner, None)) {
            Some(field) => Some(self.node(
                ExprKind::Field { receiver: None, field, is_direct: false },
                self.field_type(field),
                name.span,
            )),
            None => not_inherited
                .map(|field| self.fail(name.span, self.access_message(field.name, field.flags, field.owner))),
        }
    }

    fn local(&self, env: &Env<'a>, variable: &'a Variable<'a>, walk: Walk, span: Span) -> &'a Expr<'a> {
        if walk.left_class
            && variable.constant.get().is_none()
            && (walk.is_static || self.capture_variable(env.class, variable).is_none())
        {
            self.report_static_context(&format!("variable {}", variable.name.text), span);
        }
        self.node(ExprKind::Local(variable), variable.ty, span)
    }

    fn field_named(&self, class: &'a Class<'a>, name: Name<'a>) -> Option<&'a Field<'a>> {
        let fields = self.fields_named(class, name.text);
        if let [first, second, ..] = fields[..] {
            self.error(name.span, format!("reference to {} is ambiguous", name.text))
                .hint(format!("both {} and {} declare it", first.owner, second.owner));
        }
        fields.first().copied()
    }

    /// JLS 8.3.3 and 8.9.2: fields that cannot have their value yet.
    fn check_early_use(&self, env: &Env<'a>, field: &'a Field<'a>, access: Access, span: Span) {
        let Some(declared) = field.declaration().map(|declaration| declaration.name.span.start) else { return };
        match env.code {
            Code::Initializer { is_static, start }
                if field.owner == env.class
                    && is_static == field.is_static()
                    && declared >= start
                    && access != Access::Write =>
            {
                let message =
                    if declared == start { "self-reference in initializer" } else { "illegal forward reference" };
                self.error(span, message).hint(format!("{} is not initialised yet", field.name));
            }
            Code::Constructor { .. } | Code::Initializer { is_static: false, .. }
                if field.is_static()
                    && field.owner.kind == ClassKind::Enum
                    && self.is_subclass(env.class, field.owner)
                    && self.field_constant(field).is_none() =>
            {
                self.error(span, "illegal reference to static field from initializer")
                    .hint("an enum's constants are made before its other static fields");
            }
            _ => {}
        }
    }

    fn report_unknown_variable(&self, env: &Env<'a>, name: Name<'a>) {
        let classes =
            || env.scope.bodies().map(|(class, _)| class).chain(self.static_imports(env.scope.unit, name.text, true));
        if let Some(owner) = classes().find_map(|class| self.lacking_field(class, name.text)) {
            return self.report_lack(name.span, &format!("the field {}.{}", owner.name, name.text));
        }
        if self.blame_imports(env.scope.unit, name) {
            return;
        }
        let locals = env.scope.entries().filter_map(|(entry, _)| {
            if let Entry::Variable(variable) = entry { Some(variable.name.text) } else { None }
        });
        let fields = classes()
            .flat_map(|class| self.ancestors(class))
            .flat_map(|class| self.members(class).fields)
            .map(|field| field.name);
        let hint = closest_name(name.text, locals.chain(fields)).or_else(|| self.class_hint(env.scope, name.text));
        self.error(name.span, format!("cannot find symbol: variable {}", name.text)).maybe_hint(hint);
    }

    pub(super) fn report_static_context(&self, what: &str, span: Span) {
        self.error(span, format!("non-static {what} cannot be referenced from a static context"))
            .hint("it belongs to an object: use it through one, or declare it static");
    }

    /// The instance of an enclosing class, through which `member` is used.
    pub(super) fn implicit_this(
        &self,
        class: &'a Class<'a>,
        walk: Walk,
        member: impl Fn() -> String,
        span: Span,
    ) -> &'a Expr<'a> {
        if walk.is_static {
            self.report_static_context(&member(), span);
        } else if !walk.has_instance() {
            self.error(span, format!("cannot reference {} before supertype constructor has been called", member()));
        }
        self.node(ExprKind::This(class), self.this_type(class), span)
    }

    fn class_named(&self, env: &Env<'a>, name: &'a ast::Expr<'a>) -> Option<&'a Class<'a>> {
        let segments: Vec<_> =
            name.as_path().unwrap_or_default().into_iter().map(|name| ast::Segment { name, arguments: None }).collect();
        let ty = self.resolve_segments(env.scope, None, &segments, false);
        if ty.class().is_none() && (segments.is_empty() || !ty.is_error()) {
            self.error(name.span, "a class name is required here");
        }
        ty.class()
    }

    fn instance_of_class(&self, env: &Env<'a>, wanted: &'a Class<'a>, keyword: &str, span: Span) -> &'a Expr<'a> {
        match env.scope.bodies().find(|&(class, _)| class == wanted) {
            Some((class, walk)) => self.implicit_this(class, walk, || format!("variable {keyword}"), span),
            None => self.fail(span, format!("not an enclosing class: {wanted}")),
        }
    }

    pub(super) fn this(&self, env: &Env<'a>, class: Option<&'a ast::Expr<'a>>, span: Span) -> &'a Expr<'a> {
        let class = class.map_or(Some(env.class), |name| self.class_named(env, name));
        class.map_or_else(|| self.erroneous(span), |class| self.instance_of_class(env, class, "this", span))
    }

    fn super_qualifier(&self, env: &Env<'a>, class: Option<&'a ast::Expr<'a>>, span: Span) -> Qualifier<'a> {
        let Some(class) = class.map_or(Some(env.class), |name| self.class_named(env, name)) else {
            return Qualifier::Value(self.erroneous(span));
        };
        let interface = self.supertypes(env.class).interfaces.iter().find(|interface| interface.class() == Some(class));
        let mut direct = self.supertypes(env.class).iter().filter_map(Type::class);
        if let Some(nearer) =
            direct.find(|&other| interface.is_some() && other != class && self.is_subclass(other, class))
        {
            self.error(span, format!("bad type qualifier in default super call: {nearer} already extends {class}"));
        }
        match (interface, self.supertypes(class).superclass) {
            (Some(&interface), _) => Qualifier::Super(self.instance_of_class(env, env.class, "super", span), interface),
            (None, Some(superclass)) if !class.is_interface() => {
                Qualifier::Super(self.instance_of_class(env, class, "super", span), superclass)
            }
            _ => Qualifier::Value(self.fail(
                span,
                format!("{class} is neither an enclosing class with a superclass nor a direct superinterface"),
            )),
        }
    }

    /// The type whose members the qualifier has; `None` after an error.
    pub(super) fn member_site(&self, qualifier: Qualifier<'a>, span: Span) -> Option<Type<'a>> {
        let ty = match qualifier {
            Qualifier::Value(value) => value.ty(),
            Qualifier::Type(ty) | Qualifier::Super(_, ty) => ty,
        };
        if !ty.is_reference() || ty == Type::Null {
            self.error(span, format!("{ty} cannot be dereferenced")).hint("only objects have fields and methods");
            return None;
        }
        (!ty.upper_bound().is_error()).then_some(ty)
    }

    fn select(&self, env: &Env<'a>, qualifier: Qualifier<'a>, name: Name<'a>, span: Span) -> &'a Expr<'a> {
        let Some(site) = self.member_site(qualifier, span) else { return self.erroneous(span) };
        let (receiver, through) = match qualifier {
            Qualifier::Value(array) if name.text == "length" && site.element().is_some() => {
                return self.node(ExprKind::Length(array), Type::INT, span);
            }
            Qualifier::Value(value) => (Some(value), Some(site)),
            Qualifier::Super(this, _) => (Some(this), None),
            Qualifier::Type(_) => (None, None),
        };
        let classes: Vec<_> = site.components().into_iter().filter_map(Type::class).collect();
        let Some(field) = classes.iter().find_map(|class| self.field_named(class, name)) else {
            self.report_unknown_field(site, &classes, name);
            return self.erroneous(span);
        };
        let is_hidden = field.flags.contains(Flags::PRIVATE)
            && matches!(site, Type::Variable(variable) if variable.captured.is_none());
        let is_member = (!is_hidden && classes.iter().any(|class| self.is_inherited(field.flags, field.owner, class)))
            || through.is_none();
        if !is_member || !self.is_accessible(env.scope, field.flags, field.owner, through) {
            self.error(span, self.access_message(field.name, field.flags, field.owner));
        } else if receiver.is_none() && !field.is_static() {
            self.report_static_context(&format!("variable {}", field.name), span);
        }
        let is_direct = through.is_some()
            && matches!(receiver, Some(Expr { kind: ExprKind::This(class), .. }) if *class == env.class)
            && !field.is_static();
        self.node(
            ExprKind::Field { receiver, field, is_direct },
            self.field_type_in(self.receiver_type(site), field),
            span,
        )
    }

    fn report_unknown_field(&self, site: Type<'a>, classes: &[&'a Class<'a>], name: Name<'a>) {
        if let Some(owner) = classes.iter().find_map(|class| self.lacking_field(class, name.text)) {
            self.report_lack(name.span, &format!("the field {}.{}", owner.name, name.text));
        } else if !classes.iter().any(|class| self.report_lacking_member_class(class, name)) {
            let is_method = classes.iter().any(|class| !self.methods(class, name.text).is_empty());
            let fields = classes
                .iter()
                .flat_map(|class| self.ancestors(class))
                .flat_map(|class| self.members(class).fields)
                .map(|field| field.name);
            let hint = if is_method {
                Some(format!("it is a method: write `{}()`", name.text))
            } else {
                closest_name(name.text, fields)
            };
            self.error(name.span, format!("cannot find symbol: variable {} in {site}", name.text)).maybe_hint(hint);
        }
    }

    /// Where a field's initialiser is checked.
    pub(super) fn initializer_env(&self, class: &'a Class<'a>, is_static: bool, start: u32) -> Env<'a> {
        let scope = self.static_if(is_static, self.body_scope(class));
        Env { scope, class, code: Code::Initializer { is_static, start }, returns: Returns::Forbidden, targets: None }
    }

    /// The value of a constant variable (JLS 4.12.4), which may mean checking its initialiser early.
    pub(super) fn field_constant(&self, field: &'a Field<'a>) -> Option<Constant<'a>> {
        if let Some(known) = field.constant.get() {
            return known;
        }
        field.constant.set(Some(None));
        let constant = match field.origin {
            FieldOrigin::Binary(binary) => self.load_constant(binary),
            FieldOrigin::Source(&ast::Variable { initializer: Some(value), name, .. })
                if field.flags.contains(Flags::FINAL) && may_be_constant(value) =>
            {
                let env = self.initializer_env(field.owner, field.is_static(), name.span.start);
                self.constant_of_type(self.expect(&env, value, self.field_type(field)), self.field_type(field))
            }
            _ => None,
        };
        field.constant.set(Some(constant));
        constant
    }

    /// The constant that a final variable of type `ty` has when it is initialised to `value`.
    pub(super) fn constant_of_type(&self, value: &Expr<'a>, ty: Type<'a>) -> Option<Constant<'a>> {
        match (value.constant()?, ty) {
            (number @ Constant::Primitive(..), Type::Primitive(primitive)) => Some(number.convert(primitive)),
            (text @ Constant::String(_), _) if ty == self.string() => Some(text),
            _ => None,
        }
    }
}

/// Whether it has the form of a constant expression, so that checking it twice declares nothing twice.
fn may_be_constant(expr: &ast::Expr) -> bool {
    use ast::ExprKind as E;
    match expr.kind {
        E::Literal(_) | E::Name(_) => true,
        E::Select(inner, _) | E::Parenthesized(inner) | E::Unary(_, inner) | E::Cast(_, inner) => {
            may_be_constant(inner)
        }
        E::Binary(_, left, right) => may_be_constant(right) && may_be_constant(left),
        E::Conditional(condition, then, otherwise) => [condition, then, otherwise].into_iter().all(may_be_constant),
        _ => false,
    }
}
