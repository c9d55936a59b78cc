//! Names in expressions: variables, fields, `this` and `super`, and what stands before a dot (JLS 6.5).

use crate::compiler::check::captures::{CaptureOutcome, capture};
use crate::compiler::check::env::{EnclosingMember, Env};
use crate::compiler::check::tree::{Expr, ExprKind};
use crate::compiler::check::{Checker, constants};
use crate::compiler::model::{
    Barriers, Class, Field, ImportKind, Imports, Model, PackageOrType, ScopeEntry, Type, Variable, access, jdk, newer,
};
use crate::compiler::report::{Span, closest_name};
use crate::compiler::syntax::ast::{self, ClassKind, Flags, Name};

/// What a member is selected from.
#[derive(Clone, Copy)]
pub enum Qualifier<'a> {
    Value(&'a Expr<'a>),
    Type(Type<'a>),
    /// The instance, and the supertype whose members are meant.
    Super(&'a Expr<'a>, Type<'a>),
}

impl<'a> Qualifier<'a> {
    /// The type whose members it has; `None` after an error.
    pub fn site(self, model: &Model<'a>, span: Span) -> Option<Type<'a>> {
        let ty = match self {
            Self::Value(value) => value.ty(),
            Self::Type(ty) | Self::Super(_, ty) => ty,
        };
        if !ty.is_reference() || ty == Type::Null {
            model.error(span, format!("{ty} cannot be dereferenced")).hint("only objects have fields and methods");
            return None;
        }
        (!ty.upper_bound().is_error()).then_some(ty)
    }

    /// The object whose member is meant.
    pub fn receiver(self) -> Option<&'a Expr<'a>> {
        match self {
            Self::Value(object) | Self::Super(object, _) => Some(object),
            Self::Type(_) => None,
        }
    }
}

/// The meaning of an ambiguous name (JLS 6.5.2), before it is known whether a package will do.
enum Reclassified<'a> {
    Qualifier(Qualifier<'a>),
    Package(&'a str),
}

/// What is done with a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Read,
    /// It is the left side of `=`.
    Write,
    /// It is read and written.
    Update,
}

pub fn report_static_context(model: &Model, what: &str, span: Span) {
    model
        .error(span, format!("non-static {what} cannot be referenced from a static context"))
        .hint("it belongs to an object: use it through one, or declare it static");
}

/// Resolves the names at one place.
#[derive(Clone, Copy)]
pub struct NameResolver<'a, 'c> {
    checker: &'c Checker<'a>,
    env: &'c Env<'a>,
}

impl<'a, 'c> NameResolver<'a, 'c> {
    pub fn new(checker: &'c Checker<'a>, env: &'c Env<'a>) -> Self {
        Self { checker, env }
    }

    pub fn imports(self) -> Imports<'a, 'a> {
        Imports::of(self.checker.model, self.env.scope.unit)
    }

    /// The classes in which a member of this simple name has been looked for in vain.
    pub fn searched_classes(self, name: &'a str) -> Vec<&'a Class<'a>> {
        let enclosing = self.env.scope.enclosing_classes().map(|(class, _)| class);
        enclosing.chain(self.imports().static_sources(name, ImportKind::OnDemand)).collect()
    }

    pub fn qualifier(self, expr: &'a ast::Expr<'a>) -> Qualifier<'a> {
        let path = match self.reclassify(expr) {
            Reclassified::Qualifier(qualifier) => return qualifier,
            Reclassified::Package(path) => path,
        };
        let is_camel_case = path.starts_with(char::is_uppercase) && path.contains(char::is_lowercase);
        if path.contains('.') || is_camel_case {
            self.checker.types(self.env).report_unknown_class(path, expr.span);
        } else {
            self.report_unknown_variable(Name { text: path, span: expr.span });
        }
        Qualifier::Value(self.checker.erroneous(expr.span))
    }

    /// A name is a variable if it can be, or else a type, or else a package.
    fn reclassify(self, expr: &'a ast::Expr<'a>) -> Reclassified<'a> {
        let types = self.checker.types(self.env);
        let qualifier = match expr.kind {
            ast::ExprKind::Name(text) => {
                let name = Name { text, span: expr.span };
                let Some(variable) = self.simple_variable(name, Usage::Read) else {
                    return self.type_or_package(types.simple_name(name));
                };
                Qualifier::Value(self.read(variable))
            }
            ast::ExprKind::Select(left, name) => return self.reclassify_selection(left, name, expr.span),
            ast::ExprKind::Type(written) => Qualifier::Type(types.resolve(written)),
            ast::ExprKind::Super(class) => self.super_qualifier(class, expr.span),
            _ => Qualifier::Value(self.checker.value(self.env, expr)),
        };
        Reclassified::Qualifier(qualifier)
    }

    fn reclassify_selection(self, left: &'a ast::Expr<'a>, name: Name<'a>, span: Span) -> Reclassified<'a> {
        let types = self.checker.types(self.env);
        let left = match self.reclassify(left) {
            Reclassified::Qualifier(left) => left,
            Reclassified::Package(path) => {
                let package = PackageOrType::Package(path);
                return self.type_or_package(types.qualified_name(package, name).unwrap_or(package));
            }
        };
        if let Qualifier::Type(ty @ Type::Class(class, _)) = left
            && self.checker.fields_named(class, name.text).is_empty()
            && let Some(member_class) = types.qualified_name(PackageOrType::Type(ty), name)
        {
            return self.type_or_package(member_class);
        }
        let field = self.select(left, name, span);
        Reclassified::Qualifier(Qualifier::Value(self.read(field)))
    }

    fn type_or_package(self, meaning: PackageOrType<'a>) -> Reclassified<'a> {
        match meaning {
            PackageOrType::Package(path) => Reclassified::Package(path),
            PackageOrType::Type(ty) => {
                // A name has no type arguments, so a generic class is raw here.
                let is_generic = ty.class().is_some_and(|class| !class.type_parameters.is_empty());
                let ty = if is_generic { self.checker.erasure(ty) } else { ty };
                Reclassified::Qualifier(Qualifier::Type(ty))
            }
        }
    }

    /// The variable that a name or a selection denotes, with its declared type and without folding.
    pub fn variable(self, expr: &'a ast::Expr<'a>, usage: Usage) -> &'a Expr<'a> {
        match expr.kind {
            ast::ExprKind::Name(text) => {
                let name = Name { text, span: expr.span };
                if let Some(variable) = self.simple_variable(name, usage) {
                    return variable;
                }
                self.report_unknown_variable(name);
                self.checker.erroneous(expr.span)
            }
            ast::ExprKind::Select(left, name) => self.select(self.qualifier(left), name, expr.span),
            _ => self.checker.fail(expr.span, "unexpected type: a variable is required, not a value"),
        }
    }

    /// The value of a variable: its constant, or else itself with its type captured (JLS 6.5.6.1).
    pub fn read(self, variable: &'a Expr<'a>) -> &'a Expr<'a> {
        let checker = self.checker;
        let constant = match variable.kind {
            ExprKind::Local(local) => local.constant.get(),
            ExprKind::Field { receiver, field, is_direct } => {
                // Lowering needs the field's constant even where the access is no constant expression, as `this.x` is
                // not. An implicit `this` has the span of the simple name.
                let value = constants::of_field(checker, field);
                let is_name = receiver.is_none_or(|this| is_direct && this.span == variable.span);
                if is_name { value } else { None }
            }
            _ => None,
        };
        variable.ty.set(checker.capture(variable.ty()));
        match constant {
            Some(value) => checker.node(ExprKind::Constant(value), variable.ty(), variable.span),
            None => variable,
        }
    }

    /// The innermost local variable or field of this name, or else an imported field.
    fn simple_variable(self, name: Name<'a>, usage: Usage) -> Option<&'a Expr<'a>> {
        let checker = self.checker;
        // A field that a class fails to inherit hides nothing, but explains the error if nothing else is found.
        let mut not_inherited = None;
        for (entry, barriers) in self.env.scope.entries_for_variable(name.text) {
            match entry {
                ScopeEntry::Variable(variable) => return Some(self.local(variable, barriers, name.span)),
                ScopeEntry::UntypedVariable(text) => {
                    let message = format!("cannot infer type for local variable {text}: it refers to itself");
                    return Some(checker.fail(name.span, message));
                }
                ScopeEntry::Members(class) => {
                    let Some(field) = self.field_named(class, name) else { continue };
                    if field.is_inherited_by(class) {
                        self.check_early_use(field, usage, name.span);
                        return Some(self.enclosing_field(class, field, barriers, name.span));
                    }
                    not_inherited = not_inherited.or(Some(field));
                }
                _ => {}
            }
        }
        if let Some(field) = self.imported_field(name) {
            let kind = ExprKind::Field { receiver: None, field, is_direct: false };
            return Some(checker.node(kind, checker.field_type(field), name.span));
        }
        let field = not_inherited?;
        Some(checker.fail(name.span, access::denial(field.name, field.flags, field.owner)))
    }

    fn local(self, variable: &'a Variable<'a>, barriers: Barriers, span: Span) -> &'a Expr<'a> {
        let checker = self.checker;
        let needs_capture = barriers.class_body && (barriers.static_context || variable.constant.get().is_none());
        if needs_capture {
            let outcome = if barriers.static_context {
                CaptureOutcome::Impossible
            } else {
                capture(checker, self.env.class, variable)
            };
            if outcome == CaptureOutcome::Impossible {
                report_static_context(checker, &format!("variable {}", variable.name.text), span);
            }
        }
        checker.node(ExprKind::Local(variable), variable.ty, span)
    }

    /// A field of the enclosing `class`, by its simple name.
    fn enclosing_field(
        self,
        class: &'a Class<'a>,
        field: &'a Field<'a>,
        barriers: Barriers,
        span: Span,
    ) -> &'a Expr<'a> {
        let checker = self.checker;
        let mut receiver = None;
        if !field.is_static() {
            receiver = Some(self.implicit_this(class, barriers, || format!("variable {}", field.name), span));
        }
        let ty = checker.field_type_in(checker.this_type(class), field);
        checker.node(ExprKind::Field { receiver, field, is_direct: true }, ty, span)
    }

    fn imported_field(self, name: Name<'a>) -> Option<&'a Field<'a>> {
        let is_imported = |field: &&'a Field<'a>| {
            field.is_static() && access::is_accessible(self.checker, self.env.scope, field.flags, field.owner, None)
        };
        for kind in [ImportKind::Single, ImportKind::OnDemand] {
            let sources = self.imports().static_sources(name.text, kind);
            let mut fields: Vec<_> =
                sources.filter_map(|class| self.field_named(class, name)).filter(is_imported).collect();
            newer::yield_to_older(&mut fields, |field| field.is_newer());
            let Some(&first) = fields.first() else { continue };
            if let Some(rival) = fields.iter().find(|&&other| other != first) {
                self.report_ambiguous_field(name, first, rival);
            }
            return Some(first);
        }
        None
    }

    fn field_named(self, class: &'a Class<'a>, name: Name<'a>) -> Option<&'a Field<'a>> {
        let fields = self.checker.fields_named(class, name.text);
        if let [first, second, ..] = fields[..] {
            self.report_ambiguous_field(name, first, second);
        }
        fields.first().copied()
    }

    fn report_ambiguous_field(self, name: Name<'a>, first: &Field, second: &Field) {
        self.checker
            .error(name.span, format!("reference to {} is ambiguous", name.text))
            .hint(format!("both {} and {} declare it", first.owner, second.owner));
    }

    /// Reports the use of a field that cannot have its value yet.
    fn check_early_use(self, field: &'a Field<'a>, usage: Usage, span: Span) {
        let checker = self.checker;
        let Some(declaration) = field.declaration() else { return };
        let declared_at = declaration.name.span.start;
        // JLS 8.3.3.
        if let EnclosingMember::Initializer { is_static, start } = self.env.member
            && field.owner == self.env.class
            && field.is_static() == is_static
            && declared_at >= start
            && usage != Usage::Write
        {
            let message =
                if declared_at == start { "self-reference in initializer" } else { "illegal forward reference" };
            checker.error(span, message).hint(format!("{} is not initialised yet", field.name));
            return;
        }
        self.check_enum_static(field, span);
    }

    /// JLS 8.9.2.
    fn check_enum_static(self, field: &'a Field<'a>, span: Span) {
        let checker = self.checker;
        let initializes_instance = matches!(
            self.env.member,
            EnclosingMember::Constructor { .. } | EnclosingMember::Initializer { is_static: false, .. }
        );
        if initializes_instance
            && field.is_static()
            && field.owner.kind == ClassKind::Enum
            && checker.is_subclass(self.env.class, field.owner)
            && constants::of_field(checker, field).is_none()
        {
            checker
                .error(span, "illegal reference to static field from initializer")
                .hint("an enum's constants are made before its other static fields");
        }
    }

    /// The instance of an enclosing class, through which a member is used that `describe` names for a message.
    pub fn implicit_this(
        self,
        class: &'a Class<'a>,
        barriers: Barriers,
        describe: impl Fn() -> String,
        span: Span,
    ) -> &'a Expr<'a> {
        let checker = self.checker;
        if barriers.static_context {
            report_static_context(checker, &describe(), span);
        } else if barriers.prologue {
            checker
                .error(span, format!("cannot reference {} before supertype constructor has been called", describe()));
        }
        checker.node(ExprKind::This(class), checker.this_type(class), span)
    }

    /// The class that is written before `.this` or `.super`, or else the current one; `None` after an error.
    fn qualifying_class(self, written: Option<&'a ast::Expr<'a>>) -> Option<&'a Class<'a>> {
        let Some(written) = written else { return Some(self.env.class) };
        if let Some(path) = written.as_path() {
            let ty = self.checker.types(self.env).resolve_path(&path);
            if ty.is_error() || ty.class().is_some() {
                return ty.class();
            }
        }
        self.checker.error(written.span, "a class name is required here");
        None
    }

    fn enclosing_instance(self, wanted: &'a Class<'a>, keyword: &str, span: Span) -> &'a Expr<'a> {
        match self.env.scope.enclosing_classes().find(|&(class, _)| class == wanted) {
            Some((class, barriers)) => self.implicit_this(class, barriers, || format!("variable {keyword}"), span),
            None => self.checker.fail(span, format!("not an enclosing class: {wanted}")),
        }
    }

    /// `this` or `Outer.this` (JLS 15.8.3, 15.8.4).
    pub fn this(self, written: Option<&'a ast::Expr<'a>>, span: Span) -> &'a Expr<'a> {
        match self.qualifying_class(written) {
            Some(class) => self.enclosing_instance(class, "this", span),
            None => self.checker.erroneous(span),
        }
    }

    /// `super`, `Outer.super` or `Interface.super` (JLS 15.11.2, 15.12.1).
    fn super_qualifier(self, written: Option<&'a ast::Expr<'a>>, span: Span) -> Qualifier<'a> {
        let checker = self.checker;
        let Some(class) = self.qualifying_class(written) else { return Qualifier::Value(checker.erroneous(span)) };
        let direct = checker.supertypes(self.env.class);
        if let Some(&interface) = direct.interfaces.iter().find(|interface| interface.class() == Some(class)) {
            if let Some(nearer) = direct.classes().find(|&other| other != class && checker.is_subclass(other, class)) {
                let message = format!("bad type qualifier in default super call: {nearer} already extends {class}");
                checker.error(span, message);
            }
            return Qualifier::Super(self.enclosing_instance(self.env.class, "super", span), interface);
        }
        if let Some(superclass) = checker.supertypes(class).superclass
            && !class.is_interface()
        {
            return Qualifier::Super(self.enclosing_instance(class, "super", span), superclass);
        }
        let message = format!("{class} is neither an enclosing class with a superclass nor a direct superinterface");
        Qualifier::Value(checker.fail(span, message))
    }

    /// A field access (JLS 15.11).
    fn select(self, qualifier: Qualifier<'a>, name: Name<'a>, span: Span) -> &'a Expr<'a> {
        let checker = self.checker;
        let Some(site) = qualifier.site(checker, span) else { return checker.erroneous(span) };
        access::check_receiver_class(checker, self.env.scope, site, name.text, span);
        if let Qualifier::Value(array) = qualifier
            && name.text == "length"
            && site.element().is_some()
        {
            return checker.node(ExprKind::Length(array), Type::INT, span);
        }
        let classes = site.component_classes();
        let Some(field) = classes.iter().find_map(|class| self.field_named(class, name)) else {
            self.report_unknown_field(site, &classes, name);
            return checker.erroneous(span);
        };
        let receiver = qualifier.receiver();

        if !self.may_select(qualifier, site, &classes, field) {
            checker.error(span, access::denial(field.name, field.flags, field.owner));
        } else if receiver.is_none() && !field.is_static() {
            report_static_context(checker, &format!("variable {}", field.name), span);
        }
        self.check_enum_static(field, span);
        let is_from_this = match qualifier {
            Qualifier::Value(value) => matches!(value.kind, ExprKind::This(class) if class == self.env.class),
            Qualifier::Type(_) | Qualifier::Super(..) => false,
        };
        let ty = checker.field_type_in(checker.receiver_type(site), field);
        checker.node(ExprKind::Field { receiver, field, is_direct: is_from_this && !field.is_static() }, ty, span)
    }

    fn may_select(
        self,
        qualifier: Qualifier<'a>,
        site: Type<'a>,
        classes: &[&'a Class<'a>],
        field: &Field<'a>,
    ) -> bool {
        let is_accessible =
            |through| access::is_accessible(self.checker, self.env.scope, field.flags, field.owner, through);
        if !matches!(qualifier, Qualifier::Value(_)) {
            return is_accessible(None);
        }
        // A type parameter does not have the private members of its bound (JLS 4.4).
        let is_type_parameter = matches!(site, Type::Variable(_)) && !site.is_capture();
        if is_type_parameter && field.flags.contains(Flags::PRIVATE) {
            return false;
        }
        classes.iter().any(|class| field.is_inherited_by(class)) && is_accessible(Some(site))
    }

    fn report_unknown_variable(self, name: Name<'a>) {
        let checker = self.checker;
        let searched = self.searched_classes(name.text);
        if report_lacking_field(checker, &searched, name) || self.imports().explain_unknown(name) {
            return;
        }
        let locals = self.env.scope.variable_names().into_iter();
        let similar = closest_name(name.text, locals.chain(field_names(checker, &searched)));
        let hint = similar.or_else(|| checker.types(self.env).class_hint(name.text));
        checker.error(name.span, format!("cannot find symbol: variable {}", name.text)).maybe_hint(hint);
    }

    fn report_unknown_field(self, site: Type<'a>, classes: &[&'a Class<'a>], name: Name<'a>) {
        let checker = self.checker;
        if report_lacking_field(checker, classes, name) {
            return;
        }
        if let Some(outer) = classes.iter().find(|class| jdk::has_member_class(class, name.text)) {
            jdk::report_lack(checker, name.span, &format!("the class {}.{}", outer.name, name.text));
            return;
        }
        let is_method = classes.iter().any(|class| !checker.methods(class, name.text).is_empty());
        let hint = if is_method {
            Some(format!("it is a method: write `{}()`", name.text))
        } else {
            closest_name(name.text, field_names(checker, classes))
        };
        checker.error(name.span, format!("cannot find symbol: variable {} in {site}", name.text)).maybe_hint(hint);
    }
}

/// Reports that one of the classes has this field in the JDK, if that is so. Returns whether it is.
fn report_lacking_field<'a>(model: &Model<'a>, classes: &[&'a Class<'a>], name: Name<'a>) -> bool {
    let Some(owner) = classes.iter().find_map(|class| jdk::lacking_field(model, class, name.text)) else {
        return false;
    };
    jdk::report_lack(model, name.span, &format!("the field {}.{}", owner.name, name.text));
    true
}

fn field_names<'a>(model: &Model<'a>, classes: &[&'a Class<'a>]) -> impl Iterator<Item = &'a str> {
    let ancestors = classes.iter().flat_map(|class| model.ancestors(class));
    ancestors.flat_map(|class| model.members(class).fields).map(|field| field.name)
}
