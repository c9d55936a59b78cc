//! The way back from a term to the text of a guard.

use crate::guards::aliases::{Shape, Term};
use crate::guards::annotation::Subject;
use crate::guards::guard::Root;
use crate::guards::resolve::{outer_field, resolve, simple_name};
use crate::guards::tracer::Tracer;
use crate::program::{Class, FieldFlags, FieldHandle, Program};
use crate::verifier::locks::Alias;

/// The parts of a guard such as `Outer.this.pool.lock`.
struct Spelling<'a, 'p> {
    /// The class that is named first.
    class: Option<&'p Class>,
    keyword: Option<&'static str>,
    fields: &'a [FieldHandle<'p>],
}

/// A text that resolves, on this declaration, to the object that the term names from `this`.
pub fn spell<'p>(tracer: &mut Tracer<'p>, subject: Subject<'p>, object: Term) -> Option<String> {
    let root = tracer.terms.root(object);
    let links = tracer.terms.links(object);
    let fields: Vec<_> = links.iter().map(|link| link.field()).collect::<Option<_>>()?;
    let spelling = Spelling::new(tracer.index.program, root, tracer.terms.shape(root), &fields)?;
    if !spelling.fields.iter().all(|&field| tracer.is_stable(field)) {
        return None;
    }
    // A name may be hidden by another, so each text is tried.
    let wanted_root = if root == Term::THIS { Root::This } else { Root::Global(root) };
    let leads_there = |text: &String| {
        resolve(tracer, subject, text).is_ok_and(|path| path.root == wanted_root && path.links == links)
    };
    spelling.texts()?.into_iter().find(leads_there)
}

impl<'a, 'p> Spelling<'a, 'p> {
    fn new(program: &'p Program, root: Term, shape: Shape, fields: &'a [FieldHandle<'p>]) -> Option<Self> {
        if let Shape::Named(Alias::ClassLiteral(ty)) = shape {
            return Some(Self { class: program.class(ty.class_name()?), keyword: Some("class"), fields });
        }
        if root == Term::STATICS {
            return Some(Self { class: Some(fields.first()?.class), keyword: None, fields });
        }
        if root != Term::THIS {
            return None;
        }
        // The fields that lead to an enclosing instance are spelt `Outer.this`.
        let steps_outward = fields.iter().take_while(|&&field| outer_field(field.class) == Some(field)).count();
        let (outward, fields) = fields.split_at(steps_outward);
        let class = outward.last().and_then(|field| program.class(field.ty.class_name()?));
        let keyword = (class.is_some() || fields.is_empty()).then_some("this");
        Some(Self { class, keyword, fields })
    }

    /// Shortest first; `None` if a field has no name in the source.
    fn texts(&self) -> Option<Vec<String>> {
        let mut words = Vec::from_iter(self.keyword);
        for field in self.fields {
            let name = field.name.as_str();
            words.push(if field.flags.contains(FieldFlags::SYNTHETIC) { name.strip_prefix("val$")? } else { name });
        }
        let rest = words.join(".");
        Some(match self.class {
            Some(class) => class_names(class).iter().map(|name| format!("{name}.{rest}")).collect(),
            None => ["", "this.", "super."].iter().map(|qualifier| format!("{qualifier}{rest}")).collect(),
        })
    }
}

/// The ways to name a class, shortest first.
fn class_names(class: &Class) -> Vec<String> {
    let full = class.name.as_str().replace('$', ".");
    let in_package = full[class.package().len()..].trim_start_matches('.').to_owned();
    simple_name(class).map(str::to_owned).into_iter().chain([in_package, full]).collect()
}
