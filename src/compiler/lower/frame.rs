//! The variables and labels of the method being lowered, and how it reaches those of enclosing code.
//!
//! A lambda's body is lowered in a frame of its own that starts with only its parameters. So whatever else the body
//! asks its frame for comes from the code around it, and is noted as a capture. No separate analysis is needed.

use rustc_hash::FxHashMap;

use super::Lowerer;
use super::hidden::{Capturable, enclosing_instances};
use crate::compiler::check::tree::Jump;
use crate::compiler::core_tree::{self, CoreBody, Expr, Kind, Label, VariableId};
use crate::compiler::model::{Class, Type, Variable};
use crate::compiler::syntax::ast::UNNAMED;
use crate::program::{self, FieldRef, Instruction, Symbol};

/// Something being lowered that a jump may leave.
struct OpenLabel<'a> {
    jump: Jump,
    /// `None` until a jump needs it.
    label: Option<Label>,
    /// Of the value that the jump carries.
    ty: Type<'a>,
}

pub struct MethodFrame<'a> {
    /// What its lambdas are named after.
    pub name: &'a str,
    pub result: Type<'a>,
    /// The object's fields are not yet set, so enclosing values come from the constructor's parameters.
    pub in_prologue: bool,
    pub parameters: Vec<VariableId>,
    /// What a lambda body has used of the code around it.
    pub captured: Vec<(Capturable<'a>, VariableId)>,
    variables: Vec<core_tree::Variable>,
    bindings: FxHashMap<Capturable<'a>, VariableId>,
    /// The variables of the innermost block.
    block: Vec<VariableId>,
    /// Outermost first.
    open_labels: Vec<OpenLabel<'a>>,
    label_count: u32,
}

impl<'a> MethodFrame<'a> {
    pub fn new(name: &'a str, result: Type<'a>) -> Self {
        Self {
            name,
            result,
            in_prologue: false,
            parameters: Vec::new(),
            captured: Vec::new(),
            variables: Vec::new(),
            bindings: FxHashMap::default(),
            block: Vec::new(),
            open_labels: Vec::new(),
            label_count: 0,
        }
    }

    pub fn into_body(self, expr: Expr) -> CoreBody {
        CoreBody { variables: self.variables, parameters: self.parameters, expr }
    }

    fn add_variable(&mut self, variable: core_tree::Variable) -> VariableId {
        let id = VariableId(self.variables.len() as u32);
        self.variables.push(variable);
        id
    }

    fn add_temporary(&mut self, ty: program::Type) -> VariableId {
        self.add_variable(core_tree::Variable { name: None, ty, annotations: Vec::new() })
    }

    /// The variables that the innermost block has declared so far, with their types.
    pub fn block_variables(&self) -> impl Iterator<Item = (VariableId, program::Type)> {
        self.block.iter().map(|&id| (id, self.variables[id.index()].ty))
    }

    /// The label of a jump, and the type of the value that it carries.
    pub fn label(&mut self, jump: Jump) -> (Label, Type<'a>) {
        let open = self.open_labels.iter_mut().rfind(|open| open.jump == jump);
        let open = open.expect("the checker found the jump's target");
        if let Some(label) = open.label {
            return (label, open.ty);
        }
        self.label_count += 1;
        let label = Label(self.label_count);
        open.label = Some(label);
        (label, open.ty)
    }
}

impl<'a> Lowerer<'a, '_> {
    /// Lowers a method's body in a frame of its own, and gives the frame back.
    pub(super) fn in_frame(
        &mut self,
        frame: MethodFrame<'a>,
        lower: impl FnOnce(&mut Self) -> Expr,
    ) -> (MethodFrame<'a>, Expr) {
        let outer = std::mem::replace(&mut self.frame, frame);
        let expr = self.scoped(lower);
        let frame = std::mem::replace(&mut self.frame, outer);
        (frame, expr)
    }

    /// As `in_frame`, for a method that captures nothing.
    pub(super) fn method_body(
        &mut self,
        name: &'a str,
        result: Type<'a>,
        lower: impl FnOnce(&mut Self) -> Expr,
    ) -> CoreBody {
        let (frame, expr) = self.in_frame(MethodFrame::new(name, result), lower);
        frame.into_body(expr)
    }

    pub(super) fn erased_type_of(&self, value: Capturable<'a>) -> program::Type {
        self.erased(value.ty(self.model, self.class))
    }

    /// A variable that no block declares yet.
    pub(super) fn temporary(&mut self, ty: Type<'a>) -> VariableId {
        self.frame.add_temporary(self.model.erased(ty))
    }

    /// A new variable that holds `value` from here on, and that no block declares yet.
    pub(super) fn bind(&mut self, value: Capturable<'a>) -> VariableId {
        let mut variable = core_tree::Variable { name: None, ty: self.erased_type_of(value), annotations: Vec::new() };
        match value {
            Capturable::Variable(source) if !matches!(source.name.text, "" | UNNAMED) => {
                variable.name = Some(Symbol::new(source.name.text));
                variable.annotations = self.annotations(source.modifiers);
            }
            Capturable::This => variable.name = Some(Symbol::new("this")),
            _ => {}
        }
        let id = self.frame.add_variable(variable);
        self.frame.bindings.insert(value, id);
        id
    }

    /// Adds the method's next parameter, and gives its value.
    pub(super) fn parameter(&mut self, value: Capturable<'a>) -> Expr {
        let id = self.bind(value);
        self.frame.parameters.push(id);
        self.load(id)
    }

    pub(super) fn unnamed_parameter(&mut self, ty: program::Type) -> Expr {
        let id = self.frame.add_temporary(ty);
        self.frame.parameters.push(id);
        self.load(id)
    }

    /// Declares a local variable in the innermost block.
    pub(super) fn declare(&mut self, variable: &'a Variable<'a>) -> VariableId {
        let id = self.bind(Capturable::Variable(variable));
        self.frame.block.push(id);
        id
    }

    /// Makes a block of the variables that `lower` declares.
    pub(super) fn scoped(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = std::mem::take(&mut self.frame.block);
        let body = lower(self);
        let variables = std::mem::replace(&mut self.frame.block, outer);
        self.block(variables, body)
    }

    /// The frame's variable for `value`. In a lambda body, a new one is a capture.
    pub(super) fn variable(&mut self, value: Capturable<'a>) -> VariableId {
        if let Some(&id) = self.frame.bindings.get(&value) {
            return id;
        }
        let id = self.bind(value);
        self.frame.captured.push((value, id));
        id
    }

    pub(super) fn read(&mut self, value: Capturable<'a>) -> Expr {
        if let Some(field) = self.field_holding(value) {
            let this = self.read(Capturable::This);
            return self.apply(Instruction::Getfield(field), [this]);
        }
        let id = self.variable(value);
        self.load(id)
    }

    /// The field of `this` from which `value` must be read, because it comes from outside the class.
    fn field_holding(&self, value: Capturable<'a>) -> Option<FieldRef> {
        let is_own_variable = matches!(value, Capturable::Variable(variable) if variable.owner == self.class);
        if is_own_variable || self.frame.in_prologue || self.frame.bindings.contains_key(&value) {
            return None;
        }
        value.field(self.class)
    }

    /// The instance of the current class, or of one that encloses it: `this.this$1.this$0`.
    pub(super) fn instance(&mut self, wanted: &'a Class<'a>) -> Expr {
        if wanted == self.class {
            return self.read(Capturable::This);
        }
        let mut object = self.read(Capturable::Outer);
        for class in enclosing_instances(self.class).take_while(|&class| class != wanted) {
            if let Some(field) = Capturable::Outer.field(class) {
                object = self.apply(Instruction::Getfield(field), [object]);
            }
        }
        object
    }

    /// Lowers something that `jump` may leave with a value of type `ty`. It gets a label only if it needs one.
    pub(super) fn labeled(&mut self, jump: Jump, ty: Type<'a>, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.frame.open_labels.push(OpenLabel { jump, label: None, ty });
        let body = lower(self);
        let closed = self.frame.open_labels.pop();
        match closed.and_then(|closed| closed.label) {
            Some(label) => self.node(Kind::Labeled(label, Box::new(body))),
            None => body,
        }
    }
}
