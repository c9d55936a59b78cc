//! The races that `--ignore-race` names.

use super::happens_before::Race;
use crate::engine::Machine;
use crate::engine::action::Variable;
use crate::engine::linker::LinkedMethod;

/// A pattern is `CLASS.FIELD` or `CLASS`, with or without the package and the enclosing classes, or an array type.
/// A class stands for its fields, and for the elements that its own code touches.
pub fn matches(pattern: &str, machine: &Machine, race: &Race) -> bool {
    let linker = &machine.linker;
    if names(pattern, &linker.variable_name(race.variable)) {
        return true;
    }
    match race.variable {
        Variable::Field(field) => names(pattern, linker[field].handle.class.name.as_str()),
        Variable::Element(_) => [&race.earlier, &race.later].iter().all(|access| {
            let frames = machine.observer.stacks.frames(access.stack);
            let mut methods = frames.map(|frame| &linker[frame.method]);
            // The class may leave the access to a helper of the library's, such as `Arrays.copyOf`.
            let is_named = |method: &&LinkedMethod| names(pattern, method.handle.class.name.as_str());
            methods.find(|method| is_named(method) || !method.is_library).as_ref().is_some_and(is_named)
        }),
    }
}

/// Whether the pattern is the qualified name, or some of its last parts.
fn names(pattern: &str, qualified: &str) -> bool {
    let parts = |name: &str| name.split(['.', '$']).map(String::from).collect::<Vec<_>>();
    parts(qualified).ends_with(&parts(pattern))
}
