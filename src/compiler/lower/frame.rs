//! The variables and labels of the method being lowered, and how it reaches those of enclosing code.

use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::compiler::check::tree::Jump;
use crate::compiler::core_tree::{self, Body, Expr, Kind, Label, VariableId};
use crate::compiler::model::{Class, Type, Variable};
use crate::program::{FieldRef, Instruction, Symbol};

/// Something that code refers to, and that a lambda may have to capture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Variable(&'a Variable<'a>),
    This,
    /// A constructor's hidden parameters.
    Outer,
    EnumName,
    EnumOrdinal,
}

struct OpenLabel<'a> {
    jump: Jump,
    label: Option<Label>,
    ty: Type<'a>,
}

pub struct Frame<'a> {
    /// What its lambdas are named after.
    pub name: &'a str,
    pub result: Type<'a>,
    /// The object's fields are not yet set, so enclosing values come from the constructor's parameters.
    pub in_prologue: bool,
    pub parameters: Vec<VariableId>,
    /// What a lambda body has used of the code around it.
    pub captured: Vec<(Key<'a>, VariableId)>,
    variables: Vec<core_tree::Variable>,
    bindings: FxHashMap<Key<'a>, VariableId>,
    /// The variables of the innermost block.
    block: Vec<VariableId>,
    labels: Vec<OpenLabel<'a>>,
    label_count: u32,
}

impl<'a> Frame<'a> {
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
            labels: Vec::new(),
            label_count: 0,
        }
    }

    pub fn into_body(self, expr: Expr) -> Body {
        Body { variables: self.variables, parameters: self.parameters, expr }
    }
}

impl<'a> Lowerer<'a, '_> {
    /// Lowers a method's body in a frame of its own.
    pub(super) fn in_frame(&mut self, frame: Frame<'a>, lower: impl FnOnce(&mut Self) -> Expr) -> (Frame<'a>, Expr) {
        let outer = std::mem::replace(&mut self.frame, frame);
        let expr = self.scoped(lower);
        (std::mem::replace(&mut self.frame, outer), expr)
    }

    pub(super) fn key_type(&self, key: Key<'a>) -> Type<'a> {
        match key {
            Key::Variable(variable) => self.erasure(variable.ty),
            Key::This => self.class.raw(),
            Key::Outer => self.class.outer_instance.map_or(Type::Null, Class::raw),
            Key::EnumName => self.string(),
            Key::EnumOrdinal => Type::INT,
        }
    }

    /// A variable that no block declares yet.
    pub(super) fn temporary(&mut self, ty: Type<'a>) -> VariableId {
        self.frame.variables.push(core_tree::Variable {
            name: None,
            ty: self.model.erased(ty),
            annotations: Vec::new(),
        });
        VariableId(self.frame.variables.len() as u32 - 1)
    }

    pub(super) fn bind(&mut self, key: Key<'a>) -> VariableId {
        let id = self.temporary(self.key_type(key));
        let (name, annotations) = match key {
            Key::Variable(variable) => (variable.name.text, self.annotations(variable.modifiers)),
            Key::This => ("this", Vec::new()),
            _ => ("", Vec::new()),
        };
        let variable = &mut self.frame.variables[id.index()];
        (variable.name, variable.annotations) = ((!name.is_empty()).then(|| Symbol::new(name)), annotations);
        self.frame.bindings.insert(key, id);
        id
    }

    pub(super) fn parameter(&mut self, key: Key<'a>) -> Expr {
        let id = self.bind(key);
        self.frame.parameters.push(id);
        self.load(id)
    }

    pub(super) fn unnamed_parameter(&mut self, ty: Type<'a>) -> Expr {
        let id = self.temporary(ty);
        self.frame.parameters.push(id);
        self.load(id)
    }

    /// The `this` of a method of a class that has no symbol here.
    pub(super) fn hidden_this(&mut self, class: Symbol) -> Expr {
        let object = self.unnamed_parameter(self.object());
        self.frame.variables.iter_mut().for_each(|only| only.ty = crate::program::Type::class(class));
        object
    }

    /// Declares a local variable in the innermost block.
    pub(super) fn declare(&mut self, variable: &'a Variable<'a>) -> VariableId {
        let id = self.bind(Key::Variable(variable));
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

    /// The frame's variable for `key`. In a lambda body, a new one is a capture.
    pub(super) fn variable(&mut self, key: Key<'a>) -> VariableId {
        self.frame.bindings.get(&key).copied().unwrap_or_else(|| {
            let id = self.bind(key);
            self.frame.captured.push((key, id));
            id
        })
    }

    pub(super) fn read(&mut self, key: Key<'a>) -> Expr {
        let field = match key {
            _ if self.frame.in_prologue || self.frame.bindings.contains_key(&key) => None,
            Key::Variable(variable) if variable.owner == self.class => None,
            _ => hidden_field(self.class, key),
        };
        if let Some(field) = field {
            let this = self.read(Key::This);
            return self.apply(Instruction::Getfield(field), [this]);
        }
        let id = self.variable(key);
        self.load(id)
    }

    /// The instance of the current class, or of one that encloses it.
    pub(super) fn instance(&mut self, wanted: &'a Class<'a>) -> Expr {
        if wanted == self.class {
            return self.read(Key::This);
        }
        let inner = std::iter::successors(self.class.outer_instance, |class| class.outer_instance)
            .take_while(|&class| class != wanted);
        let nearest = self.read(Key::Outer);
        inner
            .filter_map(|class| hidden_field(class, Key::Outer))
            .fold(nearest, |object, field| self.apply(Instruction::Getfield(field), [object]))
    }

    /// Lowers something that `jump` may leave with a value of type `ty`. It gets a label only if it needs one.
    pub(super) fn labeled(&mut self, jump: Jump, ty: Type<'a>, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.frame.labels.push(OpenLabel { jump, label: None, ty });
        let body = lower(self);
        match self.frame.labels.pop().and_then(|open| open.label) {
            Some(label) => self.node(Kind::Labeled(label, Box::new(body))),
            None => body,
        }
    }

    /// The label of a jump, and the type of the value that it carries.
    pub(super) fn label(&mut self, jump: Jump) -> (Label, Type<'a>) {
        let Frame { labels, label_count, .. } = &mut self.frame;
        let open = labels.iter_mut().rfind(|open| open.jump == jump).expect("the checker found the jump's target");
        let label = *open.label.get_or_insert_with(|| {
            *label_count += 1;
            Label(*label_count)
        });
        (label, open.ty)
    }
}

/// The `this$0` or `val$x` field in which objects of `class` keep `key`.
pub fn hidden_field<'a>(class: &'a Class<'a>, key: Key<'a>) -> Option<FieldRef> {
    let name = match key {
        Key::Outer => format!(
            "this${}",
            std::iter::successors(class.outer_instance, |outer| outer.outer_instance).count().checked_sub(1)?
        ),
        Key::Variable(variable) => {
            let earlier = class.completion.captures.get().iter().take_while(|&&other| other != variable);
            format!(
                "val${}{}",
                variable.name.text,
                "$".repeat(earlier.filter(|other| other.name.text == variable.name.text).count())
            )
        }
        _ => return None,
    };
    Some(FieldRef { class: class.symbol, name: Symbol::new(&name), ty: None })
}
