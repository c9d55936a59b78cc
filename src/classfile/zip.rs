//! The directory and the entries of a zip archive, with or without a prefix such as a jmod's header.

use std::sync::Arc;

use libdeflater::Decompressor;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipLocator};

use crate::bytes::{Decoded, Malformed};
use crate::file::InputFile;

/// An archive ends in a record of 22 bytes and a comment of up to 64 KiB.
const END_BYTES: u64 = 22 + u16::MAX as u64;
/// A directory entry has three parts of up to 64 KiB each.
const DIRECTORY_BUFFER: usize = 256 << 10;
/// How many false end records a comment may hold.
const FALSE_ENDS: usize = 16;

pub struct Zip {
    archive: ZipArchive<Arc<InputFile>>,
}

#[derive(Clone)]
pub struct ZipEntry {
    pub name: Box<str>,
    /// As the directory states it; an entry that inflates to anything else is refused.
    pub size: usize,
    place: ZipArchiveEntryWayfinder,
    header: usize,
    is_encrypted: bool,
    method: CompressionMethod,
    checksum: u32,
}

impl Zip {
    /// The archive and its directory. The comment may look like an end record, so each is tried, from the last.
    pub fn open(file: Arc<InputFile>) -> Decoded<(Self, Vec<ZipEntry>)> {
        let locator = ZipLocator::new().max_search_space(END_BYTES);
        let mut buffer = vec![0; DIRECTORY_BUFFER];
        let mut end = file.length() as u64;
        let mut fault = Malformed::at(file.length(), "the archive is truncated: it has no directory at its end");
        for _ in 0..FALSE_ENDS {
            let archive = match locator.locate_in_reader(Arc::clone(&file), &mut buffer, end) {
                Ok(archive) => archive,
                Err((_, error)) => {
                    let Some(false_end) = error.eocd_offset() else { break };
                    end = false_end;
                    continue;
                }
            };
            match directory(&archive, &mut buffer) {
                Ok(entries) => return Ok((Self { archive }, entries)),
                Err(error) => {
                    fault = Malformed::at(
                        archive.directory_offset() as usize,
                        format!("its directory is damaged: {error}"),
                    );
                    end = archive.eocd_offset();
                }
            }
        }
        Err(fault)
    }

    pub fn directory_offset(&self) -> usize {
        self.archive.directory_offset() as usize
    }
}

fn directory(archive: &ZipArchive<Arc<InputFile>>, buffer: &mut [u8]) -> Result<Vec<ZipEntry>, rawzip::Error> {
    let mut entries = Vec::new();
    let mut records = archive.entries(buffer);
    while let Some(record) = records.next_entry()? {
        entries.push(ZipEntry {
            name: String::from_utf8_lossy(record.file_path().as_ref()).into(),
            size: record.uncompressed_size_hint() as usize,
            place: record.wayfinder(),
            header: record.local_header_offset() as usize,
            is_encrypted: record.flags().is_encrypted(),
            method: record.compression_method(),
            checksum: record.crc32(),
        });
    }
    Ok(entries)
}

/// Keeps its buffer from one entry to the next.
#[derive(Default)]
pub struct Inflater {
    decompressor: Decompressor,
    deflated: Vec<u8>,
}

pub struct Inflated {
    pub bytes: Vec<u8>,
    /// `java` does not compare the checksum, so a wrong one is for the caller to judge.
    pub has_right_checksum: bool,
}

impl Inflater {
    pub fn read(&mut self, zip: &Zip, entry: &ZipEntry, limit: usize) -> Decoded<Inflated> {
        let fault = |cause: &str| Malformed::at(entry.header, cause);
        Malformed::unless_within(entry.header, entry.size, limit, "inflated bytes")?;
        if entry.is_encrypted {
            return Err(fault("encrypted entries are not supported"));
        }
        let located = zip.archive.get_entry(entry.place).map_err(|_| fault("expected the header of an entry"))?;
        let (start, end) = located.compressed_data_range();
        let start = start as usize;
        let length = end as usize - start;
        let file = zip.archive.get_ref();

        let bytes = match entry.method {
            CompressionMethod::STORE => file.part(start, length)?,
            CompressionMethod::DEFLATE => {
                file.read_part(start, length, &mut self.deflated)?;
                let mut bytes = vec![0; entry.size];
                let Ok(inflated) = self.decompressor.deflate_decompress(&self.deflated, &mut bytes) else {
                    return Err(fault(&format!(
                        "the entry is corrupted, or inflates past its stated {} bytes",
                        entry.size
                    )));
                };
                bytes.truncate(inflated);
                bytes
            }
            other => return Err(fault(&format!("the compression method {other} is not supported"))),
        };
        if bytes.len() != entry.size {
            return Err(fault("the entry is corrupted: its size is wrong"));
        }
        let has_right_checksum = crc32fast::hash(&bytes) == entry.checksum;
        Ok(Inflated { bytes, has_right_checksum })
    }
}

/// An archive of these names and contents, without compression.
pub fn stored_archive(entries: &[(String, Vec<u8>)]) -> Result<Vec<u8>, rawzip::Error> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in entries {
        let (mut entry, configuration) = archive.new_file(name).start()?;
        let mut writer = configuration.wrap(&mut entry);
        std::io::Write::write_all(&mut writer, contents)?;
        let (_, descriptor) = writer.finish()?;
        entry.finish(descriptor)?;
    }
    archive.finish()?;
    Ok(bytes)
}
