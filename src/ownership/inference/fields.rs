//! The paper's rules for `getfield` and `putfield`, and ours for static, final and captured fields.

use std::slice;

use super::activation::Operation;
use super::{Checked, CreatedObject, OwnerInference, Position, Value};
use crate::ownership::choices::{Choice, Declaration, Provenance};
use crate::ownership::declarations::{annotation, is_closure};
use crate::ownership::graph::ClosureId;
use crate::ownership::obligations::{Location, Obligation};
use crate::ownership::origins::THIS;
use crate::ownership::path::{AccessPath, FinalField, PathRoot};
use crate::ownership::substitution::Mapping;
use crate::ownership::types::{Objects, OwnedType, Owner, Region, simple_name};
use crate::program::{Class, FieldFlags, FieldHandle, FieldRef, names};
use crate::verifier::locks::Alias;

/// A field instruction with its operands told apart.
#[derive(Clone, Copy)]
struct FieldAccess<'a, 'p> {
    field: FieldHandle<'p>,
    /// `None` for a static field.
    holder: Option<&'a Value>,
    /// None for a read, and two for a compare-and-set.
    stored: &'a [Value],
}

/// A field, a parameter or a result, where it is used on some object.
pub(super) struct MemberUse<'a> {
    pub name: &'a str,
    pub class: &'a Class,
    pub declaration: Declaration,
    pub ty: &'a OwnedType,
    /// Whether a value only comes out of the object, and no `@Owner` says that it must not.
    pub may_be_opened: bool,
}

impl FieldAccess<'_, '_> {
    fn writes(self) -> bool {
        !self.stored.is_empty()
    }
}

impl<'p> OwnerInference<'_, 'p> {
    /// Gives the field's value.
    pub(super) fn access_field(&mut self, operation: &Operation<'_, 'p>, reference: FieldRef) -> Checked<Value> {
        let Operation { at, operands, .. } = operation;
        let Some(field) = self.program.resolve_field(reference) else {
            return Err(at.refusal(format!("the field `{}.{}` is missing", reference.class, reference.name)));
        };
        let access = if field.is_static() {
            FieldAccess { field, holder: None, stored: operands }
        } else {
            FieldAccess { field, holder: Some(&operands[0]), stored: &operands[1..] }
        };
        if !self.program.is_input(field.class.name) {
            return self.library_field(at, access);
        }
        self.check_permission(operation, access)?;

        let Some(holder) = access.holder else {
            let ty = self.declarations.field_type(field);
            return self.use_field(at, access, ty, Some(&AccessPath::class(field.class.name)));
        };
        if is_closure(field.class) && !holder.is_ownerless() {
            return self.closure_field(at, access, holder);
        }
        let declared = self.declarations.field_type(field);
        let may_be_opened = !access.writes() && annotation(&field.annotations, "Owner").is_none();
        let name = &field.to_string();
        let member = MemberUse {
            name,
            class: field.class,
            declaration: Declaration::field(field),
            ty: &declared,
            may_be_opened,
        };
        self.check_encapsulation(at, holder, &member)?;
        let ty = self.substitution_for(holder, field.class.name, slice::from_ref(holder)).ty(&declared);
        self.use_field(at, access, ty, holder.path.as_ref())
    }

    /// Stores what is to be stored in a field of this type, and gives the field's value.
    fn use_field(
        &mut self,
        at: &Position,
        access: FieldAccess,
        ty: OwnedType,
        holder: Option<&AccessPath>,
    ) -> Checked<Value> {
        let field = access.field;
        let provenance = Some(Provenance::of(Declaration::field(field)));
        for value in access.stored {
            self.flow(&at.involving(provenance), &format!("the value for `{field}`"), value, &ty)?;
        }
        Ok(Value { path: field_path(holder, field), provenance, ..Value::new(ty, field.ty) })
    }

    /// E3: a member whose type mentions `this` is for the object itself, and for its inner classes.
    ///
    /// In a whole program other code may *open* an object that it has a name for, and take such a part. The part's
    /// type then has that name as its owner, so each use of it is a use of the object.
    pub(super) fn check_encapsulation(&mut self, at: &Position, object: &Value, member: &MemberUse) -> Checked {
        let may_use_all = object.is_ownerless() || object.path.as_ref().is_some_and(is_this_or_enclosing);
        if may_use_all || !member.ty.mentions(&Owner::is_object) {
            return Ok(());
        }
        if member.may_be_opened
            && self.declarations.threads().is_some()
            && let Some(path) = &object.path
        {
            match path.root {
                PathRoot::Argument { .. } | PathRoot::Class(_) => return Ok(()),
                PathRoot::Local(_, Alias::Made(_)) => {
                    self.opened.push((path.clone(), member.declaration));
                    return Ok(());
                }
                PathRoot::Local(..) => {}
            }
        }
        self.graph.suggestions.push(Provenance::of(member.declaration).suggest(Choice::Shared));
        let class = simple_name(member.class.name);
        let message = format!(
            "`{}` deals in objects that their `{class}` owns, so only that `{class}` may use it (E3)",
            member.name
        );
        let hint = "go through a method that keeps them inside, or give them another `@Owner`";
        Err(Box::new(at.refusal(message).with_hint(hint)))
    }

    /// Only constants that are safe to share may be read, and the streams of `System`.
    fn library_field(&mut self, at: &Position, access: FieldAccess) -> Checked<Value> {
        let field = access.field;
        let is_constant = field.is_static() && (field.is_final() || field.class.name.as_str() == "java.lang.System");
        let is_shareable = match field.ty.class_name() {
            Some(class) => self.library.is_thread_safe(class),
            None => !field.ty.is_reference(),
        };
        if access.writes() || !is_constant || !is_shareable {
            return Err(at.refusal(format!("`--safe` has no rule for the library's field `{field}`")));
        }
        Ok(Value::new(self.unifier.fresh_of(field.ty), field.ty))
    }

    /// A plain field needs its holder's lock. A volatile one needs none, nor does reading a final one.
    fn check_permission(&mut self, operation: &Operation<'_, 'p>, access: FieldAccess) -> Checked {
        let at = &operation.at;
        let field = access.field;
        let writes = access.writes();
        if field.is_static() {
            self.initialize(at, field.class.name);
        }
        if field.is_final() && writes {
            return self.check_final_write(operation, access);
        }
        if field.is_final() || field.is_volatile() {
            return Ok(());
        }
        let what = format!("{} `{field}`", if writes { "writing" } else { "reading" });
        let location = Location::Field { class: field.class.name, name: field.name };
        match access.holder {
            Some(holder) => self.access(at, &what, holder, location, writes),
            None => {
                let region = Owner::Region(Region { class: field.class.name, field: Some(field.name) });
                self.owe(at, &what, Obligation::access(Objects::all_of(region), location, writes));
            }
        }
        Ok(())
    }

    /// A final field is written once, before it can be shared.
    fn check_final_write(&mut self, operation: &Operation<'_, 'p>, access: FieldAccess) -> Checked {
        let Operation { at, method, step, .. } = operation;
        let field = access.field;
        let is_initialiser = match access.holder {
            Some(_) => method.is_constructor() && step.operands[0].alias == THIS,
            None => method.name == names::static_initializer(),
        };
        if !is_initialiser || method.class.name != field.class.name || step.reassigns_final {
            return Err(at.refusal(format!("the final field `{field}` is assigned outside its initialisation")));
        }
        if let Some(holder) = access.holder
            && !step.this_is_fresh
        {
            let what = format!("assigning the final `{field}` after `this` has escaped");
            self.owe(at, &what, Obligation::Same(self.owner_of(holder), Owner::Thread));
        }
        Ok(())
    }

    /// A captured variable is the very value that was captured, and any other field's type is inferred.
    fn closure_field(&mut self, at: &Position, access: FieldAccess, holder: &Value) -> Checked<Value> {
        let field = access.field;
        let Some(closure) = holder.closure else {
            return Err(
                at.refusal(format!("`--safe` has no rule for using `{field}` from outside its anonymous class"))
            );
        };
        let known = self.closures[closure].fields.get(&field.name).cloned();
        let is_capture = field.flags.contains(FieldFlags::SYNTHETIC | FieldFlags::FINAL);
        if !is_capture {
            let value = known.unwrap_or_else(|| self.add_inferred_field(closure, field));
            return self.use_field(at, access, value.ty, holder.path.as_ref());
        }

        let mut value = match (known, access.stored.first()) {
            (Some(known), None) => known,
            (None, Some(captured)) => {
                self.add_closure_field(closure, field, captured.clone());
                let creation = captured.path.as_ref().and_then(|path| self.graph.creation_of(path));
                self.graph.created_objects.extend(field_path(holder.path.as_ref(), field).zip(creation));
                captured.clone()
            }
            _ => return Err(at.refusal(format!("the captured `{field}` is not assigned exactly once"))),
        };
        let through_closure = field_path(holder.path.as_ref(), field);
        value.path = match value.path {
            // A local name of the creator means nothing once the closure is called again, or later.
            Some(local) if matches!(local.root, PathRoot::Local(..)) => {
                through_closure.map(|path| path.labelled(&local.to_string()))
            }
            Some(lasting) => Some(lasting),
            None => through_closure,
        };
        Ok(value)
    }

    fn add_inferred_field(&mut self, closure: ClosureId, field: FieldHandle) -> Value {
        let value = Value::new(self.unifier.fresh_for(field.ty), field.ty);
        self.add_closure_field(closure, field, value.clone());
        self.created.push(CreatedObject { at: self.closures[closure].created.clone(), ty: value.ty.clone() });
        value
    }

    /// A closure lies inside the owner of all that it holds.
    fn add_closure_field(&mut self, closure: ClosureId, field: FieldHandle, value: Value) {
        if !value.is_ownerless() {
            let what = match &value.path {
                Some(path) => format!("the captured `{path}`"),
                None => format!("`{field}`"),
            };
            let created = self.closures[closure].created.involving(value.provenance);
            self.owe(&created, &what, Obligation::outside(self.owner_of(&value), self.closures[closure].ty.owner()));
        }
        self.closures[closure].fields.insert(field.name, value);
    }
}

fn is_this_or_enclosing(path: &AccessPath) -> bool {
    // The first argument of a static method has another label.
    let starts_at_this = matches!(path.root, PathRoot::Argument { index: 0, .. }) && &*path.label == "this";
    starts_at_this && path.fields.iter().all(|field| field.name.as_str().starts_with("this$"))
}

/// A name that only tells slots apart is no basis for a path, since it may come to mean another object.
fn field_path(holder: Option<&AccessPath>, field: FieldHandle) -> Option<AccessPath> {
    let holder = holder?;
    if !field.is_final() || matches!(holder.root, PathRoot::Local(_, Alias::Merged { .. })) {
        return None;
    }
    holder.extended(&[FinalField { class: field.class.name, name: field.name }])
}
