//! From the checked tree to classes whose methods are core trees. All of Java's sugar ends here.
//!
//! Temporaries and labels are numbered as they are made, and a node takes the line that is current when it is made.
//! So the order of the calls here shows in the output, even where Java's order of evaluation does not force it.

mod assignments;
mod bridges;
mod build;
mod calls;
mod classes;
mod conversions;
mod expressions;
mod frame;
mod functions;
mod hidden;
mod implicit;
mod patterns;
mod signatures;
mod statements;
mod switches;
mod try_statements;

use rustc_hash::FxHashMap;

use self::calls::MethodRefCache;
use self::frame::MethodFrame;
use self::functions::FunctionClass;
use super::check::Checked;
use super::core_tree::{CoreBody, CoreMethod};
use super::emit::emit;
use super::model::{Class, Model, Type};
use super::report::Span;
use super::syntax::ast::Modifiers;
use super::{Compiled, Options};
use crate::limits;
use crate::program::{self, Annotation, Symbol};

/// Lowers and emits every class. A method that passes a limit is reported.
pub fn lower<'a>(model: &Model<'a>, checked: &Checked<'a>, options: Options) -> Compiled {
    let mut compiled = Compiled::default();
    let mut method_refs = MethodRefCache::default();
    for body in &checked.classes {
        let mut lowerer = Lowerer {
            model,
            checked,
            options,
            trees: &mut compiled.trees,
            method_refs: &mut method_refs,
            class: body.class,
            lambda_methods: Vec::new(),
            function_classes: Vec::new(),
            lowered_functions: FxHashMap::default(),
            frame: MethodFrame::new("", Type::Void),
            line: model.reporter.line(body.class.span()),
        };
        compiled.classes.push(lowerer.class(body));
        compiled.classes.extend(lowerer.function_classes);
    }
    compiled
}

/// Lowers one class.
struct Lowerer<'a, 'l> {
    model: &'l Model<'a>,
    checked: &'l Checked<'a>,
    options: Options,
    trees: &'l mut Vec<CoreMethod>,
    method_refs: &'l mut MethodRefCache<'a>,
    class: &'a Class<'a>,
    /// The methods that hold the bodies of the class's lambdas.
    lambda_methods: Vec<program::Method>,
    /// The hidden classes of its lambdas and method references.
    function_classes: Vec<program::Class>,
    /// By their start and end, since an instance initialiser is lowered once for each constructor.
    lowered_functions: FxHashMap<(u32, u32), FunctionClass<'a>>,
    frame: MethodFrame<'a>,
    /// The line that new nodes get.
    line: u32,
}

impl<'a> std::ops::Deref for Lowerer<'a, '_> {
    type Target = Model<'a>;

    fn deref(&self) -> &Model<'a> {
        self.model
    }
}

impl<'a> Lowerer<'a, '_> {
    /// Runs `lower` with the line of `span`.
    fn at<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer_line = self.line;
        self.line = self.reporter.line(span);
        let lowered = lower(self);
        self.line = outer_line;
        lowered
    }

    /// Those that are kept in the container.
    fn annotations(&self, modifiers: Modifiers<'a>) -> Vec<Annotation> {
        let checked = modifiers.annotations.iter().filter_map(|syntax| self.checked.annotations.get(syntax));
        checked.filter(|annotation| annotation.class.as_str() != "java.lang.Override").collect()
    }

    /// Gives `method`, of the class `owner`, the code of `body`.
    fn with_code(&mut self, owner: Symbol, mut method: program::Method, body: CoreBody, span: Span) -> program::Method {
        match emit(&body) {
            Ok(code) => method.code = Some(code.into()),
            Err(message) => self.reporter.limit(span, &message),
        }
        if method.parameters.len() > limits::PARAMETERS {
            let message = format!("with what it captures, the method has more than {} parameters", limits::PARAMETERS);
            self.reporter.limit(span, &message);
        }
        if self.options.keep_trees {
            self.trees.push(CoreMethod { class: owner, method: method.name, body });
        }
        method
    }
}
