//! Lambdas and method references. Each becomes a hidden class whose fields hold what it captures.
//!
//! A lambda's body becomes a method of the enclosing class, as with javac, so that it shows in stack traces. In `main`,
//! `IntUnaryOperator f = x -> x + n` becomes `new A$$Lambda$1(n)`, with:
//!
//! ```java
//! private static int lambda$main$0(int n, int x) { return x + n; }
//! final class A$$Lambda$1 implements IntUnaryOperator {
//!     private final int arg$1;
//!     public int applyAsInt(int x) { return A.lambda$main$0(arg$1, x); }
//! }
//! ```
//!
//! The call that a method reference stands for goes straight into the hidden class's method.

use super::Lowerer;
use super::build::{method_header, method_ref};
use super::frame::MethodFrame;
use super::hidden::{Capturable, erased_parameters};
use crate::compiler::check::tree::{self, Function, FunctionBody};
use crate::compiler::core_tree::{Expr, VariableId};
use crate::compiler::model::{CONSTRUCTOR, Method, Type};
use crate::compiler::report::Span;
use crate::program::{self, ClassFlags, FieldFlags, FieldRef, Instruction, MethodFlags, Symbol, names, selector};

/// The hidden class of a lambda or method reference.
#[derive(Clone)]
pub struct FunctionClass<'a> {
    name: Symbol,
    /// What its constructor is passed, and its fields hold.
    captures: Vec<Capturable<'a>>,
}

/// The method that holds a lambda's body.
struct LambdaMethod<'a> {
    call: Instruction,
    /// What it is passed before the lambda's own parameters, with `this` first.
    captures: Vec<Capturable<'a>>,
}

fn capture_field(class: Symbol, index: usize) -> FieldRef {
    FieldRef { class, name: Symbol::new(&format!("arg${}", index + 1)), ty: None }
}

impl<'a> Lowerer<'a, '_> {
    /// Makes an object of the function's class.
    pub(super) fn function(&mut self, function: Function<'a>, expr: &'a tree::Expr<'a>) -> Expr {
        let place = (expr.span.start, expr.span.end);
        let class = match self.lowered_functions.get(&place) {
            Some(known) => known.clone(),
            None => self.function_class(function, expr),
        };
        let mut types = Vec::new();
        let mut values = Vec::new();
        for &capture in &class.captures {
            types.push(self.erased_type_of(capture));
            values.push(self.captured_value(function, capture));
        }
        let name = class.name;
        self.lowered_functions.insert(place, class);
        if values.is_empty() { self.apply(Instruction::New(name), []) } else { self.construct(name, &types, values) }
    }

    /// A bound receiver is evaluated, and tested for null, when the reference is (JLS 15.13.3).
    fn captured_value(&mut self, function: Function<'a>, capture: Capturable<'a>) -> Expr {
        let Some(receiver) = function.bound.filter(|receiver| capture == Capturable::Variable(receiver.variable))
        else {
            return self.read(capture);
        };
        let value = self.own_value(receiver.value);
        if matches!(receiver.value.kind, tree::ExprKind::This(_)) {
            value
        } else {
            self.non_null(receiver.variable.ty, value)
        }
    }

    fn function_frame(&self, function: Function<'a>) -> MethodFrame<'a> {
        let result = self.erasure(function.function_type.signature.result);
        let mut frame = MethodFrame::new(self.frame.name, result);
        frame.in_prologue = self.frame.in_prologue;
        frame
    }

    fn function_body(&mut self, body: FunctionBody<'a>) -> Expr {
        let result = self.frame.result;
        let lowered = match body {
            FunctionBody::Expr(expr) if result != Type::Void => self.value(expr, result),
            FunctionBody::Expr(expr) => self.effect(expr),
            FunctionBody::Block(block) => self.statement(block),
        };
        if result == Type::Void { self.sequence([lowered, self.unit()]) } else { lowered }
    }

    fn lambda_method(&mut self, function: Function<'a>, span: Span) -> LambdaMethod<'a> {
        let (mut frame, expr) = self.in_frame(self.function_frame(function), |this| {
            for parameter in function.parameters {
                this.parameter(Capturable::Variable(parameter));
            }
            this.function_body(function.body)
        });
        // What the body has captured becomes its first parameters. With `this` among them it is an instance method.
        frame.captured.sort_by_key(|&(capture, _)| capture != Capturable::This);
        let (captures, variables): (Vec<Capturable>, Vec<VariableId>) = frame.captured.iter().copied().unzip();
        frame.parameters.splice(..0, variables);
        let has_this = captures.first() == Some(&Capturable::This);

        let lambdas = &self.checked.lambdas[self.class];
        let number = lambdas.partition_point(|other| other.closing_order() < span.closing_order());
        let name = format!("lambda${}${number}", frame.name);
        let result = self.erased(frame.result);
        let body = frame.into_body(expr);
        let after_this = &body.parameters[usize::from(has_this)..];
        let parameters: Vec<_> = after_this.iter().map(|id| body.variables[id.index()].ty).collect();
        let reference = method_ref(program::Type::class(self.class.symbol), &name, &parameters, result);
        let mut flags = MethodFlags::PRIVATE | MethodFlags::SYNTHETIC;
        flags.set(MethodFlags::STATIC, !has_this);
        let method = self.with_code(self.class.symbol, method_header(&name, flags, parameters, result), body, span);
        self.lambda_methods.push(method);

        let call = if has_this { Instruction::InvokeSpecial(reference) } else { Instruction::InvokeStatic(reference) };
        LambdaMethod { call, captures }
    }

    fn function_class(&mut self, function: Function<'a>, expr: &'a tree::Expr<'a>) -> FunctionClass<'a> {
        let model = self.model;
        let span = expr.span;
        // The lambdas inside this one get their classes first.
        let lambda = if function.is_reference { None } else { Some(self.lambda_method(function, span)) };
        let name = Symbol::new(&format!("{}$$Lambda${}", self.class.name, self.function_classes.len() + 1));
        let mut class = program::Class::new(name, Some(names::object()));
        class.flags = ClassFlags::FINAL | ClassFlags::SYNTHETIC | ClassFlags::HIDDEN;
        class.source_file = Some(self.source_file());
        let interfaces = expr.ty().component_classes().into_iter().filter(|part| part.is_interface());
        class.interfaces = interfaces.map(|interface| interface.symbol).collect();

        let interface = function.function_type.interface.class().expect("a functional interface is a class");
        let implemented = model.functional_methods(interface)[0];
        let (method, captures) = self.functional_method(name, implemented, function, lambda, span);
        class.methods.push(method);
        for ancestor in model.ancestors(interface) {
            for inherited in model.declared_methods(ancestor, implemented.name) {
                let is_present = class.method(selector(inherited.name, &erased_parameters(model, inherited))).is_some();
                if !is_present && model.is_subsignature(model.this_type(interface), implemented, inherited) {
                    class.methods.push(self.bridge(name, inherited, implemented, span));
                }
            }
        }

        let types: Vec<program::Type> = captures.iter().map(|&capture| self.erased_type_of(capture)).collect();
        for (index, &ty) in types.iter().enumerate() {
            let flags = FieldFlags::PRIVATE | FieldFlags::FINAL | FieldFlags::SYNTHETIC;
            class.fields.push(program::Field::new(capture_field(name, index).name, flags, ty));
        }
        if !types.is_empty() {
            class.methods.push(self.capturing_constructor(name, types, span));
        }
        self.function_classes.push(class);
        FunctionClass { name, captures }
    }

    /// The interface's method in the hidden `class`, and what it needs captured.
    fn functional_method(
        &mut self,
        class: Symbol,
        implemented: &'a Method<'a>,
        function: Function<'a>,
        lambda: Option<LambdaMethod<'a>>,
        span: Span,
    ) -> (program::Method, Vec<Capturable<'a>>) {
        let declared = self.model.signature(implemented);
        let (frame, expr) = self.in_frame(self.function_frame(function), |this| {
            let object = this.unnamed_parameter(program::Type::class(class));
            let mut arguments = Vec::new();
            for (&actual, parameter) in declared.parameters.iter().zip(function.parameters) {
                let argument = this.unnamed_parameter(this.erased(actual));
                arguments.push(this.cast(argument, actual, parameter.ty));
            }
            let result = match &lambda {
                Some(lambda) => this.call_lambda_method(class, &object, lambda, arguments),
                None => this.referenced_call(class, &object, function, arguments),
            };
            this.cast(result, this.frame.result, declared.result)
        });
        let captures = match lambda {
            Some(lambda) => lambda.captures,
            None => frame.captured.iter().map(|&(capture, _)| capture).collect(),
        };
        let parameters = erased_parameters(self.model, implemented);
        let header = method_header(implemented.name, MethodFlags::PUBLIC, parameters, self.erased(declared.result));
        (self.with_code(class, header, frame.into_body(expr), span), captures)
    }

    fn read_capture(&self, class: Symbol, object: &Expr, index: usize) -> Expr {
        self.apply(Instruction::Getfield(capture_field(class, index)), [object.clone()])
    }

    fn call_lambda_method(
        &self,
        class: Symbol,
        object: &Expr,
        lambda: &LambdaMethod<'a>,
        arguments: Vec<Expr>,
    ) -> Expr {
        let mut operands: Vec<Expr> =
            (0..lambda.captures.len()).map(|index| self.read_capture(class, object, index)).collect();
        operands.extend(arguments);
        self.apply(lambda.call.clone(), operands)
    }

    /// The body of a method reference, after its parameters and captures have been stored in variables.
    fn referenced_call(&mut self, class: Symbol, object: &Expr, function: Function<'a>, arguments: Vec<Expr>) -> Expr {
        let mut steps = Vec::new();
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let id = self.declare(parameter);
            steps.push(self.store(id, argument));
        }
        // Only lowering the call shows what it captures.
        let call = self.function_body(function.body);
        let variables: Vec<VariableId> = self.frame.captured.iter().map(|&(_, id)| id).collect();
        for (index, &id) in variables.iter().enumerate() {
            steps.push(self.store(id, self.read_capture(class, object, index)));
        }
        steps.push(call);
        self.block(variables, self.sequence(steps))
    }

    fn capturing_constructor(&mut self, class: Symbol, types: Vec<program::Type>, span: Span) -> program::Method {
        let body = self.method_body("new", Type::Void, |this| {
            let object = this.unnamed_parameter(program::Type::class(class));
            let mut stores = Vec::new();
            for (index, &ty) in types.iter().enumerate() {
                let value = this.unnamed_parameter(ty);
                stores.push(this.apply(Instruction::Putfield(capture_field(class, index)), [object.clone(), value]));
            }
            this.sequence(stores)
        });
        let header = method_header(CONSTRUCTOR, MethodFlags::PRIVATE, types, program::Type::VOID);
        self.with_code(class, header, body, span)
    }
}
