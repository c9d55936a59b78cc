//! Switches. The core's is on an `int`: the selector itself, an enum's ordinal, or the index of a string's case.

use std::collections::BTreeMap;

use super::Lowerer;
use super::build::class_type;
use crate::compiler::check::tree::{self, Jump, TargetId};
use crate::compiler::core_tree::{Expr, Kind, Switch, VariableId};
use crate::compiler::model::Type;
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::syntax::ast::ClassKind;
use crate::program::{self, Constant};

/// The index for a string that no label equals.
const NO_ARM: Constant = Constant::Int(-1);

/// Each label with the index of its arm.
fn labels<'a>(switch: &tree::Switch<'a>) -> impl Iterator<Item = (ConstantValue<'a>, usize)> {
    switch.cases.iter().enumerate().flat_map(|(arm, case)| case.labels.iter().map(move |&label| (label, arm)))
}

/// `String.hashCode`.
fn string_hash(units: &[u16]) -> i32 {
    units.iter().fold(0, |hash: i32, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn switch(&mut self, switch: &tree::Switch<'a>) -> Expr {
        let ty = self.erasure(switch.selector.ty());
        let is_string = ty == self.string();
        let selector = if is_string {
            self.arm_of_string(switch)
        } else if ty.class().is_some_and(|class| class.kind == ClassKind::Enum) {
            let constant = self.value(switch.selector, ty);
            self.invoke_virtual(class_type("java.lang.Enum"), "ordinal", &[], program::Type::INT, [constant])
        } else {
            self.value(switch.selector, Type::INT)
        };
        let mut cases: Vec<(i32, usize)> = if is_string {
            (0..switch.cases.len()).map(|arm| (arm as i32, arm)).collect()
        } else {
            labels(switch).filter_map(|(label, arm)| Some((label.as_int()?, arm))).collect()
        };
        cases.sort_unstable();
        self.scoped(|this| {
            let arms: Vec<Expr> = switch.cases.iter().map(|case| this.statements(case.body)).collect();
            let default = switch.default.unwrap_or(arms.len());
            this.node(Kind::Switch(Box::new(Switch { selector, cases, default, arms })))
        })
    }

    /// The index of the arm whose label equals the selector.
    fn arm_of_string(&mut self, switch: &tree::Switch<'a>) -> Expr {
        let text = self.value(switch.selector, self.string());
        // No statement of the source makes this jump, so it names the exit from the search.
        let found = Jump::Continue(TargetId::at(switch.selector.span));
        self.with_temporary(self.string(), text, |this, text| {
            this.labeled(found, Type::INT, |this| this.search_labels(switch, text, found))
        })
    }

    /// A switch on the hash code of `text`, each arm of which compares it with the labels of that hash code.
    fn search_labels(&mut self, switch: &tree::Switch<'a>, text: VariableId, found: Jump) -> Expr {
        let mut buckets: BTreeMap<i32, Vec<(Constant, usize)>> = BTreeMap::new();
        for (label, arm) in labels(switch) {
            let ConstantValue::String(units) = label else { continue };
            buckets.entry(string_hash(units)).or_default().push((label.literal(), arm));
        }
        let (exit_label, _) = self.frame.label(found);
        let string = self.erased(self.string());
        let mut cases = Vec::new();
        let mut arms = Vec::new();
        for (hash, bucket) in buckets {
            let mut index = self.literal(NO_ARM);
            for (candidate, arm) in bucket {
                let operands = [self.load(text), self.literal(candidate)];
                let parameters = [program::Type::object()];
                let is_equal = self.invoke_virtual(string, "equals", &parameters, program::Type::BOOLEAN, operands);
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
