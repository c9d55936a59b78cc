//! `invokedynamic`: the bootstrap methods that compilers of Java use are expanded, and any other is left opaque.

use super::class::Translation;
use super::emit::{Emitter, opaque};
use super::pool::{Index, Loadable};
use super::{concat, records};
use crate::bytes::Decoded;
use crate::program::source_name;

impl Translation<'_> {
    /// The bootstrap method's class and name, as in `java.lang.Example.make`, and its arguments.
    pub fn bootstrap(&mut self, number: u16, user: Index) -> Decoded<(String, Vec<Loadable>)> {
        let missing = || user.fault(format!("there is no bootstrap method {number}"));
        let bootstrap = self.bootstraps.get(usize::from(number)).ok_or_else(missing)?;
        let Loadable::MethodHandle(_, method) = self.pool.loadable(bootstrap.method)? else { return Err(missing()) };
        let method = self.pool.method(method)?;
        let arguments = bootstrap.arguments.iter().map(|&index| self.pool.loadable(index)).collect::<Decoded<_>>()?;
        Ok((format!("{}.{}", method.owner, source_name(method.name)), arguments))
    }

    /// Each expansion emits nothing, and gives `None`, if the call site is not of the shape that it knows.
    pub fn call_site(&mut self, index: Index, out: &mut Emitter) -> Decoded<()> {
        let site = &self.pool.call_site(index)?;
        let start = out.pc();
        let (bootstrap, arguments) = self.bootstrap(site.bootstrap, site.index)?;
        let expanded = match bootstrap.strip_prefix("java.lang.").unwrap_or_default() {
            "invoke.LambdaMetafactory.metafactory" | "invoke.LambdaMetafactory.altMetafactory" => {
                self.lambda(site, &arguments, out)?
            }
            "invoke.StringConcatFactory.makeConcat" => concat::without_recipe(site, out),
            "invoke.StringConcatFactory.makeConcatWithConstants" => concat::with_recipe(site, &arguments, out),
            "runtime.ObjectMethods.bootstrap" => records::object_method(self, site, &arguments, out),
            "runtime.SwitchBootstraps.typeSwitch" => self.type_switch(site, &arguments, false, out),
            "runtime.SwitchBootstraps.enumSwitch" => self.type_switch(site, &arguments, true, out),
            _ => None,
        };
        if expanded.is_none() {
            let call = opaque(&format!("a call site of {bootstrap}"), &site.ty.parameters, site.ty.result);
            out.call(call, site.ty.result);
        }
        self.spend(arguments.len() + out.pc().index() - start.index(), index.offset())
    }
}
