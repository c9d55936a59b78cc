//! The inferred [`Choices`] as the annotations that say the same, for `jtvm infer --safe`.

use rustc_hash::FxHashMap;

use super::choices::{Choice, Choices, Declaration};
use super::declarations::{Declarations, annotation, argument_name};
use super::types::{OwnedType, simple_name};
use crate::program::{Class, Symbol, source_name};

/// An annotation of `jtvm.safe` with which the program is proved.
#[derive(Debug)]
pub struct InferredAnnotation {
    pub class: Symbol,
    pub target: Target,
    /// As it is written, such as `@Shared`.
    pub text: String,
}

#[derive(Debug)]
pub enum Target {
    Class,
    Field(Symbol),
    /// Its result. Methods go by their selectors.
    Method(Symbol),
    Parameter {
        method: Symbol,
        name: String,
    },
}

impl std::fmt::Display for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Class => f.write_str("the class"),
            Self::Field(name) => name.fmt(f),
            Self::Method(method) => write!(f, "the result of {}", source_name(*method)),
            Self::Parameter { method, name } => write!(f, "the parameter {name} of {}", source_name(*method)),
        }
    }
}

/// In the order of the inputs. `lock_fields` has, by level, the final field that is the lock of its objects.
pub fn spell<'p>(
    declarations: &Declarations<'p>,
    choices: &Choices,
    lock_fields: &FxHashMap<Symbol, Symbol>,
) -> Vec<InferredAnnotation> {
    let inputs = declarations.program.inputs();
    let mut all = Vec::new();
    for class in inputs {
        let mut add = |target, text| all.push(InferredAnnotation { class: class.name, target, text });
        if choices.shared.contains(&class.name) {
            let lock = lock_fields.get(&Symbol::new(simple_name(class.name))).filter(|&&it| class.field(it).is_some());
            add(
                Target::Class,
                lock.map_or("@Shared".to_owned(), |field| format!("@Shared(lock = {:?})", field.as_str())),
            );
        } else if choices.immutable.contains(&class.name) {
            add(Target::Class, "@Immutable".to_owned());
        }
        if class.methods.iter().any(|method| source_name(method.name) == "main")
            && let Some(levels) = lock_levels(choices)
        {
            add(Target::Class, levels);
        }
        for (declaration, target, ty) in declared_in(declarations, class) {
            if let Some(text) =
                choices.owners.get(&declaration).and_then(|&choice| owner_text(declarations, choice, &ty))
            {
                add(target, text);
            }
        }
    }
    all
}

/// Each order, and each level of a field that stands in none.
fn lock_levels(choices: &Choices) -> Option<String> {
    let mut chains: Vec<_> = choices.orders.iter().map(|order| format!("{} > {}", order.higher, order.lower)).collect();
    for choice in choices.owners.values() {
        if let Choice::Lock(level) = *choice
            && *choice != Choice::any_lock()
            && choices.orders.iter().all(|order| order.higher != level && order.lower != level)
        {
            chains.push(level.to_string());
        }
    }
    chains.sort();
    chains.dedup();
    let quoted: Vec<_> = chains.iter().map(|chain| format!("{chain:?}")).collect();
    match &quoted[..] {
        [] => None,
        [only] => Some(format!("@LockLevels({only})")),
        _ => Some(format!("@LockLevels({{{}}})", quoted.join(", "))),
    }
}

/// The declarations that have no `@Owner`, with their types.
fn declared_in<'p>(declarations: &Declarations<'p>, class: &'p Class) -> Vec<(Declaration, Target, OwnedType)> {
    let is_open = |annotations| annotation(annotations, "Owner").is_none();
    let mut all = Vec::new();
    for field in class.field_handles().filter(|field| is_open(&field.declaration.annotations)) {
        all.push((Declaration::field(field), Target::Field(field.name), declarations.field_type(field)));
    }
    for method in class.method_handles().filter(|&method| !super::inference::has_no_signature(method)) {
        let signature = declarations.signature(method);
        let first = usize::from(!method.is_static());
        for (index, ty) in signature.arguments.iter().enumerate().skip(first) {
            if is_open(method.declaration.annotations_of_parameter(index - first)) {
                let target = Target::Parameter { method: method.name, name: argument_name(method, index) };
                all.push((Declaration::argument(method, index), target, ty.clone()));
            }
        }
        if is_open(&method.declaration.annotations) {
            all.push((Declaration::result(method), Target::Method(method.name), signature.result.clone()));
        }
    }
    all
}

/// `None` if the choice changes nothing for this type, or holds only in a whole program.
fn owner_text(declarations: &Declarations, choice: Choice, ty: &OwnedType) -> Option<String> {
    let OwnedType::Object(object) = ty else { return None };
    let of_element = |element: &OwnedType| match element {
        OwnedType::Object(element) if !declarations.fixes_owner(element.class) => "immutable",
        _ => "_",
    };
    let mut owners = vec![match choice {
        _ if declarations.fixes_owner(object.class) => return None,
        Choice::Inside => return None,
        Choice::SharedElements => "_".to_owned(),
        Choice::Shared => return Some("@Owner(\"immutable\")".to_owned()),
        Choice::Lock(_) => object.owner.to_string(),
    }];
    owners.extend(object.arguments.iter().map(|element| of_element(element).to_owned()));
    while owners.pop_if(|owner| owner == "_").is_some() {}
    (!owners.is_empty()).then(|| format!("@Owner({:?})", owners.join(", ")))
}
