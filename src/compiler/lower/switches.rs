//! Switches. The core's is on an `int`: the selector itself, an enum's ordinal, or the index of the case to take.

use std::collections::BTreeMap;

use super::Lowerer;
use super::build::class_type;
use super::patterns::Subject;
use crate::compiler::check::tree::{self, Jump, Label};
use crate::compiler::core_tree::{Expr, Kind, Switch, VariableId};
use crate::compiler::model::Type;
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::syntax::ast::ClassKind;
use crate::program::{self, BinOp, Constant};

/// The index for a string that no label equals.
const NO_ARM: Constant = Constant::Int(-1);

/// Each label with the index of its arm.
fn labels<'a>(switch: &tree::Switch<'a>) -> impl Iterator<Item = (Label<'a>, usize)> {
    switch.cases.iter().enumerate().flat_map(|(arm, case)| case.labels.iter().map(move |&label| (label, arm)))
}

/// The number that stands for a label of a switch on numbers or on an enum.
fn key(label: Label) -> Option<i32> {
    match label {
        Label::Constant(constant) => constant.as_int(),
        Label::EnumConstant(_, ordinal) => Some(ordinal as i32),
        Label::Null | Label::Pattern(_) => None,
    }
}

/// No statement of the source makes this jump, so it names the exit from the search for a switch's case.
fn exit_from_search(switch: &tree::Switch) -> Jump {
    Jump::Continue(switch.target)
}

fn zero(ty: program::Type) -> Constant {
    match ty.on_stack() {
        program::Type::BOOLEAN => Constant::Boolean(false),
        program::Type::INT => Constant::Int(0),
        program::Type::LONG => Constant::Long(0),
        program::Type::FLOAT => Constant::Float(0),
        program::Type::DOUBLE => Constant::Double(0),
        _ => Constant::Null,
    }
}

/// The cases of a core switch whose selector is the index of an arm.
fn own_indexes(switch: &tree::Switch) -> Vec<(i32, usize)> {
    (0..switch.cases.len()).map(|arm| (arm as i32, arm)).collect()
}

/// `String.hashCode`.
fn string_hash(units: &[u16]) -> i32 {
    units.iter().fold(0, |hash: i32, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn switch(&mut self, switch: &tree::Switch<'a>) -> Expr {
        if switch.is_enhanced {
            return self.scoped(|this| this.enhanced_switch(switch));
        }
        let ty = self.erasure(switch.selector.ty());
        let (selector, cases) = if ty == self.string() {
            (self.arm_of_string(switch), own_indexes(switch))
        } else {
            let keys = labels(switch).filter_map(|(label, arm)| Some((key(label)?, arm)));
            (self.key_of_selector(switch.selector), keys.collect())
        };
        self.scoped(|this| this.arms(switch, selector, cases))
    }

    fn key_of_selector(&mut self, selector: &'a tree::Expr<'a>) -> Expr {
        let ty = self.erasure(selector.ty());
        if ty.class().is_some_and(|class| class.kind == ClassKind::Enum) {
            let constant = self.value(selector, ty);
            return self.ordinal(constant);
        }
        self.value(selector, Type::INT)
    }

    fn ordinal(&self, constant: Expr) -> Expr {
        self.invoke_virtual(class_type("java.lang.Enum"), "ordinal", &[], program::Type::INT, [constant])
    }

    fn arms(&mut self, switch: &tree::Switch<'a>, selector: Expr, mut cases: Vec<(i32, usize)>) -> Expr {
        cases.sort_unstable();
        let arms: Vec<Expr> = switch.cases.iter().map(|case| self.statements(case.body)).collect();
        // The search of an enhanced switch gives the index of an arm, or throws.
        let last_resort = if switch.is_enhanced { arms.len().saturating_sub(1) } else { arms.len() };
        let default = switch.default.unwrap_or(last_resort);
        self.node(Kind::Switch(Box::new(Switch { selector, cases, default, arms })))
    }

    /// A search tries the labels in order, and gives the index of the arm. The verifier cannot tell that an arm is
    /// reached only with its pattern's variables assigned, so they all start as zero.
    fn enhanced_switch(&mut self, switch: &tree::Switch<'a>) -> Expr {
        let ty = self.erasure(switch.selector.ty());
        let ty = if ty == Type::Null { self.object() } else { ty };
        let mut value = self.value(switch.selector, ty);
        if !labels(switch).any(|(label, _)| matches!(label, Label::Null)) {
            let object = program::Type::object();
            let checked =
                self.invoke_static(class_type("java.util.Objects"), "requireNonNull", &[object], object, [value]);
            value = self.cast(checked, self.object(), ty);
        }
        let search = self.with_temporary(ty, value, |this, variable| {
            this.labeled(exit_from_search(switch), Type::INT, |this| this.try_labels(switch, Subject { variable, ty }))
        });
        let clear = |(variable, ty)| self.store(variable, self.literal(zero(ty)));
        let mut steps: Vec<Expr> = self.frame.block_variables().map(clear).collect();
        steps.push(self.arms(switch, search, own_indexes(switch)));
        self.sequence(steps)
    }

    fn try_labels(&mut self, switch: &tree::Switch<'a>, subject: Subject<'a>) -> Expr {
        let (exit_label, _) = self.frame.label(exit_from_search(switch));
        let mut steps = Vec::new();
        for (arm, case) in switch.cases.iter().enumerate() {
            let mut tests: Vec<Expr> = case.labels.iter().map(|&label| self.label_matches(subject, label)).collect();
            if let Some(guard) = case.guard {
                let any = self.any_of(tests);
                let guard = self.condition(guard);
                tests = vec![self.and(any, guard)];
            }
            for test in tests {
                steps.push(self.when(test, self.node(Kind::Exit(exit_label, Box::new(self.int(arm))))));
            }
        }
        steps.push(match switch.default {
            Some(arm) => self.int(arm),
            None => self.throw_match_exception(None),
        });
        self.sequence(steps)
    }

    /// `a || b || ..` as a balanced tree, whose depth does not follow the number of labels.
    fn any_of(&self, mut tests: Vec<Expr>) -> Expr {
        if tests.len() <= 1 {
            return tests.pop().unwrap_or_else(|| self.boolean(false));
        }
        let later = tests.split_off(tests.len() / 2);
        self.choice(self.any_of(tests), self.boolean(true), self.any_of(later))
    }

    fn label_matches(&mut self, subject: Subject<'a>, label: Label<'a>) -> Expr {
        let value = self.load(subject.variable);
        match label {
            Label::Null => self.binary(BinOp::Eq, value, self.literal(Constant::Null)),
            Label::Pattern(pattern) => self.at(pattern.span, |this| this.matches(subject, pattern)),
            Label::Constant(text @ ConstantValue::String(_)) => self.string_equals(self.literal(text.literal()), value),
            Label::Constant(number) => {
                let unboxed = self.convert(value, subject.ty, subject.ty, Type::INT);
                let is_equal = self.binary(BinOp::Eq, unboxed, self.literal(number.literal()));
                self.and(self.is_not_null(subject.variable), is_equal)
            }
            // Reading the constant would initialise its enum.
            Label::EnumConstant(class, ordinal) => {
                let own_ordinal = self.ordinal(self.subject_as(subject, class.raw()));
                self.and(self.has_type(subject, class.raw()), self.binary(BinOp::Eq, own_ordinal, self.int(ordinal)))
            }
        }
    }

    fn string_equals(&self, text: Expr, other: Expr) -> Expr {
        let parameters = [program::Type::object()];
        self.invoke_virtual(self.erased(self.string()), "equals", &parameters, program::Type::BOOLEAN, [text, other])
    }

    /// The index of the arm whose label equals the selector.
    fn arm_of_string(&mut self, switch: &tree::Switch<'a>) -> Expr {
        let text = self.value(switch.selector, self.string());
        let found = exit_from_search(switch);
        self.with_temporary(self.string(), text, |this, text| {
            this.labeled(found, Type::INT, |this| this.search_labels(switch, text, found))
        })
    }

    /// A switch on the hash code of `text`, each arm of which compares it with the labels of that hash code.
    fn search_labels(&mut self, switch: &tree::Switch<'a>, text: VariableId, found: Jump) -> Expr {
        let mut buckets: BTreeMap<i32, Vec<(Constant, usize)>> = BTreeMap::new();
        for (label, arm) in labels(switch) {
            let Label::Constant(text @ ConstantValue::String(units)) = label else { continue };
            buckets.entry(string_hash(units)).or_default().push((text.literal(), arm));
        }
        let (exit_label, _) = self.frame.label(found);
        let string = self.erased(self.string());
        let mut cases = Vec::new();
        let mut arms = Vec::new();
        for (hash, bucket) in buckets {
            let mut index = self.literal(NO_ARM);
            for (candidate, arm) in bucket {
                let is_equal = self.string_equals(self.load(text), self.literal(candidate));
                index = self.choice(is_equal, self.int(arm), index);
            }
            cases.push((hash, arms.len()));
            arms.push(self.node(Kind::Exit(exit_label, Box::new(index))));
        }
        let selector = self.invoke_virtual(string, "hashCode", &[], program::Type::INT, [self.load(text)]);
        let search = self.node(Kind::Switch(Box::new(Switch { selector, cases, default: arms.len(), arms })));
        self.sequence([search, self.literal(NO_ARM)])
    }
}
