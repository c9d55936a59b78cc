//! Which packages a module of the JDK exports (JVMS 4.7.25).

use crate::bytes::Decoded;
use crate::classfile::{ClassFile, ConstantId, PoolEntry};

/// Whether the module that this `module-info.class` describes keeps the package from the class path.
pub fn hides(descriptor: Vec<u8>, package: &[u8]) -> Decoded<bool> {
    const REQUIRES_BYTES: usize = 6;
    let file = ClassFile::parse(descriptor.into())?;
    let Some(mut at) = file.find(file.attributes(), b"Module") else { return Ok(false) };
    // The module's name, flags and version.
    at.bytes(6)?;
    let requires = at.be_u16()?;
    at.bytes(usize::from(requires) * REQUIRES_BYTES)?;
    for _ in 0..at.be_u16()? {
        let exported = at.constant_id()?;
        let _flags = at.be_u16()?;
        let only_to = at.table(|at| at.constant_id())?;
        if package_name(&file, exported) == Some(package) {
            return Ok(!only_to.is_empty());
        }
    }
    Ok(true)
}

fn package_name(file: &ClassFile, id: ConstantId) -> Option<&[u8]> {
    let PoolEntry::ModuleOrPackage(name) = file.constant(id) else { return None };
    file.utf8(name)
}
