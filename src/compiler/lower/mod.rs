//! From the checked tree to classes whose methods are core trees. All of Java's sugar ends here.

mod assignments;
mod bridges;
mod build;
mod calls;
mod classes;
mod expressions;
mod frame;
mod functions;
mod implicit;
mod signatures;
mod statements;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::frame::{Frame, Key};
use super::check::Checked;
use super::core_tree::{Body, CoreMethod};
use super::emit::emit;
use super::model::{Class, Method, Model};
use super::report::Span;
use super::syntax::ast::Modifiers;
use super::{Compiled, Options};
use crate::program::{self, Annotation, MethodRef, Symbol};

/// Lowers and emits every class. A method that passes a limit is reported.
pub fn lower<'a>(model: &Model<'a>, checked: &Checked<'a>, options: Options) -> Compiled {
    let (mut compiled, mut references) = (Compiled::default(), FxHashMap::default());
    for body in &checked.classes {
        let mut lowerer = Lowerer {
            model,
            checked,
            options,
            compiled: &mut compiled,
            references: &mut references,
            class: body.class,
            lambda_bodies: Vec::new(),
            function_classes: Vec::new(),
            functions: FxHashMap::default(),
            frame: Frame::new("", super::model::Type::Void),
            line: 0,
        };
        let class = lowerer.class(body);
        let function_classes = lowerer.function_classes;
        compiled.classes.push(class);
        compiled.classes.extend(function_classes);
    }
    compiled
}

/// Lowers one class.
struct Lowerer<'a, 'l> {
    model: &'l Model<'a>,
    checked: &'l Checked<'a>,
    options: Options,
    compiled: &'l mut Compiled,
    /// By the class through which a method is called.
    references: &'l mut FxHashMap<(&'a Class<'a>, &'a Method<'a>), Arc<MethodRef>>,
    class: &'a Class<'a>,
    lambda_bodies: Vec<program::Method>,
    function_classes: Vec<program::Class>,
    /// The class of each lambda and what it captures, since initialisers are lowered once for each constructor.
    functions: FxHashMap<(u32, u32), (Symbol, Vec<Key<'a>>)>,
    frame: Frame<'a>,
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
        let outer = std::mem::replace(&mut self.line, self.model.reporter.line(span));
        let lowered = lower(self);
        self.line = outer;
        lowered
    }

    fn annotations(&self, modifiers: Modifiers<'a>) -> Vec<Annotation> {
        let checked = modifiers.annotations.iter().filter_map(|annotation| self.checked.annotations.get(annotation));
        checked.filter(|annotation| annotation.class.as_str() != "java.lang.Override").collect()
    }

    /// Gives `method`, of the class `owner`, the code of `body`.
    fn with_code(&mut self, owner: Symbol, mut method: program::Method, body: Body, span: Span) -> program::Method {
        method.code = emit(&body).map_err(|message| self.reporter.limit(span, &message)).ok();
        if method.parameters.len() > crate::limits::PARAMETERS {
            self.reporter.limit(
                span,
                &format!("with what it captures, the method has more than {} parameters", crate::limits::PARAMETERS),
            );
        }
        if self.options.keep_trees {
            self.compiled.trees.push(CoreMethod { class: owner, method: method.name, body });
        }
        method
    }
}
