//! A guard's text, resolved in the scope of its declaration to a path of fields.
//!
//! The text is words between dots. As in Java, the first is a keyword, a variable or a field if it can be, and
//! otherwise starts a class's name. Each later word is a field or a getter of what came before.

mod classes;

pub use classes::{enclosing, outer_field, simple_name};

use super::aliases::Link;
use super::annotation::{Local, Subject};
use super::guard::{GuardPath, Root};
use super::index::{Call, Index};
use super::lock_api::{LockOperation, LockPart};
use super::tracer::Tracer;
use crate::limits;
use crate::program::{Class, Instruction, MethodHandle, Pc, Program, Register, Symbol, Type, names};
use crate::verifier::locks::Alias;

/// The error says why, to follow "cannot be resolved:".
type Resolved<T> = Result<T, String>;

struct GuardScope<'a, 'p> {
    program: &'p Program,
    tracer: &'a mut Tracer<'p>,
    subject: Subject<'p>,
}

pub fn resolve<'p>(tracer: &mut Tracer<'p>, subject: Subject<'p>, text: &str) -> Resolved<GuardPath<'p>> {
    let words: Vec<_> = text.split('.').map(str::trim).collect();
    if words.iter().any(|word| word.is_empty()) {
        return Err("it is not a name or a chain of names".to_owned());
    }
    if words.len() > limits::GUARD_WORDS {
        return Err(format!("it is past the limit of {} names", limits::GUARD_WORDS));
    }
    let mut scope = GuardScope { program: tracer.index.program, tracer, subject };
    let (mut path, rest) = match scope.first_word(words[0])? {
        Some(path) => (path, &words[1..]),
        None => scope.qualified(&words)?,
    };
    for word in rest {
        let ty = path.ty;
        path = scope.member(path, word).ok_or_else(|| format!("`{ty}` has no {}", describe(word)))?;
    }
    if !path.ty.is_reference() {
        return Err(format!("a value of type `{}` has no lock", path.ty));
    }
    Ok(path)
}

impl<'p> GuardScope<'_, 'p> {
    /// `None` if the word can only be a class or a package.
    fn first_word(&mut self, word: &str) -> Resolved<Option<GuardPath<'p>>> {
        let class = self.subject.class();
        let path = match word {
            "this" => self.instance(class.name)?,
            "super" => {
                let ty = Type::class(class.superclass.unwrap_or_else(names::object));
                GuardPath { ty, ..self.instance(class.name)? }
            }
            "itself" | "<self>" => self.itself()?,
            _ => return self.variable_or_field(word),
        };
        Ok(Some(path))
    }

    fn itself(&mut self) -> Resolved<GuardPath<'p>> {
        let ty = match self.subject {
            Subject::Field(field) => field.ty,
            Subject::Local(local) => type_of_register(&mut self.tracer.index, local.method, local.register, local.from),
            Subject::Method(_) => return Err("a method has no value to be `itself`".to_owned()),
        };
        Ok(GuardPath::new(Root::Itself, ty))
    }

    /// `Class.this`.
    fn instance(&self, wanted: Symbol) -> Resolved<GuardPath<'p>> {
        if self.subject.is_static() {
            return Err("it needs an instance, and the declaration is static".to_owned());
        }
        let own_class = self.subject.class();
        let mut path = GuardPath::new(Root::This, Type::class(own_class.name));
        for class in enclosing(self.program, own_class) {
            if class.name == wanted {
                return Ok(path);
            }
            let Some(outer) = outer_field(class) else { break };
            path = path.then(outer);
        }
        Err(format!("`{}` has no enclosing instance of `{wanted}`", own_class.name))
    }

    fn variable_or_field(&mut self, word: &str) -> Resolved<Option<GuardPath<'p>>> {
        if let Some(path) = self.variable(word) {
            return Ok(Some(path));
        }
        // A local class keeps a captured variable in a field of this name.
        let captured = format!("val${word}");
        for class in enclosing(self.program, self.subject.class()) {
            for name in [word, &captured] {
                if let Some(path) = self.member_of_class(class, name)? {
                    return Ok(Some(path));
                }
            }
        }
        Ok(self.imported_field(word))
    }

    fn variable(&mut self, word: &str) -> Option<GuardPath<'p>> {
        let (method, at) = match self.subject {
            Subject::Field(_) => return None,
            Subject::Method(method) => (method, Pc(0)),
            Subject::Local(local) => (local.method, local.from),
        };
        let variable = method.code.as_deref()?.variables.iter().rfind(|variable| {
            let is_parameter = variable.register.index() < method.argument_count();
            variable.name.as_str() == word && (is_parameter || (variable.from..variable.to).contains(&at))
        })?;
        let root = match self.subject {
            Subject::Local(Local { register, .. }) if register == variable.register => Root::Itself,
            _ => Root::Variable(variable.register),
        };
        let ty = type_of_register(&mut self.tracer.index, method, variable.register, at);
        Some(GuardPath::new(root, ty))
    }

    /// Bytecode keeps no imports, but it names the static fields that the class uses.
    fn imported_field(&mut self, word: &str) -> Option<GuardPath<'p>> {
        let field = classes::instructions(self.subject.class()).find_map(|instruction| match instruction {
            Instruction::Getstatic(field) if field.name.as_str() == word => self.tracer.index.resolver.field(*field),
            _ => None,
        })?;
        Some(GuardPath::new(Root::This, field.ty).then(field))
    }

    /// A static member of the class, or a member of the enclosing instance of that class.
    fn member_of_class(&mut self, class: &'p Class, word: &str) -> Resolved<Option<GuardPath<'p>>> {
        let instance = GuardPath::new(Root::This, Type::class(class.name));
        let Some(mut path) = self.member(instance, word) else { return Ok(None) };
        if path.root == Root::This {
            path.links = [self.instance(class.name)?.links, path.links].concat();
        }
        Ok(Some(path))
    }

    /// A guard that starts with a class's name, as far as the first word that is a value; and the words after that.
    fn qualified<'w>(&mut self, words: &'w [&'w str]) -> Resolved<(GuardPath<'p>, &'w [&'w str])> {
        let Some((mut class, mut rest)) = self.leading_class(words) else {
            return Err(format!("no {} or class of that name is in scope", describe(words[0])));
        };
        while let Some((&word, after)) = rest.split_first() {
            let value = match word {
                "this" => Some(self.instance(class.name)?),
                "class" => Some(self.class_literal(class)),
                _ => self.member_of_class(class, word)?,
            };
            if let Some(path) = value {
                return Ok((path, after));
            }
            let Some(member) = classes::member_class(self.program, class, word) else {
                return Err(format!("`{}` has no {}", class.name, describe(word)));
            };
            class = member;
            rest = after;
        }
        Err(format!("`{0}` is a class, whose lock is `{0}.class`", words.join(".")))
    }

    /// The class that the first words name, simply or with its package; and the words after it.
    fn leading_class<'w>(&self, words: &'w [&'w str]) -> Option<(&'p Class, &'w [&'w str])> {
        if let Some(class) = classes::class_named(&self.tracer.index, self.subject.class(), words[0]) {
            return Some((class, &words[1..]));
        }
        (2..words.len()).find_map(|count| {
            let (name, rest) = words.split_at(count);
            Some((self.program.class(Symbol::new(&name.join(".")))?, rest))
        })
    }

    fn class_literal(&mut self, class: &Class) -> GuardPath<'p> {
        let literal = self.tracer.terms.named(Alias::ClassLiteral(Type::class(class.name)));
        GuardPath::new(Root::Global(literal), Type::class(names::class()))
    }

    /// `path.word`, where the word is a field or a call without arguments.
    fn member(&mut self, path: GuardPath<'p>, word: &str) -> Option<GuardPath<'p>> {
        let class = path.ty.class_name()?;
        if let Some(name) = word.strip_suffix("()") {
            return self.call(path, class, Symbol::new(name));
        }
        let mut owners = self.program.superclasses(class).chain(self.program.superinterfaces(class));
        let field = owners.find_map(|owner| owner.field_handles().find(|field| field.name.as_str() == word))?;
        Some(path.then(field))
    }

    /// `path.name()`, if that is a getter or selects a side of a read-write lock.
    fn call(&mut self, mut path: GuardPath<'p>, class: Symbol, name: Symbol) -> Option<GuardPath<'p>> {
        let getter = self.program.superclasses(class).find_map(|owner| owner.methods_named(name).next())?;
        if let Some(LockOperation::Select(part)) = LockOperation::of(self.program, class, name) {
            path.links.push(if part == LockPart::Read { Link::ReadSide } else { Link::WriteSide });
            return Some(GuardPath { ty: getter.result, ..path });
        }
        let result = self.tracer.getter_result(getter)?;
        let call = Call { owner: class, name, resolved: Some(getter), is_virtual: !getter.is_final(), operation: None };
        if !self.tracer.index.has_one_target(call) {
            return None;
        }
        let terms = &self.tracer.terms;
        if terms.is_global(result) {
            path = GuardPath::new(Root::Global(terms.root(result)), path.ty);
        }
        path.links.extend(terms.links(result));
        path.ty = terms.last_field(result).map_or(getter.result, |field| field.ty);
        Some(path)
    }
}

/// A parameter's declared type, or else the type that the verifier finds in the register at this instruction.
pub fn type_of_register<'p>(index: &mut Index<'p>, method: MethodHandle<'p>, register: Register, at: Pc) -> Type {
    if let Some(declared) = method.argument_types().nth(register.index()) {
        return declared;
    }
    if let Some(typed) = index.typed_method(method)
        && let Some(state) = typed.typing.cursor().seek(at)
        && let Some(inferred) = state.registers.get(register.index())
        && inferred != Type::NULL
    {
        return inferred;
    }
    Type::object()
}

fn describe(word: &str) -> String {
    if word.ends_with(')') { format!("getter `{word}` of a fixed lock") } else { format!("field `{word}`") }
}
