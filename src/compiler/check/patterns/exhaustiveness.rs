//! Whether the labels of a switch cover every value of its selector but null (JLS 14.11.1.1).
//!
//! The labels are the rows of a matrix, whose columns are the values still to be matched: at first only the selector.
//! The first column is taken apart by its type, as in Maranget's check for ML:
//!
//! - an enum or an abstract sealed class splits the question into one for each constant or permitted subclass;
//! - a record is replaced by a column for each component;
//! - for any other type, only the rows that match all of its values go on.
//!
//! For a `Pair(Shape, Shape)`, the rows `Pair(Dot _, _)` and `Pair(Box _, Dot _)` become `Dot _, _` and `Box _, Dot _`.
//! The first column splits into `Dot` and `Box`. For `Box` only `Dot _` is left, which splits again, and has no row for
//! `Box`.

use rustc_hash::FxHashSet;

use super::parameterization_below;
use crate::compiler::check::tree::{Case, Component, Label, Pattern, PatternKind};
use crate::compiler::model::{Class, Model, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{ClassKind, Flags};
use crate::limits;

/// Passing the limit is reported at `span`.
pub fn is_exhaustive<'a>(model: &Model<'a>, selector: Type<'a>, cases: &[Case<'a>], span: Span) -> bool {
    let mut rows = Vec::new();
    let mut constants = FxHashSet::default();
    for case in cases.iter().filter(|case| case.is_unguarded()) {
        for label in case.labels {
            match *label {
                Label::Pattern(pattern) => rows.push(vec![Some(pattern)]),
                Label::EnumConstant(class, ordinal) => _ = constants.insert((class, ordinal)),
                Label::Null | Label::Constant(_) => {}
            }
        }
    }
    let mut search = Coverage { model, constants, steps_left: limits::EXHAUSTIVENESS_STEPS };
    let is_covered = search.covers(&rows, &[selector], 0);
    if search.steps_left == 0 {
        let limit = limits::EXHAUSTIVENESS_STEPS;
        model.reporter.limit(span, &format!("showing that the switch is exhaustive takes more than {limit} steps"));
    }
    is_covered
}

/// A pattern for each column, the first column last. `None` matches anything.
type Row<'a> = Vec<Option<&'a Pattern<'a>>>;

struct Coverage<'a, 'm> {
    model: &'m Model<'a>,
    /// The enum constants among the labels. No record pattern holds one, so they serve only the selector's column.
    constants: FxHashSet<(&'a Class<'a>, usize)>,
    /// The question is NP-hard.
    steps_left: usize,
}

impl<'a> Coverage<'a, '_> {
    /// `columns` has the first column last. `depth` is the number of records that have been taken apart.
    fn covers(&mut self, rows: &[Row<'a>], columns: &[Type<'a>], depth: usize) -> bool {
        let Some((&first, rest)) = columns.split_last() else { return !rows.is_empty() };
        // Each column is one level of recursion, and is copied once for each row.
        let cost = (rows.len() + 1) * columns.len() + depth;
        self.steps_left = self.steps_left.saturating_sub(cost);
        if self.steps_left == 0 {
            return false;
        }
        first.components().into_iter().any(|part| self.covers_class(rows, part, rest, depth))
    }

    /// As `covers`, where the first column has the type `ty`, which is neither a type variable nor an intersection.
    fn covers_class(&mut self, rows: &[Row<'a>], ty: Type<'a>, rest: &[Type<'a>], depth: usize) -> bool {
        let model = self.model;
        let is_total = |row: &Row<'a>| head(row).is_none_or(|pattern| pattern.is_unconditional(model, ty));
        let may_match = |row: &&Row<'a>| {
            head(row).is_none_or(|pattern| model.is_castable(model.erasure(ty), model.erasure(pattern.ty)))
        };
        let rows: Vec<Row> = rows.iter().filter(may_match).cloned().collect();
        let is_selector = depth == 0;
        if is_selector && rows.iter().any(is_total) {
            return true;
        }
        if let Some(class) = ty.class()
            && (is_selector || !rows.iter().all(is_total))
        {
            if class.kind == ClassKind::Enum && is_selector {
                let count = model.enum_constants(class).count();
                return count > 0 && (0..count).all(|ordinal| self.constants.contains(&(class, ordinal)));
            }
            if class.flags.contains(Flags::SEALED | Flags::ABSTRACT) && class.kind != ClassKind::Enum {
                let mut subtypes = possible_subtypes(model, class, ty);
                return subtypes.all(|below| self.covers(&rows, &[rest, &[below]].concat(), depth));
            }
            if let Some(components) = rows.iter().find_map(|row| components_in(row, class)) {
                return self.covers_record(&rows, class, components, rest, depth);
            }
        }
        let remaining: Vec<Row> = rows.iter().filter(|row| is_total(row)).map(tail).collect();
        self.covers(&remaining, rest, depth + 1)
    }

    /// Each row matches some instances of the record `class`, so it is a record pattern or matches all of them.
    fn covers_record(
        &mut self,
        rows: &[Row<'a>],
        class: &'a Class<'a>,
        components: &[Component<'a>],
        rest: &[Type<'a>],
        depth: usize,
    ) -> bool {
        let mut expanded_rows = Vec::new();
        for row in rows {
            let mut expanded = tail(row);
            let nested = components_in(row, class).unwrap_or_default();
            expanded.extend(nested.iter().rev().map(|component| Some(&component.pattern)));
            expanded.resize(rest.len() + components.len(), None);
            expanded_rows.push(expanded);
        }
        let mut columns = rest.to_vec();
        columns.extend(components.iter().rev().map(|component| component.ty));
        self.covers(&expanded_rows, &columns, depth + 1)
    }
}

fn head<'a>(row: &Row<'a>) -> Option<&'a Pattern<'a>> {
    row.last().copied().flatten()
}

fn tail<'a>(row: &Row<'a>) -> Row<'a> {
    row[..row.len() - 1].to_vec()
}

/// The components of the row's first pattern, if that is a record pattern of this class.
fn components_in<'a>(row: &Row<'a>, class: &'a Class<'a>) -> Option<&'a [Component<'a>]> {
    let pattern = head(row)?;
    let PatternKind::Record(components) = pattern.kind else { return None };
    (pattern.ty.class() == Some(class)).then_some(components)
}

/// The permitted subclasses of `sealed` that a value of its parameterisation `ty` can belong to.
fn possible_subtypes<'a>(model: &Model<'a>, sealed: &'a Class<'a>, ty: Type<'a>) -> impl Iterator<Item = Type<'a>> {
    let permitted = model.permitted_subclasses(sealed).iter().filter(move |&&below| model.is_subclass(below, sealed));
    let parameterized = permitted.filter_map(move |below| parameterization_below(model, below, ty));
    parameterized.filter(move |&below| model.is_castable(ty, below))
}
