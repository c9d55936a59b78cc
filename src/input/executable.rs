//! A container as a section of an executable or object file: found in ELF, Mach-O and PE, and added to ELF.

use std::path::PathBuf;
use std::{env, fs};

use goblin::container::Ctx;
use goblin::elf::section_header::{SHT_PROGBITS, SectionHeader};
use goblin::elf::{Elf, Header};
use goblin::mach::{Mach, SingleArch};
use goblin::pe::header::CoffHeader;
use scroll::{Pread, Pwrite};

use crate::container;
use crate::file::InputFile;

const SECTION: &[u8] = b".jtvm";
const MACH_O_SECTION: &[u8] = b"__jtvm";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Elf,
    MachO,
    Pe,
    Coff,
}

struct Section {
    is_ours: bool,
    /// Where the file says that it lies.
    offset: usize,
    length: usize,
}

impl Section {
    /// Empty if the section lies outside the file.
    fn read(&self, file: &InputFile, at_most: usize) -> Vec<u8> {
        file.part(self.offset, self.length.min(at_most)).unwrap_or_default()
    }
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

/// The section of jtvm's name, or else any that starts with a container.
pub fn container_in(file: &InputFile) -> Result<Vec<u8>, String> {
    let sections = sections(file).map_err(|error| format!("the executable is malformed: {error}"))?;
    let holds_container = |section: &&Section| section.read(file, container::MAGIC.len()) == container::MAGIC;
    let named = sections.iter().find(|section| section.is_ours);
    let missing = "this executable or object file has no section with a container; `jtvm bundle` makes one";
    let section = named.or_else(|| sections.iter().find(holds_container)).ok_or(missing)?;
    Ok(section.read(file, usize::MAX))
}

/// The path of this executable, if it is a bundle.
pub fn bundled_container() -> Option<PathBuf> {
    let path = env::current_exe().ok()?;
    let is_bundle = sections(&InputFile::open(&path).ok()?).ok()?.iter().any(|section| section.is_ours);
    is_bundle.then_some(path)
}

fn part(file: &InputFile, offset: usize, length: usize) -> goblin::error::Result<Vec<u8>> {
    file.part(offset, length).map_err(|fault| goblin::error::Error::Malformed(fault.to_string()))
}

fn is_named(field: &[u8], name: &[u8]) -> bool {
    field.split(|&byte| byte == 0).next() == Some(name)
}

fn sections(file: &InputFile) -> goblin::error::Result<Vec<Section>> {
    match format(&file.head().unwrap_or_default()) {
        None => Ok(Vec::new()),
        Some(Format::Elf) => Ok(ElfSections::read(file)?.sections()),
        Some(Format::MachO) => mach_o_sections(&part(file, 0, file.length())?),
        Some(format) => coff_sections(&part(file, 0, file.length())?, format),
    }
}

fn coff_sections(bytes: &[u8], format: Format) -> goblin::error::Result<Vec<Section>> {
    const SIGNATURE_BYTES: usize = 4;
    let mut offset = 0;
    if format == Format::Pe {
        offset = goblin::pe::header::DosHeader::parse(bytes)?.pe_pointer as usize + SIGNATURE_BYTES;
    }
    let header = CoffHeader::parse(bytes, &mut offset)?;
    offset += usize::from(header.size_of_optional_header);
    let sections = header.sections(bytes, &mut offset)?.into_iter().map(|section| Section {
        is_ours: is_named(&section.name, SECTION),
        offset: section.pointer_to_raw_data as usize,
        length: section.size_of_raw_data as usize,
    });
    Ok(sections.collect())
}

/// Of a universal binary, those of its first architecture.
fn mach_o_sections(bytes: &[u8]) -> goblin::error::Result<Vec<Section>> {
    let (binary, start) = match Mach::parse(bytes)? {
        Mach::Binary(binary) => (binary, 0),
        Mach::Fat(all) => match (all.get(0)?, all.iter_arches().next()) {
            (SingleArch::MachO(binary), Some(architecture)) => (binary, architecture?.offset as usize),
            _ => return Ok(Vec::new()),
        },
    };
    let mut sections = Vec::new();
    for section in binary.segments.sections().flatten() {
        let (header, contents) = section?;
        let is_ours = is_named(&header.sectname, MACH_O_SECTION);
        sections.push(Section { is_ours, offset: start + header.offset as usize, length: contents.len() });
    }
    Ok(sections)
}

/// Only the section table, which is all that every start of jtvm can afford to read.
struct ElfSections {
    header: Header,
    context: Ctx,
    headers: Vec<SectionHeader>,
    names: Vec<u8>,
}

impl ElfSections {
    fn read(file: &InputFile) -> goblin::error::Result<Self> {
        let header = Elf::parse_header(&file.head().unwrap_or_default())?;
        let context = Ctx::new(header.container()?, header.endianness()?);
        let header_bytes = SectionHeader::size(context);
        let table = part(file, header.e_shoff as usize, usize::from(header.e_shnum) * header_bytes)?;
        let headers = table.chunks(header_bytes).map(|bytes| bytes.pread_with::<SectionHeader>(0, context));
        let headers = headers.collect::<Result<Vec<_>, _>>()?;
        let names = match headers.get(usize::from(header.e_shstrndx)) {
            Some(names) => file.part(names.sh_offset as usize, names.sh_size as usize).unwrap_or_default(),
            None => Vec::new(),
        };
        Ok(Self { header, context, headers, names })
    }

    fn sections(&self) -> Vec<Section> {
        let section = |header: &SectionHeader| Section {
            is_ours: is_named(self.names.get(header.sh_name..).unwrap_or_default(), SECTION),
            offset: header.sh_offset as usize,
            length: header.sh_size as usize,
        };
        self.headers.iter().map(section).collect()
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
    let ElfSections { mut header, context, mut headers, names } =
        ElfSections::read(&InputFile::InMemory(original.to_vec()))?;
    let mut file = original.to_vec();
    let mut append = |bytes: &[u8]| {
        file.resize(file.len().next_multiple_of(8), 0);
        file.extend(bytes);
        ((file.len() - bytes.len()) as u64, bytes.len() as u64)
    };
    let (sh_offset, sh_size) = append(contents);
    let no_table = || goblin::error::Error::Malformed("it has no section table".into());
    let table_of_names = headers.get_mut(usize::from(header.e_shstrndx)).ok_or_else(no_table)?;
    (table_of_names.sh_offset, table_of_names.sh_size) = append(&[&names, SECTION, b"\0"].concat());
    let sh_name = names.len();
    let sh_type = SHT_PROGBITS;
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
