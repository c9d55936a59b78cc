//! The `main` method that Java's launcher would start for a class (JLS 12.1.4).

use super::{Class, ClassFlags, MethodFlags, MethodHandle, MethodRef, Program, Symbol, Type, names, selector};

pub fn main_selector() -> Symbol {
    selector("main", &[Type::class(names::string()).array()])
}

impl Program {
    /// A `void main(String[])`, or else a `void main()`, that the class declares or inherits. It is not private, and
    /// unless it is static, the class can be instantiated without arguments.
    pub fn main_method<'p>(&'p self, class: &'p Class) -> Option<MethodHandle<'p>> {
        let with_parameters = |parameters: &[Type]| {
            let name = selector("main", parameters);
            let owner = Type::class(class.name);
            let method =
                self.resolve_method(&MethodRef { owner, name, parameters: parameters.into(), result: Type::VOID })?;
            (method.code.is_some() && !method.flags.contains(MethodFlags::PRIVATE)).then_some(method)
        };
        let main = with_parameters(&[Type::class(names::string()).array()]).or_else(|| with_parameters(&[]))?;
        (main.is_static() || can_instantiate(class)).then_some(main)
    }
}

fn can_instantiate(class: &Class) -> bool {
    let constructor = class.method(names::constructor());
    let has_constructor = constructor.is_some_and(|constructor| !constructor.flags.contains(MethodFlags::PRIVATE));
    has_constructor && !class.flags.intersects(ClassFlags::ABSTRACT | ClassFlags::INTERFACE)
}
