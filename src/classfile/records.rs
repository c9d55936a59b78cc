//! The `toString`, `hashCode` and `equals` of a record.

use super::class::Translation;
use super::concat::{self, literal};
use super::emit::{Emitter, class_type, wrapper};
use super::pool::{CallSite, Loadable};
use crate::program::{BinOp, Constant, FieldRef, Instruction as I, Symbol, Type, names};

const GET_FIELD: u8 = 1;
const OBJECTS: &str = "java.util.Objects";

pub fn object_method(file: &mut Translation, site: &CallSite, arguments: &[Loadable], out: &mut Emitter) -> Option<()> {
    let [Loadable::Constant(Constant::Class(record)), _names, getters @ ..] = arguments else { return None };
    let component = |getter: &Loadable| match *getter {
        Loadable::MethodHandle(GET_FIELD, index) => {
            file.pool.field(index).ok().and_then(|field| Some((field, field.ty?)))
        }
        _ => None,
    };
    let components: Vec<_> = getters.iter().map(component).collect::<Option<_>>()?;
    match (site.name.as_str(), site.ty.parameters.len(), site.ty.result) {
        ("toString", 1, result) if result.is_reference() => {
            let nested_name = file.class.nesting.and_then(|nesting| nesting.simple_name).map(Symbol::as_str);
            to_string(nested_name.unwrap_or(names::without_package(file.class.name.as_str())), &components, out);
        }
        ("hashCode", 1, Type::INT) => hash_code(&components, out),
        ("equals", 2, Type::BOOLEAN) => equals(*record, &components, out),
        _ => return None,
    }
    Some(())
}

fn to_string(name: &str, components: &[(FieldRef, Type)], out: &mut Emitter) {
    let this = &out.spill(1)[0];
    let mut pieces = vec![literal(Constant::string(&format!("{name}[")))];
    for (index, &(field, ty)) in components.iter().enumerate() {
        pieces.push(literal(Constant::string(&format!("{}{}=", if index == 0 { "" } else { ", " }, field.name))));
        pieces.push((vec![this.clone(), I::Getfield(field)], ty));
    }
    pieces.push(literal(Constant::string("]")));
    concat::build(pieces, out);
}

fn hash_code(components: &[(FieldRef, Type)], out: &mut Emitter) {
    let this = &out.spill(1)[0];
    out.push_int(0);
    for &(field, ty) in components {
        out.emit([I::Push(Constant::Int(31)), I::BinOp(BinOp::Mult), this.clone(), I::Getfield(field)]);
        if ty.is_reference() {
            out.call_static(class_type(OBJECTS), "hashCode", &[Type::object()], Type::INT);
        } else if ty.on_stack() != Type::INT {
            out.call_static(wrapper(ty), "hashCode", &[ty], Type::INT);
        }
        out.emit([I::BinOp(BinOp::Add)]);
    }
    out.needs_stack(1);
}

fn equals(record: Type, components: &[(FieldRef, Type)], out: &mut Emitter) {
    let operands = out.spill(2);
    let this = &operands[0];
    let other = &operands[1];
    let equal = out.label();
    let unequal = out.label();
    let end = out.label();
    out.emit([this.clone(), other.clone(), I::BinOp(BinOp::NotEq), I::IfFalse(equal)]);
    out.emit([other.clone(), I::Instanceof(record), I::IfFalse(unequal)]);
    for &(field, ty) in components {
        out.emit([this.clone(), I::Getfield(field), other.clone(), I::Checkcast(record), I::Getfield(field)]);
        if ty.is_reference() {
            out.call_static(class_type(OBJECTS), "equals", &[Type::object(); 2], Type::BOOLEAN);
        } else {
            if matches!(ty, Type::FLOAT | Type::DOUBLE) {
                out.call_static(wrapper(ty), "compare", &[ty; 2], Type::INT);
                out.push_int(0);
            }
            out.emit([I::BinOp(BinOp::Eq)]);
        }
        out.emit([I::IfFalse(unequal)]);
    }
    out.bind(equal);
    out.emit([I::Push(Constant::Int(1)), I::Goto(end)]);
    out.bind(unequal);
    out.push_int(0);
    out.bind(end);
}
