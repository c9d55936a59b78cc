//! Where in the user's code something happened, when it happened inside the library. Frames come innermost first.

use crate::engine::Frame;
use crate::engine::linker::{Key, Linker};
use crate::program::{MethodHandle, names, source_name};

/// The innermost frame of a method that is not the library's.
pub fn calling_frame(linker: &Linker, frames: impl IntoIterator<Item = Frame>) -> Option<Frame> {
    frames.into_iter().find(|frame| {
        let method = &linker[frame.method];
        !method.is_library && !method.is_hidden
    })
}

/// The innermost frame in the user's inputs, or if there is none, in the class path.
pub fn user_frame(linker: &Linker, frames: impl IntoIterator<Item = Frame>) -> Option<Frame> {
    let mut in_class_path = None;
    for frame in frames {
        let method = &linker[frame.method];
        if method.is_library || method.is_hidden {
            continue;
        }
        if method.is_input {
            return Some(frame);
        }
        in_class_path = in_class_path.or(Some(frame));
    }
    in_class_path
}

/// Tells places apart, alike in every process. A stack without a frame of the user's goes by its top frame.
pub fn place_key(linker: &Linker, frames: impl IntoIterator<Item = Frame> + Clone) -> Key {
    let frame = user_frame(linker, frames.clone()).or_else(|| frames.into_iter().next());
    let Some(frame) = frame else { return Key(0) };
    let line = frame.line.unwrap_or(0);
    Key(linker[frame.method].key.0.wrapping_add(line.into()))
}

/// The library's method that the user's code called to get here, as `ArrayList.add`.
pub fn library_call(linker: &Linker, frames: impl IntoIterator<Item = Frame>) -> Option<String> {
    let shown = frames.into_iter().map(|frame| &linker[frame.method]).filter(|method| !method.is_hidden);
    Some(call_of(shown.take_while(|method| method.is_library).last()?.handle))
}

/// The same for the method of the library or the class path that the inputs called, if they are on the stack.
pub fn call_from_inputs(linker: &Linker, frames: impl IntoIterator<Item = Frame>) -> Option<String> {
    let shown = frames.into_iter().map(|frame| &linker[frame.method]).filter(|method| !method.is_hidden);
    let mut callee = None;
    for method in shown {
        if method.is_input {
            return callee.map(call_of);
        }
        callee = Some(method.handle);
    }
    None
}

fn call_of(method: MethodHandle) -> String {
    let class = names::without_package(method.class.name.as_str()).replace('$', ".");
    if method.is_constructor() {
        return format!("new {class}");
    }
    format!("{class}.{}", source_name(method.name))
}
