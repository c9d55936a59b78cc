//! A container as a section of an executable or object file: found in ELF, Mach-O and PE, and added to ELF.

use std::path::PathBuf;
use std::{env, fs};

use goblin::container::Ctx;
use goblin::elf::section_header::{SHT_PROGBITS, SectionHeader};
use goblin::elf::{Elf, Header};
use goblin::mach::{Mach, MachO, SingleArch};
use goblin::pe::header::CoffHeader;
use scroll::Pwrite;

use crate::container;
use crate::mapping::FileBytes;

const SECTION: &[u8] = b".jtvm";
const MACH_O_SECTION: &[u8] = b"__jtvm";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Elf,
    MachO,
    Pe,
    Coff,
}

struct Section<'b> {
    is_ours: bool,
    /// Empty if the section lies outside the file.
    contents: &'b [u8],
}

fn format(bytes: &[u8]) -> Option<Format> {
    Some(match bytes {
        [0x7f, b'E', b'L', b'F', ..] => Format::Elf,
        [0xce | 0xcf, 0xfa, 0xed, 0xfe, ..] | [0xfe, 0xed, 0xfa, 0xce | 0xcf, ..] => Format::MachO,
        // A universal binary has a class file's magic number, and a count of architectures for its version.
        [0xca, 0xfe, 0xba, 0xbe, 0, 0, 0, 1..20, ..] => Format::MachO,
        [b'M', b'Z', ..] if bytes.iter().take(64).any(|&byte| byte == 0) => Format::Pe,
        // An object file for Windows starts with its machine, x86, ARM64 or none, and its number of sections.
        [0x64, 0x86 | 0xaa, _, 0, ..] | [0x4c, 0x01, _, 0, ..] | [0, 0, 1..=255, 0, ..] => Format::Coff,
        _ => return None,
    })
}

pub fn is_executable(bytes: &[u8]) -> bool {
    format(bytes).is_some()
}

/// The section of jtvm's name, or else any that starts with a container, without the padding after it.
pub fn container_in(bytes: &[u8]) -> Result<&[u8], String> {
    let sections = sections(bytes).map_err(|error| format!("the executable is malformed: {error}"))?;
    let named = sections.iter().find(|section| section.is_ours);
    let found = named.or_else(|| sections.iter().find(|section| section.contents.starts_with(container::MAGIC)));
    let missing = "this executable or object file has no section with a container; `jtvm bundle` makes one";
    found.map(|section| container::without_padding(section.contents)).ok_or_else(|| missing.into())
}

/// The path of this executable, if it is a bundle.
pub fn bundled_container() -> Option<PathBuf> {
    let path = env::current_exe().ok()?;
    let is_bundle = sections(&FileBytes::open(&path).ok()?).ok()?.iter().any(|section| section.is_ours);
    is_bundle.then_some(path)
}

fn part(bytes: &[u8], offset: u64, length: u64) -> &[u8] {
    bytes.get(offset as usize..).and_then(|rest| rest.get(..length as usize)).unwrap_or_default()
}

fn is_named(field: &[u8], name: &[u8]) -> bool {
    field.split(|&byte| byte == 0).next() == Some(name)
}

fn sections(bytes: &[u8]) -> goblin::error::Result<Vec<Section<'_>>> {
    match format(bytes) {
        None => Ok(Vec::new()),
        Some(Format::Elf) => {
            let elf = ElfSections::parse(bytes)?;
            let name = |header: &SectionHeader| elf.names.get(header.sh_name..).unwrap_or_default();
            let section = |header: &SectionHeader| Section {
                is_ours: is_named(name(header), SECTION),
                contents: part(bytes, header.sh_offset, header.sh_size),
            };
            Ok(elf.headers.iter().map(section).collect())
        }
        Some(Format::MachO) => match Mach::parse(bytes)? {
            Mach::Binary(binary) => mach_o_sections(&binary),
            Mach::Fat(all) => match all.get(0)? {
                SingleArch::MachO(binary) => mach_o_sections(&binary),
                SingleArch::Archive(_) => Ok(Vec::new()),
            },
        },
        Some(format) => {
            const SIGNATURE_BYTES: usize = 4;
            let image_header =
                || goblin::pe::header::DosHeader::parse(bytes).map(|dos| dos.pe_pointer as usize + SIGNATURE_BYTES);
            let mut offset = if format == Format::Pe { image_header()? } else { 0 };
            let header = CoffHeader::parse(bytes, &mut offset)?;
            offset += usize::from(header.size_of_optional_header);
            let sections = header.sections(bytes, &mut offset)?.into_iter().map(|section| Section {
                is_ours: is_named(&section.name, SECTION),
                contents: part(bytes, section.pointer_to_raw_data.into(), section.size_of_raw_data.into()),
            });
            Ok(sections.collect())
        }
    }
}

fn mach_o_sections<'b>(binary: &MachO<'b>) -> goblin::error::Result<Vec<Section<'b>>> {
    let all = binary.segments.sections().flatten();
    all.map(|found| {
        found.map(|(header, contents)| Section { is_ours: is_named(&header.sectname, MACH_O_SECTION), contents })
    })
    .collect()
}

/// Only the section table, which is all that every start of jtvm can afford to read.
struct ElfSections<'b> {
    header: Header,
    context: Ctx,
    headers: Vec<SectionHeader>,
    names: &'b [u8],
}

impl<'b> ElfSections<'b> {
    fn parse(bytes: &'b [u8]) -> goblin::error::Result<Self> {
        let header = Elf::parse_header(bytes)?;
        let context = Ctx::new(header.container()?, header.endianness()?);
        let headers = SectionHeader::parse(bytes, header.e_shoff as usize, header.e_shnum.into(), context)?;
        let names =
            headers.get(usize::from(header.e_shstrndx)).map(|names| part(bytes, names.sh_offset, names.sh_size));
        Ok(Self { header, context, names: names.unwrap_or_default(), headers })
    }
}

/// A copy of this executable with the container as a further section.
pub fn with_container(container: &[u8]) -> Result<Vec<u8>, String> {
    let own =
        env::current_exe().and_then(fs::read).map_err(|error| format!("cannot read jtvm's own executable: {error}"))?;
    if format(&own) != Some(Format::Elf) {
        return Err(
            "`bundle` writes only ELF executables; on this system, ship the container and use `jtvm run`".into()
        );
    }
    add_elf_section(&own, container).map_err(|error| format!("cannot add a section to jtvm's own executable: {error}"))
}

/// Appends the contents, and new copies of the section names and the section table. Nothing that is loaded moves.
fn add_elf_section(original: &[u8], contents: &[u8]) -> goblin::error::Result<Vec<u8>> {
    let ElfSections { mut header, context, mut headers, names } = ElfSections::parse(original)?;
    let mut file = original.to_vec();
    let mut append = |bytes: &[u8]| {
        file.resize(file.len().next_multiple_of(8), 0);
        file.extend(bytes);
        ((file.len() - bytes.len()) as u64, bytes.len() as u64)
    };
    let (sh_offset, sh_size) = append(contents);
    let no_table = || goblin::error::Error::Malformed("it has no section table".into());
    let table_of_names = headers.get_mut(usize::from(header.e_shstrndx)).ok_or_else(no_table)?;
    (table_of_names.sh_offset, table_of_names.sh_size) = append(&[names, SECTION, b"\0"].concat());
    let (sh_name, sh_type) = (names.len(), SHT_PROGBITS);
    headers.push(SectionHeader { sh_name, sh_type, sh_offset, sh_size, sh_addralign: 1, ..SectionHeader::default() });

    header.e_shnum += 1;
    (header.e_shoff, _) = append(&vec![0; headers.len() * SectionHeader::size(context)]);
    let offset = &mut (header.e_shoff as usize);
    for section in headers {
        file.gwrite_with(section, offset, context)?;
    }
    file.pwrite_with(header, 0, context.le)?;
    Ok(file)
}
