//! Lambdas and method references, as the hidden classes that `LambdaMetafactory` would make at run time.

use std::sync::Arc;

use super::class::Translation;
use super::descriptor::MethodType;
use super::emit::{Emitter, adapt};
use super::pool::{CallSite, Loadable};
use crate::bytes::Decoded;
use crate::program::{
    Class, ClassFlags, Constant, Field, FieldFlags, FieldRef, Instruction as I, Method, MethodFlags, MethodRef,
    Register, Symbol, Type, names, selector,
};

/// The kinds of method handle (JVMS 5.4.3.5).
const VIRTUAL: u8 = 5;
const STATIC: u8 = 6;
const SPECIAL: u8 = 7;
const CONSTRUCTOR: u8 = 8;
const INTERFACE: u8 = 9;

/// The flags of `altMetafactory`.
const SERIALIZABLE: i32 = 1;
const MARKERS: i32 = 2;
const BRIDGES: i32 = 4;

struct Lambda<'a> {
    site: &'a CallSite,
    interfaces: Vec<Symbol>,
    /// The erased types of the interface's method and of its bridges.
    implemented: Vec<&'a MethodType>,
    /// The method's type with the interface's type arguments filled in.
    instantiated: &'a MethodType,
    kind: u8,
    target: Arc<MethodRef>,
}

impl Translation<'_> {
    pub fn lambda(&mut self, site: &CallSite, arguments: &[Loadable], out: &mut Emitter) -> Decoded<Option<()>> {
        if !self.lambda_of_site.contains_key(&site.index.number) {
            let Some(lambda) = self.describe(site, arguments) else { return Ok(None) };
            self.spend(lambda.implemented.len() * (lambda.target_parameters().count() + 1) * 4, site.index.offset())?;
            let name = Symbol::new(&format!("{}$$Lambda${}", self.class.name, self.lambdas.len() + 1));
            self.lambda_of_site.insert(site.index.number, self.lambdas.len());
            self.lambdas.push(Class { source_file: self.class.source_file, ..lambda.class(name) });
        }
        let class = self.lambdas[self.lambda_of_site[&site.index.number]].name;
        let captures = out.spill(site.ty.parameters.len());
        out.emit([I::New(class), I::Dup]);
        out.code.instructions.extend(captures);
        out.initialize(Type::class(class), &site.ty.parameters);
        out.needs_stack(2);
        Ok(Some(()))
    }

    fn describe<'a>(&mut self, site: &'a CallSite, arguments: &'a [Loadable]) -> Option<Lambda<'a>> {
        use Loadable::{MethodHandle, MethodType};
        let [MethodType(erased), MethodHandle(kind @ VIRTUAL..=INTERFACE, target), MethodType(instantiated), more @ ..] =
            arguments
        else {
            return None;
        };
        let interfaces = vec![site.ty.result.class_name()?];
        let target = self.pool.method(*target).ok()?;
        let mut lambda = Lambda { site, interfaces, implemented: vec![erased], instantiated, kind: *kind, target };
        if let [Loadable::Constant(Constant::Int(flags)), rest @ ..] = more {
            lambda.add_extras(*flags, rest)?;
        }
        let count = instantiated.parameters.len();
        let gives_result = *kind == CONSTRUCTOR || lambda.target.result != Type::VOID;
        let fits = |ty: &&self::MethodType| ty.parameters.len() == count && (gives_result || ty.result == Type::VOID);
        let takes_all = lambda.target_parameters().count() == site.ty.parameters.len() + count;
        (takes_all && lambda.implemented.iter().all(fits)).then_some(lambda)
    }
}

impl<'a> Lambda<'a> {
    fn add_extras(&mut self, flags: i32, mut rest: &'a [Loadable]) -> Option<()> {
        let mut list = |flag| match rest {
            _ if flags & flag == 0 => Some(&[][..]),
            [Loadable::Constant(Constant::Int(count)), items @ ..] => {
                rest = items;
                rest.split_off(..usize::try_from(*count).ok()?)
            }
            _ => None,
        };
        for marker in list(MARKERS)? {
            let Loadable::Constant(Constant::Class(marker)) = marker else { return None };
            self.interfaces.push(marker.class_name()?);
        }
        for bridge in list(BRIDGES)? {
            let Loadable::MethodType(bridge) = bridge else { return None };
            if !std::ptr::eq(self.implemented[0], &**bridge) {
                self.implemented.push(bridge);
            }
        }
        if flags & SERIALIZABLE != 0 && !self.interfaces.contains(&names::serializable()) {
            self.interfaces.push(names::serializable());
        }
        Some(())
    }

    /// With the receiver, if the target has one.
    fn target_parameters(&self) -> impl Iterator<Item = Type> {
        let receiver = matches!(self.kind, VIRTUAL | SPECIAL | INTERFACE).then_some(self.target.owner);
        receiver.into_iter().chain(self.target.parameters.iter().copied())
    }

    fn class(&self, name: Symbol) -> Class {
        let flags = FieldFlags::PRIVATE | FieldFlags::FINAL | FieldFlags::SYNTHETIC;
        let captures = self.site.ty.parameters.iter().zip(1..);
        let fields: Vec<_> =
            captures.map(|(&ty, number)| Field::new(Symbol::new(&format!("arg${number}")), flags, ty)).collect();
        let captured: Vec<_> =
            fields.iter().map(|field| FieldRef { class: name, name: field.name, ty: Some(field.ty) }).collect();
        let forwarders = self.implemented.iter().map(|ty| self.forwarder(ty, &captured));
        Class {
            flags: ClassFlags::FINAL | ClassFlags::SYNTHETIC | ClassFlags::HIDDEN | ClassFlags::JVM_LINKAGE,
            interfaces: self.interfaces.clone(),
            methods: [self.constructor(&captured)].into_iter().chain(forwarders).collect(),
            fields,
            ..Class::new(name, Some(names::object()))
        }
    }

    fn constructor(&self, captured: &[FieldRef]) -> Method {
        let mut out = Emitter::new(captured.len() as u32 + 1);
        for (&field, register) in captured.iter().zip((1..).map(Register)) {
            out.emit([I::Load(Register(0)), I::Load(register), I::Putfield(field)]);
        }
        out.emit([I::Push(Constant::Unit), I::Return]);
        let parameters = self.site.ty.parameters.to_vec();
        let code = out.finish(2, captured.len() + 1);
        let flags = MethodFlags::PACKAGE | MethodFlags::SYNTHETIC;
        Method::new(selector("<init>", &parameters), flags, parameters, Type::VOID, Some(code))
    }

    fn forwarder(&self, ty: &MethodType, captured: &[FieldRef]) -> Method {
        let mut out = Emitter::new(ty.parameters.len() as u32 + 1);
        if self.kind == CONSTRUCTOR {
            out.emit([I::New(self.target.owner.class_name().unwrap_or_else(names::object)), I::Dup]);
        }
        captured.iter().for_each(|&field| out.emit([I::Load(Register(0)), I::Getfield(field)]));
        let passed = ty.parameters.iter().zip(&self.instantiated.parameters);
        for (((&erased, &actual), wanted), register) in
            passed.zip(self.target_parameters().skip(captured.len())).zip(1..)
        {
            out.emit([I::Load(Register(register))]);
            adapt(erased, actual, &mut out);
            // The instantiated type lies below the target's parameter, so between references nothing is left to do.
            if !(actual.is_reference() && wanted.is_reference()) {
                adapt(actual, wanted, &mut out);
            }
        }
        let target = self.target.clone();
        match self.kind {
            STATIC => out.emit([I::InvokeStatic(target)]),
            SPECIAL => out.emit([I::InvokeSpecial(target)]),
            CONSTRUCTOR => out.emit([I::InvokeSpecial(target), I::Pop]),
            _ => out.emit([I::InvokeVirtual(target)]),
        }
        adapt(if self.kind == CONSTRUCTOR { self.target.owner } else { self.target.result }, ty.result, &mut out);
        out.emit([I::Return]);
        let code = out.finish(self.target_parameters().count() as u32 + 2, ty.parameters.len() + 1);
        let name = selector(self.site.name.as_str(), &ty.parameters);
        Method::new(name, MethodFlags::PUBLIC | MethodFlags::SYNTHETIC, ty.parameters.to_vec(), ty.result, Some(code))
    }
}
