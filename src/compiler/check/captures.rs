//! The local variables that local and anonymous classes capture (JLS 8.1.3). Lambdas find theirs in lowering.
//!
//! A class captures each variable of enclosing code that it uses, and its constructors are passed the values. So code
//! that calls such a constructor uses those variables too:
//!
//! ```java
//! int x = 1;
//! class A { Object b() { class B { Object a = new A(); } return new B(); } int get() { return x; } }
//! ```
//!
//! `B` must capture `x` to make an `A`, which is not yet known when its body is checked. Constructor calls are
//! therefore noted, and captures are propagated along them to a fixed point once the top-level class is done.

use std::cell::RefCell;

use super::env::Env;
use super::expressions::report_static_context;
use crate::compiler::model::{Class, Model, Nesting, ScopeEntry, Variable};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::Flags;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CaptureOutcome {
    Added,
    AlreadyCaptured,
    /// A static class lies between the variable and its use.
    Impossible,
}

/// Makes `variable` available to the code of `user`, through each class between them.
pub fn capture<'a>(model: &Model<'a>, user: &'a Class<'a>, variable: &'a Variable<'a>) -> CaptureOutcome {
    let mut outcome = CaptureOutcome::AlreadyCaptured;
    for class in user.enclosing().take_while(|&class| class != variable.owner) {
        if class.flags.contains(Flags::STATIC) || class.outer.is_none() {
            return CaptureOutcome::Impossible;
        }
        if !class.completion.captures.get().contains(&variable) {
            model.append(&class.completion.captures, variable);
            outcome = CaptureOutcome::Added;
        }
    }
    outcome
}

struct ConstructorCall<'a> {
    caller: &'a Class<'a>,
    constructed: &'a Class<'a>,
    /// The call is in a static context, inside the scope of the local class that it constructs.
    is_cut_off: bool,
    span: Span,
}

#[derive(Default)]
pub struct Captures<'a> {
    /// Those of classes that may capture something, since the last propagation.
    calls: RefCell<Vec<ConstructorCall<'a>>>,
}

impl<'a> Captures<'a> {
    pub fn note_constructor_call(&self, env: &Env<'a>, constructed: &'a Class<'a>, span: Span) {
        let is_in_code = |class: &Class| matches!(class.nesting, Nesting::Local | Nesting::Anonymous);
        if constructed.enclosing().any(is_in_code) {
            let is_cut_off = env.scope.entries().any(|(entry, barriers)| {
                barriers.static_context && matches!(entry, ScopeEntry::LocalClass(class) if class == constructed)
            });
            self.calls.borrow_mut().push(ConstructorCall { caller: env.class, constructed, is_cut_off, span });
        }
    }

    pub fn propagate(&self, model: &Model<'a>) {
        let calls = self.calls.take();
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for call in &calls {
                for variable in call.constructed.completion.captures.get() {
                    let outcome = if call.is_cut_off {
                        CaptureOutcome::Impossible
                    } else {
                        capture(model, call.caller, variable)
                    };
                    match outcome {
                        CaptureOutcome::Added => has_changed = true,
                        CaptureOutcome::AlreadyCaptured => {}
                        CaptureOutcome::Impossible => {
                            report_static_context(model, &format!("variable {}", variable.name.text), call.span);
                        }
                    }
                }
            }
        }
    }
}
