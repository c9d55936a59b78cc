//! What a program uses beyond the paper's language.

use bitflags::bitflags;

use super::{Base, BinOp, Class, ClassFlags, Constant, Instruction, Method, MethodFlags, Type};

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct Features: u32 {
        /// The other six primitive types, `Convert`, `Negate` and the three-way comparisons.
        const NUMBERS = 1 << 0;
        /// String and class literals.
        const OBJECT_CONSTANTS = 1 << 1;
        /// Static fields and methods, and class initialisation.
        const STATICS = 1 << 2;
        /// Interfaces and abstract methods.
        const INTERFACES = 1 << 3;
        /// Calls and field accesses that state a signature, and calls without dispatch.
        const LINKED_MEMBERS = 1 << 4;
        const SWITCHES = 1 << 5;
        /// What only class files need: `DupUnder`, `InvokeOpaque`, `int` booleans and the JVM's linkage.
        const CLASS_FILES = 1 << 6;
    }
}

impl Features {
    pub fn of_class(class: &Class) -> Self {
        let mut features = Self::empty();
        features.set(Self::INTERFACES, class.is_interface() || !class.interfaces.is_empty());
        features.set(Self::CLASS_FILES, class.flags.contains(ClassFlags::JVM_LINKAGE));
        for field in &class.fields {
            features |= Self::of_type(field.ty) | Self::STATICS.only_if(field.is_static());
        }
        for method in &class.methods {
            features |= Self::of_method(method);
        }
        features
    }

    pub fn of_method(method: &Method) -> Self {
        let mut features = Self::of_type(method.result);
        features |= Self::STATICS.only_if(method.is_static());
        features |= Self::INTERFACES.only_if(method.flags.contains(MethodFlags::ABSTRACT));
        features |= Self::CLASS_FILES.only_if(method.flags.contains(MethodFlags::INT_BOOLEANS));
        for &parameter in &method.parameters {
            features |= Self::of_type(parameter);
        }
        for instruction in method.code.iter().flat_map(|code| &code.instructions) {
            features |= Self::of_instruction(instruction);
        }
        features
    }

    pub fn of_instruction(instruction: &Instruction) -> Self {
        use Instruction as I;
        match instruction {
            I::Push(Constant::String(_) | Constant::Class(_)) => Self::OBJECT_CONSTANTS,
            I::Push(constant) => Self::of_type(constant.ty()),
            I::BinOp(BinOp::Compare | BinOp::CompareNanHigh) | I::Negate | I::Convert(_) => Self::NUMBERS,
            I::NewArray(ty) | I::Checkcast(ty) | I::Instanceof(ty) => Self::of_type(*ty),
            I::Getfield(field) | I::Putfield(field) | I::Cas(field) => Self::LINKED_MEMBERS.only_if(field.ty.is_some()),
            I::Getstatic(_) | I::Putstatic(_) | I::InvokeStatic(_) => Self::STATICS,
            I::InvokeSpecial(_) | I::InvokeVirtual(_) => Self::LINKED_MEMBERS,
            I::Switch(_) => Self::SWITCHES,
            I::DupUnder { .. } | I::InvokeOpaque(_) => Self::CLASS_FILES,
            _ => Self::empty(),
        }
    }

    pub fn of_type(ty: Type) -> Self {
        let is_in_paper = matches!(ty.base(), Base::Void | Base::Boolean | Base::Int | Base::Null | Base::Class(_));
        Self::NUMBERS.only_if(!is_in_paper)
    }

    fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::empty() }
    }
}
