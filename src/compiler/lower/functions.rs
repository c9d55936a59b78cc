//! Lambdas and method references. Each becomes a hidden class whose fields hold what it captures.
//!
//! A lambda's body becomes a method of the enclosing class, as with javac, so that it shows in stack traces.

use super::Lowerer;
use super::build::method_ref;
use super::frame::{Frame, Key};
use crate::compiler::check::tree::{self, Function, FunctionBody};
use crate::compiler::core_tree::{Expr, VariableId};
use crate::compiler::model::{Method, Type};
use crate::compiler::report::Span;
use crate::program::{self, ClassFlags, FieldFlags, FieldRef, Instruction, MethodFlags, Symbol, names, selector};

fn capture_field(class: Symbol, index: usize) -> FieldRef {
    FieldRef { class, name: Symbol::new(&format!("arg${}", index + 1)), ty: None }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn function(&mut self, function: Function<'a>, expr: &'a tree::Expr<'a>) -> Expr {
        let place = (expr.span.start, expr.span.end);
        let (class, keys) = self.functions.get(&place).cloned().unwrap_or_else(|| self.function_class(function, expr));
        let types: Vec<_> = keys.iter().map(|&key| self.erased(self.key_type(key))).collect();
        let mut value_of = |key| match function.bound {
            Some(tree::BoundReceiver { variable, value: receiver }) if key == Key::Variable(variable) => {
                let value = self.own_value(receiver);
                if matches!(receiver.kind, tree::ExprKind::This(_)) { value } else { self.non_null(variable.ty, value) }
            }
            _ => self.read(key),
        };
        let values: Vec<Expr> = keys.iter().map(|&key| value_of(key)).collect();
        self.functions.insert(place, (class, keys));
        if values.is_empty() { self.apply(Instruction::New(class), []) } else { self.construct(class, &types, values) }
    }

    fn function_body(&mut self, body: FunctionBody<'a>) -> Expr {
        let result = self.frame.result;
        let lowered = match body {
            FunctionBody::Expr(expr) if result != Type::Void => return self.value(expr, result),
            FunctionBody::Expr(expr) => self.effect(expr),
            FunctionBody::Block(block) => self.statement(block),
        };
        if result == Type::Void { self.sequence([lowered, self.unit()]) } else { lowered }
    }

    fn function_frame(&self, function: Function<'a>) -> Frame<'a> {
        let mut frame = Frame::new(self.frame.name, self.erasure(function.function_type.signature.result));
        frame.in_prologue = self.frame.in_prologue;
        frame
    }

    /// Makes the method for a lambda's body. Returns the call of it, and what it captures, with `this` first.
    fn lambda_method(&mut self, function: Function<'a>, span: Span) -> (Instruction, Vec<Key<'a>>) {
        let (mut frame, body) = self.in_frame(self.function_frame(function), |this| {
            function.parameters.iter().for_each(|parameter| _ = this.parameter(Key::Variable(parameter)));
            this.function_body(function.body)
        });
        frame.captured.sort_by_key(|&(key, _)| key != Key::This);
        let (keys, captured): (Vec<Key>, Vec<VariableId>) = frame.captured.iter().copied().unzip();
        frame.parameters.splice(..0, captured);
        let (has_this, result) = (keys.first() == Some(&Key::This), self.erased(frame.result));
        let number =
            self.checked.lambdas[self.class].partition_point(|other| other.closing_order() < span.closing_order());
        let name = format!("lambda${}${number}", frame.name);
        let body = frame.into_body(body);
        let parameters: Vec<_> =
            body.parameters[usize::from(has_this)..].iter().map(|id| body.variables[id.index()].ty).collect();
        let reference = method_ref(program::Type::class(self.class.symbol), &name, &parameters, result);
        let flags = MethodFlags::PRIVATE
            | MethodFlags::SYNTHETIC
            | if has_this { MethodFlags::empty() } else { MethodFlags::STATIC };
        let method = self.with_code(
            self.class.symbol,
            program::Method::new(reference.name, flags, parameters, result, None),
            body,
            span,
        );
        self.lambda_bodies.push(method);
        (if has_this { Instruction::InvokeSpecial(reference) } else { Instruction::InvokeStatic(reference) }, keys)
    }

    fn function_class(&mut self, function: Function<'a>, expr: &'a tree::Expr<'a>) -> (Symbol, Vec<Key<'a>>) {
        let (interface, span) = (function.function_type.interface, expr.span);
        let forwarded = (!function.is_reference).then(|| self.lambda_method(function, span));
        let name = Symbol::new(&format!("{}$$Lambda${}", self.class.name, self.function_classes.len() + 1));
        let mut class = program::Class::new(name, Some(names::object()));
        class.flags = ClassFlags::FINAL | ClassFlags::SYNTHETIC | ClassFlags::HIDDEN;
        class.source_file = Some(self.source_file());
        class.interfaces = expr
            .ty()
            .components()
            .into_iter()
            .filter(|part| part.is_interface())
            .filter_map(|part| self.erased(part).class_name())
            .collect();
        let functional = interface.class().expect("a functional interface is a class");
        let main = self.functional_methods(functional)[0];
        let (method, keys) = self.functional_method(name, main, function, forwarded, span);
        class.methods.push(method);
        for inherited in self
            .ancestors(functional)
            .iter()
            .flat_map(|ancestor| self.model.declared_methods(ancestor, main.name))
            .collect::<Vec<_>>()
        {
            if class.method(selector(main.name, &self.erased_parameters(inherited))).is_none()
                && self.is_subsignature(self.this_type(functional), main, inherited)
            {
                class.methods.push(self.bridge(name, inherited, main, span));
            }
        }
        let types: Vec<Type> = keys.iter().map(|&key| self.key_type(key)).collect();
        let flags = FieldFlags::PRIVATE | FieldFlags::FINAL | FieldFlags::SYNTHETIC;
        class.fields = types
            .iter()
            .enumerate()
            .map(|(index, &ty)| program::Field::new(capture_field(name, index).name, flags, self.erased(ty)))
            .collect();
        if !types.is_empty() {
            class.methods.push(self.capturing_constructor(name, &types, span));
        }
        self.function_classes.push(class);
        (name, keys)
    }

    /// The interface's method: it calls a lambda's method, and holds the call that a method reference stands for.
    fn functional_method(
        &mut self,
        class: Symbol,
        main: &'a Method<'a>,
        function: Function<'a>,
        forwarded: Option<(Instruction, Vec<Key<'a>>)>,
        span: Span,
    ) -> (program::Method, Vec<Key<'a>>) {
        let (declared, mut keys) = (*self.signature(main), Vec::new());
        let (frame, body) = self.in_frame(self.function_frame(function), |this| {
            let object = this.hidden_this(class);
            let capture =
                |this: &Self, index| this.apply(Instruction::Getfield(capture_field(class, index)), [object.clone()]);
            let pairs = declared.parameters.iter().zip(function.parameters);
            let arguments: Vec<Expr> = pairs
                .map(|(&actual, parameter)| {
                    let argument = this.unnamed_parameter(actual);
                    this.cast(argument, actual, parameter.ty)
                })
                .collect();
            let result = if let Some((call, captured)) = forwarded {
                keys = captured;
                this.apply(call, (0..keys.len()).map(|index| capture(this, index)).chain(arguments).collect::<Vec<_>>())
            } else {
                let mut parts: Vec<Expr> = function
                    .parameters
                    .iter()
                    .zip(arguments)
                    .map(|(parameter, argument)| {
                        let id = this.declare(parameter);
                        this.store(id, argument)
                    })
                    .collect();
                let call = this.function_body(function.body);
                let (captured, ids): (_, Vec<VariableId>) = this.frame.captured.iter().copied().unzip();
                keys = captured;
                parts.extend(
                    ids.iter().enumerate().map(|(index, &id)| this.store(id, capture(this, index))).chain([call]),
                );
                this.block(ids, this.sequence(parts))
            };
            this.cast(result, this.frame.result, declared.result)
        });
        let parameters = self.erased_parameters(main);
        let method = program::Method::new(
            selector(main.name, &parameters),
            MethodFlags::PUBLIC,
            parameters,
            self.erased(declared.result),
            None,
        );
        (self.with_code(class, method, frame.into_body(body), span), keys)
    }

    fn capturing_constructor(&mut self, class: Symbol, types: &[Type<'a>], span: Span) -> program::Method {
        let (frame, body) = self.in_frame(Frame::new("new", Type::Void), |this| {
            let object = this.hidden_this(class);
            let stores: Vec<Expr> = types
                .iter()
                .enumerate()
                .map(|(index, &ty)| {
                    let value = this.unnamed_parameter(ty);
                    this.apply(Instruction::Putfield(capture_field(class, index)), [object.clone(), value])
                })
                .collect();
            this.sequence(stores)
        });
        let parameters: Vec<_> = types.iter().map(|&ty| self.erased(ty)).collect();
        let method = program::Method::new(
            selector("<init>", &parameters),
            MethodFlags::PRIVATE,
            parameters,
            program::Type::VOID,
            None,
        );
        self.with_code(class, method, frame.into_body(body), span)
    }
}
