//! Values that know their type.

use crate::engine::Machine;
use crate::heap::Ref;
use crate::program::Type;
use crate::program::operators::float;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Value {
    /// The type is one that the stack has, and the bits are as `program::operators` keeps them.
    Primitive(Type, u64),
    Reference(Ref),
}

impl Value {
    pub const UNIT: Self = Self::Primitive(Type::VOID, 0);

    /// The value of a place that is declared with this type and holds these bits.
    pub fn new(declared: Type, bits: u64) -> Self {
        match declared {
            Type::VOID => Self::UNIT,
            _ if declared.is_reference() => Self::Reference(Ref::from_bits(bits)),
            _ => Self::Primitive(declared.on_stack(), bits),
        }
    }

    pub fn boolean(value: bool) -> Self {
        Self::Primitive(Type::BOOLEAN, value.into())
    }

    pub fn bits(self) -> u64 {
        match self {
            Self::Primitive(_, bits) => bits,
            Self::Reference(object) => object.bits(),
        }
    }

    /// The run-time type, which is the null type for null.
    pub fn ty(self, machine: &Machine) -> Type {
        match self {
            Self::Primitive(ty, _) => ty,
            Self::Reference(object) => machine.type_of(object),
        }
    }

    pub fn visit_root(&mut self, visit: &mut dyn FnMut(&mut Ref)) {
        if let Self::Reference(object) = self {
            visit(object);
        }
    }

    /// For people: an object is its class and a number that stays with it.
    pub fn show(self, machine: &mut Machine) -> String {
        match self {
            Self::Reference(Ref::NULL) => "null".into(),
            Self::Reference(object) => {
                format!(
                    "{}#{}",
                    machine.linker.short_name(machine.state.heap.class_of(object)),
                    machine.object_id(object).0
                )
            }
            Self::Primitive(ty, bits) => show_primitive(ty, bits),
        }
    }
}

pub fn show_primitive(ty: Type, bits: u64) -> String {
    match ty {
        Type::VOID => "unit".into(),
        Type::BOOLEAN => (bits != 0).to_string(),
        Type::LONG => bits.cast_signed().to_string(),
        Type::FLOAT => format!("{:?}", float(bits)),
        Type::DOUBLE => format!("{:?}", f64::from_bits(bits)),
        _ => (bits as i32).to_string(),
    }
}
