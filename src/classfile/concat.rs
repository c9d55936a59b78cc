//! String concatenation, as a chain of appends to a `StringBuilder`.

use super::emit::{Emitter, class_type};
use super::pool::{CallSite, Loadable};
use crate::program::{Constant, Instruction as I, Symbol, Type, names};

const BUILDER: &str = "java.lang.StringBuilder";
/// In a recipe, the places of the next argument and of the next constant.
const ARGUMENT: u16 = 1;
const CONSTANT: u16 = 2;

/// The instructions that push a piece of text, and its type.
pub type Piece = (Vec<I>, Type);

pub fn literal(constant: Constant) -> Piece {
    let ty = constant.ty();
    (vec![I::Push(constant)], ty)
}

/// Leaves the string of all the pieces.
pub fn build(pieces: impl IntoIterator<Item = Piece>, out: &mut Emitter) {
    let builder = class_type(BUILDER);
    let string = Type::class(names::string());
    out.emit([I::New(Symbol::new(BUILDER)), I::Dup]);
    out.initialize(builder, &[]);
    for (instructions, ty) in pieces {
        out.code.instructions.extend(instructions);
        let parameter = match ty {
            Type::BYTE | Type::SHORT => Type::INT,
            _ if ty.is_reference() && ty != string => Type::object(),
            _ => ty,
        };
        out.call_virtual(builder, "append", &[parameter], builder);
    }
    out.call_virtual(builder, "toString", &[], string);
    out.needs_stack(2);
}

fn arguments(site: &CallSite, out: &mut Emitter) -> Vec<Piece> {
    let loads = out.spill(site.ty.parameters.len()).into_iter();
    loads.zip(&site.ty.parameters).map(|(load, &ty)| (vec![load], ty)).collect()
}

pub fn without_recipe(site: &CallSite, out: &mut Emitter) -> Option<()> {
    site.ty.result.is_reference().then(|| build(arguments(site, out), out))
}

pub fn with_recipe(site: &CallSite, bootstrap_arguments: &[Loadable], out: &mut Emitter) -> Option<()> {
    let [Loadable::Constant(Constant::String(recipe)), constants @ ..] = bootstrap_arguments else { return None };
    let piece = |constant: &Loadable| match constant {
        Loadable::Constant(constant) => Some(literal(constant.clone())),
        _ => None,
    };
    let constants: Vec<Piece> = constants.iter().map(piece).collect::<Option<_>>()?;
    let places = |tag| recipe.iter().filter(|&&unit| unit == tag).count();
    if places(ARGUMENT) != site.ty.parameters.len()
        || places(CONSTANT) != constants.len()
        || !site.ty.result.is_reference()
    {
        return None;
    }
    let mut arguments = arguments(site, out).into_iter();
    let mut constants = constants.into_iter();
    let is_text = |unit: &u16| !matches!(*unit, ARGUMENT | CONSTANT);
    let pieces = recipe.chunk_by(|left, right| is_text(left) && is_text(right)).filter_map(|chunk| match *chunk {
        [ARGUMENT] => arguments.next(),
        [CONSTANT] => constants.next(),
        [character] => Some((vec![I::Push(Constant::Int(character.into()))], Type::CHAR)),
        _ => Some(literal(Constant::String(chunk.into()))),
    });
    build(pieces, out);
    Some(())
}
