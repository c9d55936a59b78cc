//! The names that the verifier and the VM know. Class names are Java's binary names, with dots.

use std::sync::LazyLock;

use super::Symbol;

macro_rules! names {
    ($($function:ident = $text:literal;)*) => {$(
        pub fn $function() -> Symbol {
            static NAME: LazyLock<Symbol> = LazyLock::new(|| Symbol::new($text));
            *NAME
        }
    )*};
}

names! {
    object = "java.lang.Object";
    string = "java.lang.String";
    class = "java.lang.Class";
    thread = "java.lang.Thread";
    throwable = "java.lang.Throwable";
    cloneable = "java.lang.Cloneable";
    serializable = "java.io.Serializable";
    paper_natives = "jtvm.lang.Paper";
    constructor = "<init>";
    static_initializer = "<clinit>";
    // No method has this name. An entry point with it starts an instance `main` on a new object.
    instance_main = "<main>";

    null_pointer = "java.lang.NullPointerException";
    class_cast = "java.lang.ClassCastException";
    out_of_memory = "java.lang.OutOfMemoryError";
    arithmetic = "java.lang.ArithmeticException";
    array_index = "java.lang.ArrayIndexOutOfBoundsException";
    negative_array_size = "java.lang.NegativeArraySizeException";
    array_store = "java.lang.ArrayStoreException";
    illegal_monitor_state = "java.lang.IllegalMonitorStateException";
}

/// The package of a binary class name; empty for the unnamed package.
pub fn package_of(class: &str) -> &str {
    class.rsplit_once('.').map_or("", |(package, _)| package)
}

/// A binary class name without its package.
pub fn without_package(class: &str) -> &str {
    class.rsplit_once('.').map_or(class, |(_, name)| name)
}

/// Whether the class has signature-polymorphic methods (JVMS 2.9.3).
pub fn is_handle(class: &str) -> bool {
    matches!(class, "java.lang.invoke.MethodHandle" | "java.lang.invoke.VarHandle")
}
