//! A guard's text, resolved in the scope of its declaration to a path of fields.

use super::aliases::{Link, Shape, Stability, Term};
use super::annotation::{Local, Subject};
use super::held::{Operation, Part};
use super::index::Call;
use super::{Analysis, Site};
use crate::limits;
use crate::program::{Class, Constant, FieldHandle, Instruction, Pc, Register, Symbol, Type, names};
use crate::verifier::locks::Alias;

pub struct Guard<'p> {
    pub subject: Subject<'p>,
    pub text: String,
    pub path: Result<Path<'p>, Defect<'p>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Path<'p> {
    pub root: Root,
    pub links: Vec<Link<'p>>,
    /// The declared type of the value that it leads to.
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Root {
    /// The object that holds the field, or the method's receiver.
    This,
    /// The guarded value.
    Itself,
    /// The statics or a class literal.
    Global(Term),
    Variable(Register),
}

/// Why a guard is never held.
#[derive(Clone)]
pub enum Defect<'p> {
    Unresolved(String),
    /// It leads through a field that is reassigned, so it may name another object each time.
    Moving(FieldHandle<'p>, Option<Site<'p>>),
}

type Resolved<T> = Result<T, String>;

impl<'p> Path<'p> {
    pub fn new(root: Root, ty: Type) -> Self {
        Self { root, links: Vec::new(), ty }
    }

    /// A static field starts the path anew.
    pub fn then(mut self, field: FieldHandle<'p>) -> Self {
        if field.is_static() {
            self = Self::new(Root::Global(Term::STATICS), field.ty);
        }
        self.links.push(Link::Field(field));
        Self { ty: field.ty, ..self }
    }
}

/// The field in which an inner class keeps its enclosing instance.
pub fn outer_field(class: &Class) -> Option<FieldHandle<'_>> {
    let outer = Type::class(class.nesting?.outer);
    class.field_handles().find(|field| field.ty == outer && field.name.as_str().starts_with("this$"))
}

pub fn simple_name(class: &Class) -> Option<&'static str> {
    match class.nesting {
        Some(nesting) => nesting.simple_name.map(Symbol::as_str),
        None => Some(names::without_package(class.name.as_str())),
    }
}

impl<'p> Analysis<'p> {
    pub fn guard(&mut self, subject: Subject<'p>, text: String) -> Guard<'p> {
        let path = self.resolve(subject, &text).map_err(Defect::Unresolved).and_then(|mut path| {
            // A field that names itself is guarded by `itself`.
            if let Subject::Field(field) = subject
                && path.links.first() == Some(&Link::Field(field))
                && (path.root == Root::This || field.is_static())
            {
                path.links.remove(0);
                path.root = Root::Itself;
            }
            let fields =
                path.links.iter().filter_map(|link| if let Link::Field(field) = link { Some(*field) } else { None });
            fields.collect::<Vec<_>>().into_iter().try_for_each(|field| self.require_stable(field)).map(|()| path)
        });
        Guard { subject, text, path }
    }

    pub fn require_stable(&mut self, field: FieldHandle<'p>) -> Result<(), Defect<'p>> {
        match self.stability(field) {
            Stability::Reassigned(site) => Err(Defect::Moving(field, site)),
            _ => Ok(()),
        }
    }

    pub fn resolve(&mut self, subject: Subject<'p>, text: &str) -> Resolved<Path<'p>> {
        let words: Vec<_> = text.split('.').map(str::trim).collect();
        if words.iter().any(|word| word.is_empty()) {
            return Err("it is not a name or a chain of names".to_owned());
        }
        if words.len() > limits::GUARD_WORDS {
            return Err(format!("it is past the limit of {} names", limits::GUARD_WORDS));
        }
        let (mut path, rest) = match self.first_word(subject, words[0])? {
            Some(path) => (path, &words[1..]),
            None => self.qualified(subject, &words)?,
        };
        for word in rest {
            let member = path.ty.class_name().and_then(|class| self.member(path.clone(), class, word));
            path = member.ok_or_else(|| format!("`{}` has no {}", path.ty, describe(word)))?;
        }
        if !path.ty.is_reference() {
            return Err(format!("a value of type `{}` has no lock", path.ty));
        }
        Ok(path)
    }

    /// `None` if the word can only be a class or a package.
    fn first_word(&mut self, subject: Subject<'p>, word: &str) -> Resolved<Option<Path<'p>>> {
        let class = subject.class();
        match (word, subject) {
            ("this", _) => return self.instance(subject, class.name).map(Some),
            ("super", _) => {
                let ty = Type::class(class.superclass.unwrap_or_else(names::object));
                return self.instance(subject, class.name).map(|path| Some(Path { ty, ..path }));
            }
            ("itself" | "<self>", Subject::Field(field)) => return Ok(Some(Path::new(Root::Itself, field.ty))),
            ("itself" | "<self>", Subject::Local(local)) => {
                return Ok(Some(Path::new(Root::Itself, self.type_of_local(local, local.register))));
            }
            ("itself" | "<self>", Subject::Method(_)) => return Err("a method has no value to be `itself`".to_owned()),
            _ => {}
        }
        if let Some(path) = self.variable(subject, word) {
            return Ok(Some(path));
        }
        let captured = format!("val${word}");
        for scope in self.enclosing(class) {
            if let Some(path) =
                self.member_of_scope(subject, scope, word).or_else(|| self.member_of_scope(subject, scope, &captured))
            {
                return path.map(Some);
            }
        }
        // Bytecode keeps no imports, but it names the static fields that the class uses.
        let imported = instructions(class).find_map(|instruction| match instruction {
            Instruction::Getstatic(field) if field.name.as_str() == word => self.resolver.field(*field),
            _ => None,
        });
        Ok(imported.map(|field| Path::new(Root::This, field.ty).then(field)))
    }

    /// A static member of the class, or a member of its enclosing instance.
    fn member_of_scope(&mut self, subject: Subject<'p>, scope: &'p Class, word: &str) -> Option<Resolved<Path<'p>>> {
        let path = self.member(Path::new(Root::This, Type::class(scope.name)), scope.name, word)?;
        Some(match path.root {
            Root::This => self
                .instance(subject, scope.name)
                .map(|holder| Path { links: [holder.links, path.links].concat(), ..path }),
            _ => Ok(path),
        })
    }

    fn variable(&mut self, subject: Subject<'p>, word: &str) -> Option<Path<'p>> {
        let local = match subject {
            Subject::Field(_) => return None,
            Subject::Method(method) => Local { method, register: Register(0), name: None, from: Pc(0), to: Pc(0) },
            Subject::Local(local) => local,
        };
        let is_in_scope = |from: Pc, to: Pc, register: Register| {
            register.index() < local.method.argument_count() || from <= local.from && local.from < to
        };
        let mut variables = local.method.declaration.code.as_ref()?.variables.iter();
        let found = variables.rfind(|it| it.name.as_str() == word && is_in_scope(it.from, it.to, it.register))?;
        let is_subject = matches!(subject, Subject::Local(_)) && found.register == local.register;
        let root = if is_subject { Root::Itself } else { Root::Variable(found.register) };
        Some(Path::new(root, self.type_of_local(local, found.register)))
    }

    /// The type that a register has where `local` is declared.
    pub fn type_of_local(&mut self, local: Local<'p>, register: Register) -> Type {
        let declared = local.method.argument_types().nth(register.index());
        let inferred = || {
            let routine = self.routine(local.method)?;
            let mut cursor = routine.typing.cursor();
            let registers = &cursor.seek(local.from)?.registers;
            (register.index() < registers.len()).then(|| registers[register.index()])?.filter(|&ty| ty != Type::NULL)
        };
        declared.or_else(inferred).unwrap_or_else(Type::object)
    }

    /// The class and those around it, innermost first.
    pub fn enclosing(&self, class: &'p Class) -> Vec<&'p Class> {
        let outward = std::iter::successors(Some(class), |class| self.program.class(class.nesting?.outer));
        outward.take(limits::CLASS_NESTING).collect()
    }

    /// `Class.this`.
    fn instance(&self, subject: Subject<'p>, wanted: Symbol) -> Resolved<Path<'p>> {
        if subject.is_static() {
            return Err("it needs an instance, and the declaration is static".to_owned());
        }
        let mut path = Path::new(Root::This, Type::class(subject.class().name));
        for class in self.enclosing(subject.class()) {
            if class.name == wanted {
                return Ok(path);
            }
            let Some(outer) = outer_field(class) else { break };
            path = path.then(outer);
        }
        Err(format!("`{}` has no enclosing instance of `{wanted}`", subject.class().name))
    }

    /// A guard that starts with a class's name.
    fn qualified<'w>(&mut self, subject: Subject<'p>, words: &'w [&'w str]) -> Resolved<(Path<'p>, &'w [&'w str])> {
        let in_package = |count| Some((self.program.class(Symbol::new(&words[..count].join(".")))?, &words[count..]));
        let simple = self.class_named(subject.class(), words[0]).map(|class| (class, &words[1..]));
        let (mut class, mut rest) = simple
            .or_else(|| (2..words.len()).find_map(in_package))
            .ok_or_else(|| format!("no {} or class of that name is in scope", describe(words[0])))?;
        loop {
            let Some((&word, after)) = rest.split_first() else {
                return Err(format!("`{0}` is a class, whose lock is `{0}.class`", words.join(".")));
            };
            let path = match word {
                "this" => Some(self.instance(subject, class.name)),
                "class" => {
                    let literal = self.terms.named(Alias::ClassLiteral(Type::class(class.name)));
                    Some(Ok(Path::new(Root::Global(literal), Type::class(names::class()))))
                }
                _ => self.member_of_scope(subject, class, word),
            };
            if let Some(path) = path {
                return path.map(|path| (path, after));
            }
            let missing = || format!("`{}` has no {}", class.name, describe(word));
            (class, rest) = (self.member_class(class, word).ok_or_else(missing)?, after);
        }
    }

    fn member_class(&self, class: &'p Class, name: &str) -> Option<&'p Class> {
        let mut owners = self.program.superclasses(class.name);
        owners.find_map(|owner| self.program.class(Symbol::new(&format!("{}${name}", owner.name))))
    }

    fn class_named(&self, scope: &'p Class, name: &str) -> Option<&'p Class> {
        let program = self.program;
        let has_name = |class: &&Class| simple_name(class) == Some(name);
        let in_package = |package: &str| {
            let separator = if package.is_empty() { "" } else { "." };
            program.class(Symbol::new(&format!("{package}{separator}{name}")))
        };
        // An imported class shows in the code that locks it, unless only one input has the name.
        let used = || {
            let named = instructions(scope).filter_map(|instruction| match instruction {
                Instruction::Push(Constant::Class(ty)) => ty.class_name(),
                Instruction::Getstatic(field) => Some(field.class),
                _ => None,
            });
            named.filter_map(|class| program.class(class)).find(has_name)
        };
        let only_input = || {
            let mut inputs = program.inputs().iter().filter(has_name);
            inputs.next().filter(|_| inputs.next().is_none())
        };
        let mut scopes = self.enclosing(scope).into_iter();
        let lexical = scopes.find_map(|class| Some(class).filter(has_name).or_else(|| self.member_class(class, name)));
        lexical
            .or_else(|| in_package(scope.package()))
            .or_else(used)
            .or_else(|| in_package("java.lang"))
            .or_else(only_input)
    }

    /// `path.word`, where the word is a field, a getter's call, or the call that selects a side of a read-write lock.
    fn member(&mut self, mut path: Path<'p>, class: Symbol, word: &str) -> Option<Path<'p>> {
        let Some(name) = word.strip_suffix("()").map(Symbol::new) else {
            let mut owners = self.program.superclasses(class).chain(self.program.superinterfaces(class));
            return Some(
                path.then(owners.find_map(|owner| owner.field_handles().find(|it| it.name.as_str() == word))?),
            );
        };
        let getter = self.program.superclasses(class).find_map(|owner| owner.methods_named(name).next())?;
        if let Some(Operation::Select(part)) = Operation::of(self.program, class, name) {
            path.links.push(if part == Part::Read { Link::ReadSide } else { Link::WriteSide });
            return Some(Path { ty: getter.result, ..path });
        }
        let call = Call { owner: class, name, resolved: Some(getter), is_virtual: !getter.is_final(), operation: None };
        let result = self.result_of(getter).filter(|_| self.targets(call).len() == 1)?;
        if self.terms.is_global(result) {
            path = Path::new(Root::Global(self.terms.root(result)), path.ty);
        }
        path.links.extend(self.terms.links(result));
        let ty =
            if let Shape::Linked(_, Link::Field(field)) = self.terms.shape(result) { field.ty } else { getter.result };
        Some(Path { ty, ..path })
    }
}

fn instructions(class: &Class) -> impl Iterator<Item = &Instruction> {
    class.methods.iter().filter_map(|method| method.code.as_ref()).flat_map(|code| &code.instructions)
}

fn describe(word: &str) -> String {
    if word.ends_with(')') { format!("getter `{word}` of a fixed lock") } else { format!("field `{word}`") }
}
