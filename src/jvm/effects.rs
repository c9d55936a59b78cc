//! What each action needs of a frame and does to it: the structural constraints (JVMS 4.9.2, 4.10.1.9).
//!
//! Where control goes next is the business of type checking or of inference.

use std::fmt::{self, Display, Formatter};

use super::action::{Action, Invocation, Prefix};
use super::fault::{Checked, Fault, hint, require, shown};
use super::frame::Frame;
use super::method::Method;
use super::names::{NameId, Signature};
use super::references::{MemberId, MemberReference};
use super::types::{Reference, Ty};
use crate::classfile::ConstantId;
use crate::classfile::bytecode::Step;
use crate::classfile::opcodes::{Op, opcode};
use crate::program::Pc;

impl<'h> Method<'_, 'h> {
    /// Turns the frame before the instruction at `pc` into the one after it.
    #[inline(always)]
    pub fn apply(&mut self, pc: Pc, action: Action, frame: &mut Frame) -> Checked {
        match action {
            Action::Nothing => {}
            Action::Push(ty) => frame.push(ty),
            Action::Unary(operand, result) => {
                self.pop(frame, operand, "the operand")?;
                give(frame, result);
            }
            Action::Binary(left, right, result) => {
                self.pop(frame, right, "the second operand")?;
                self.pop(frame, left, "the first operand")?;
                give(frame, result);
            }
            Action::PopReferences(count) => {
                for _ in 0..count {
                    self.pop_prefixed(frame, Prefix::Reference)?;
                }
            }

            Action::Load(prefix, slot) => frame.push(self.read_local(frame, prefix, slot)?),
            Action::Store(Prefix::Reference, slot) if matches!(frame.stack.last(), Some(Ty::ReturnAddress(_))) => {
                let address = self.pop_any(frame)?;
                frame.set_local(slot.into(), address);
            }
            Action::Store(prefix, slot) => {
                let value = self.pop_prefixed(frame, prefix)?;
                frame.set_local(slot.into(), value);
            }
            Action::Increment(slot) => _ = self.read_local(frame, Prefix::Primitive(Ty::Int), slot)?,
            Action::Pop(slots) => {
                let start = self.whole_values(frame, frame.stack.len(), slots)?;
                frame.stack.truncate(start);
            }
            Action::Dup { count, under } => {
                let copied = self.whole_values(frame, frame.stack.len(), count)?;
                let below = self.whole_values(frame, copied, under)?;
                frame.stack.extend_from_within(copied..);
                frame.stack[below..].rotate_right(count.into());
            }
            Action::Swap => {
                let upper = self.whole_values(frame, frame.stack.len(), 1)?;
                let lower = self.whole_values(frame, upper, 1)?;
                frame.stack.swap(lower, upper);
            }

            Action::LoadElement(element) => {
                self.pop(frame, Ty::Int, "the index")?;
                let value = self.pop_array(frame, element)?;
                frame.push(value);
            }
            Action::StoreElement(element) => {
                self.pop(frame, element.on_stack(), "the value")?;
                self.pop(frame, Ty::Int, "the index")?;
                self.pop_array(frame, element)?;
            }
            Action::ArrayLength => match self.pop_any(frame)? {
                Ty::Null | Ty::Object(Reference { dimensions: 1.., .. }) => frame.push(Ty::Int),
                found => return Err(self.mismatch("an array", "the operand", found)),
            },
            Action::New => frame.push(Ty::Uninitialized(pc)),
            Action::NewArray { ty, lengths } => {
                for _ in 0..lengths {
                    self.pop(frame, Ty::Int, "the length")?;
                }
                frame.push(Ty::Object(ty));
            }

            Action::Get { field, is_static } => self.get_field(frame, field, is_static)?,
            Action::Put { field, is_static } => self.put_field(frame, field, is_static)?,
            Action::Invoke(invocation, method) => self.invoke(frame, invocation, method)?,
            Action::Construct(constructor) => self.construct(frame, constructor)?,
            Action::InvokeDynamic(signature) => {
                self.pop_arguments(frame, signature)?;
                give(frame, signature.result);
            }
            Action::Return(prefix) => self.leave(frame, prefix)?,
            Action::CallSubroutine(entry) => frame.push(Ty::ReturnAddress(entry)),
            Action::LeaveSubroutine(_) => {}
        }
        self.check_height(frame.stack.len())
    }

    /// Does a load of an `int` or an initialised reference, if the step is one and nothing is wrong with it. A third of
    /// all instructions are, and so need no dispatch.
    #[inline(always)]
    pub fn try_plain_load(&self, step: Step, frame: &mut Frame) -> bool {
        if !matches!(step.op, Op::Load(_)) {
            return false;
        }
        // A frame has no more locals than `max_locals`.
        let Some(&value) = frame.locals.get(step.operand as usize) else { return false };
        let loads_int = matches!(step.opcode, opcode::ILOAD | opcode::ILOAD_0..=opcode::ILOAD_3);
        let loads_reference = matches!(step.opcode, opcode::ALOAD | opcode::ALOAD_0..=opcode::ALOAD_3);
        let fits = (loads_int & matches!(value, Ty::Int)) | (loads_reference & matches!(value, Ty::Object(_)));
        if !fits || frame.stack.len() >= self.attribute.max_stack.into() {
            return false;
        }
        frame.stack.push(value);
        true
    }

    #[inline]
    pub fn check_height(&self, height: usize) -> Checked {
        let max_stack = self.attribute.max_stack;
        if height > max_stack.into() {
            let message = format!("the stack grows to {height} slots, and max_stack is {max_stack}");
            return Err(Fault::new(message).with_hint(hint::MAXIMA));
        }
        Ok(())
    }

    #[inline]
    fn pop_any(&self, frame: &mut Frame) -> Checked<Ty> {
        frame.pop().ok_or_else(underflow)
    }

    #[inline(always)]
    fn pop(&mut self, frame: &mut Frame, wanted: Ty, role: impl Display) -> Checked<Ty> {
        let found = self.pop_any(frame)?;
        if self.loader.is_assignable(found, wanted)? { Ok(found) } else { Err(self.unassignable(wanted, role, found)) }
    }

    #[inline]
    fn pop_prefixed(&mut self, frame: &mut Frame, prefix: Prefix) -> Checked<Ty> {
        let found = self.pop_any(frame)?;
        self.expect_prefix(found, prefix, "the operand")
    }

    #[inline]
    fn read_local(&self, frame: &Frame, prefix: Prefix, slot: u16) -> Checked<Ty> {
        self.expect_prefix(frame.local(slot.into()), prefix, Local(slot))
    }

    #[inline]
    fn expect_prefix(&self, found: Ty, prefix: Prefix, role: impl Display) -> Checked<Ty> {
        match prefix {
            Prefix::Reference if found.is_reference() => Ok(found),
            Prefix::Reference => Err(self.mismatch("a reference", role, found)),
            Prefix::Primitive(wanted) if found == wanted => Ok(found),
            Prefix::Primitive(wanted) => Err(self.unassignable(wanted, role, found)),
        }
    }

    /// Where the `slots` stack slots below `end` begin, if they hold whole, usable values.
    #[inline]
    fn whole_values(&self, frame: &Frame, end: usize, slots: u8) -> Checked<usize> {
        let start = end.checked_sub(slots.into()).ok_or_else(underflow)?;
        let values = &frame.stack[start..end];
        require(values.first() != Some(&Ty::Upper), "it would split a `long` or `double`")?;
        require(!values.contains(&Ty::Top), "it moves a slot whose type is `top`, which cannot be used")?;
        Ok(start)
    }

    /// Pops an array whose elements fit the opcode's, and gives their type.
    fn pop_array(&mut self, frame: &mut Frame, element: NameId) -> Checked<Ty> {
        let found = self.pop_any(frame)?;
        let loaded = match (found, element) {
            (Ty::Null, NameId::OBJECT) => Some(Ty::Null),
            (Ty::Null, _) => Some(element.on_stack()),
            (Ty::Object(array), NameId::OBJECT) => array.component().map(Ty::Object),
            // One opcode serves both.
            (Ty::Object(array), NameId::BYTE) if array == Reference::array_of(NameId::BOOLEAN) => Some(Ty::Int),
            (Ty::Object(array), _) if array == Reference::array_of(element) => Some(element.on_stack()),
            _ => None,
        };
        loaded.ok_or_else(|| match element {
            NameId::OBJECT => self.mismatch("an array of references", "the array", found),
            _ => self.unassignable(Ty::Object(Reference::array_of(element)), "the array", found),
        })
    }

    fn get_field(&mut self, frame: &mut Frame, field: MemberId, is_static: bool) -> Checked {
        let field = *self.references.get(field);
        if !is_static {
            let object = self.pop(frame, Ty::Object(field.owner), "the object")?;
            self.check_protected(&field, object)?;
        }
        give(frame, field.signature.result);
        Ok(())
    }

    fn put_field(&mut self, frame: &mut Frame, field: MemberId, is_static: bool) -> Checked {
        let field = *self.references.get(field);
        // Inference takes an uninitialised `this` for the value too.
        if !is_static && self.loader.infers {
            self.admit_uninitialized_this(frame, &field);
        }
        self.pop(frame, field.signature.result.unwrap_or(Ty::Top), "the value")?;
        if is_static {
            return Ok(());
        }
        self.admit_uninitialized_this(frame, &field);
        let object = self.pop(frame, Ty::Object(field.owner), "the object")?;
        self.check_protected(&field, object)
    }

    /// A constructor may set its class's own fields before it calls another, as an inner class's does.
    #[inline]
    fn admit_uninitialized_this(&self, frame: &mut Frame, field: &MemberReference) {
        if let Some(top @ Ty::UninitializedThis) = frame.stack.last_mut()
            && field.owner == Reference::class(self.this)
            && self.class.fields().find(self.file(), field.key).is_some()
        {
            *top = Ty::class(self.this);
        }
    }

    fn invoke(&mut self, frame: &mut Frame, invocation: Invocation, method: MemberId) -> Checked {
        let method = *self.references.get(method);
        self.pop_arguments(frame, method.signature)?;
        match invocation {
            Invocation::Static => {}
            Invocation::Special => _ = self.pop(frame, Ty::class(self.this), "the receiver")?,
            Invocation::Interface => _ = self.pop(frame, Ty::Object(method.owner), "the receiver")?,
            Invocation::Virtual => {
                let receiver = self.pop(frame, Ty::Object(method.owner), "the receiver")?;
                // An array's `clone` is public, though `Object`'s is not.
                let is_array = matches!(receiver, Ty::Object(reference) if reference.is_array());
                if !is_array || method.key.name != b"clone" {
                    self.check_protected(&method, receiver)?;
                }
            }
        }
        give(frame, method.signature.result);
        Ok(())
    }

    fn pop_arguments(&mut self, frame: &mut Frame, signature: Signature) -> Checked {
        for place in (0..self.loader.names.parameters(signature).len()).rev() {
            let parameter = self.loader.names.parameters(signature)[place];
            self.pop(frame, parameter, Argument(place))?;
        }
        Ok(())
    }

    /// The call of a constructor, after which every copy of its object has its class's type.
    fn construct(&mut self, frame: &mut Frame, constructor: MemberId) -> Checked {
        let constructor = *self.references.get(constructor);
        self.pop_arguments(frame, constructor.signature)?;
        let object = self.pop_any(frame)?;
        let called = || self.loader.names.show(constructor.owner);
        let class = match object {
            Ty::UninitializedThis => {
                let owner = self.loader.names.text(constructor.owner.base);
                let is_own_or_super =
                    constructor.owner.base == self.this || self.file().superclass_name() == Some(owner);
                if constructor.owner.is_array() || !is_own_or_super {
                    let message =
                        format!("expected a constructor of this class or its superclass, found one of `{}`", called());
                    return Err(Fault::new(message));
                }
                frame.this_is_uninitialized = false;
                Reference::class(self.this)
            }
            Ty::Uninitialized(new) => {
                let made = self.class_named(ConstantId(self.step(new).operand as u16))?;
                if made != constructor.owner {
                    let [made, called] = [made, constructor.owner].map(|class| self.loader.names.show(class));
                    return Err(Fault::new(format!("expected a constructor of `{made}`, found one of `{called}`")));
                }
                self.check_protected(&constructor, Ty::Object(made))?;
                made
            }
            found => return Err(self.mismatch("an object whose constructor has not run", "the receiver", found)),
        };
        self.budget.look_at(frame.slots())?;
        frame.replace(object, Ty::Object(class));
        Ok(())
    }

    /// A protected member of another package is in reach only on an object of this class (JVMS 4.10.1.8).
    #[inline]
    fn check_protected(&mut self, member: &MemberReference, object: Ty) -> Checked {
        if !member.is_protected_elsewhere {
            return Ok(());
        }
        // Any class passes for an interface, but `Object` itself must not get at its protected methods that way.
        if object != Ty::OBJECT && self.loader.is_assignable(object, Ty::class(self.this))? {
            return Ok(());
        }
        let name = format!("{}.{}", self.loader.names.show(member.owner), shown(member.key.name));
        let message =
            format!("the protected `{name}` is used on a `{}`, which is not of this class", self.show(object));
        Err(Fault::new(message).with_hint(hint::PROTECTED))
    }

    fn leave(&mut self, frame: &mut Frame, prefix: Option<Prefix>) -> Checked {
        let result = self.signature.result;
        let fits = match (prefix, result) {
            (None, None) => true,
            (Some(Prefix::Primitive(returned)), Some(declared)) => returned == declared,
            (Some(Prefix::Reference), Some(declared)) => declared.is_reference(),
            _ => false,
        };
        if !fits {
            let declared = result.map_or("void".into(), |ty| self.show(ty));
            return Err(Fault::new(format!("this instruction cannot leave a method that returns `{declared}`")));
        }
        if let Some(result) = result {
            self.pop(frame, result, "the result")?;
        }
        let skips_super = frame.this_is_uninitialized && self.is_constructor();
        require(!skips_super, "the constructor returns without having called `super` or `this`")
    }

    #[cold]
    fn unassignable(&self, wanted: Ty, role: impl Display, found: Ty) -> Box<Fault> {
        let fault = self.mismatch(&format!("`{}`", self.show(wanted)), role, found);
        match (found, wanted) {
            (Ty::Object(found), Ty::Object(_)) if !found.base.is_primitive() => fault.with_hint(hint::TOO_GENERAL),
            (Ty::Object(_), _) if wanted.is_primitive() => fault.with_hint(hint::BOXING),
            (_, Ty::Object(_)) if found.is_primitive() => fault.with_hint(hint::BOXING),
            _ => fault,
        }
    }

    #[cold]
    fn mismatch(&self, expected: &str, role: impl Display, found: Ty) -> Box<Fault> {
        let found_text = match found {
            Ty::Top => "nothing that can be used".to_owned(),
            Ty::UninitializedThis => "`this` before its constructor has called another".to_owned(),
            Ty::Uninitialized(new) => format!("the object from {}, whose constructor has not run", self.offset_of(new)),
            _ => format!("`{}`", self.show(found)),
        };
        let fault = Fault::new(format!("expected {expected} as {role}, found {found_text}"));
        if found == Ty::UninitializedThis { fault.with_hint(hint::BEFORE_SUPER) } else { fault }
    }
}

/// These two roles become text only for a fault.
struct Argument(usize);
struct Local(u16);

impl Display for Argument {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "argument {}", self.0 + 1)
    }
}

impl Display for Local {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "local {}", self.0)
    }
}

#[inline]
fn give(frame: &mut Frame, result: Option<Ty>) {
    if let Some(result) = result {
        frame.push(result);
    }
}

#[cold]
fn underflow() -> Box<Fault> {
    Fault::new("the stack has too few values for this instruction")
}
