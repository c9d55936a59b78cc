//! Class files and jars made byte by byte, for what no compiler at hand emits.

use libdeflater::{CompressionLvl, Compressor};

pub const STATIC: u16 = 0x9;

pub struct ClassBuilder {
    pub version: u16,
    /// The source line of the methods that are added.
    pub line: Option<u16>,
    pool: Vec<u8>,
    attributes: Vec<Vec<u8>>,
    constants: u16,
    this_and_super: [u16; 2],
    methods: Vec<Vec<u8>>,
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

impl ClassBuilder {
    pub fn new(name: &str, superclass: &str) -> Self {
        let mut class = Self {
            version: 49,
            line: None,
            attributes: Vec::new(),
            pool: Vec::new(),
            constants: 0,
            this_and_super: [0; 2],
            methods: Vec::new(),
        };
        class.this_and_super = [class.class(name), class.class(superclass)];
        class
    }

    pub fn plain(name: &str) -> Self {
        Self::new(name, "java/lang/Object")
    }

    fn constant(&mut self, tag: u8, contents: &[u8]) -> u16 {
        self.pool.extend([&[tag], contents].concat());
        self.constants += 1;
        self.constants
    }

    fn text(&mut self, text: &str) -> u16 {
        self.constant(1, &[&words(&[text.len() as u16]), text.as_bytes()].concat())
    }

    fn class(&mut self, name: &str) -> u16 {
        let name = self.text(name);
        self.constant(7, &words(&[name]))
    }

    /// The three bytes of an `invokestatic`.
    pub fn call(&mut self, class: &str, name: &str, descriptor: &str) -> [u8; 3] {
        let signature = words(&[self.text(name), self.text(descriptor)]);
        let parts = words(&[self.class(class), self.constant(12, &signature)]);
        let [high, low] = self.constant(10, &parts).to_be_bytes();
        [0xb8, high, low]
    }

    /// Each handler is a catch-all: its start, its end and its target.
    pub fn method(mut self, flags: u16, name: &str, descriptor: &str, code: &[&[u8]], handlers: &[[u16; 3]]) -> Self {
        let code = code.concat();
        let table: Vec<_> = handlers.iter().flat_map(|&[from, to, target]| words(&[from, to, target, 0])).collect();
        let lines = match self.line {
            Some(line) => words(&[1, self.text("LineNumberTable"), 0, 6, 1, 0, line]),
            None => words(&[0]),
        };
        let body = [words(&[8, 8, 0, code.len() as u16]), code, words(&[handlers.len() as u16]), table, lines].concat();
        let header = words(&[flags, self.text(name), self.text(descriptor), 1, self.text("Code")]);
        self.methods.push([&header[..], &(body.len() as u32).to_be_bytes(), &body].concat());
        self
    }

    /// With `static int value()`, which `--entry` can start at.
    pub fn value(self, code: &[&[u8]]) -> Self {
        self.method(STATIC, "value", "()I", code, &[])
    }

    pub fn attribute(mut self, name: &str, contents: &[u8]) -> Self {
        let header = words(&[self.text(name), 0, contents.len() as u16]);
        self.attributes.push([&header, contents].concat());
        self
    }

    pub fn build(&self) -> Vec<u8> {
        let [this, superclass] = self.this_and_super;
        let declarations = words(&[0x21, this, superclass, 0, 0, self.methods.len() as u16]);
        let attributes = [words(&[self.attributes.len() as u16]), self.attributes.concat()].concat();
        let header = words(&[0xcafe, 0xbabe, 0, self.version, self.constants + 1]);
        [header, self.pool.clone(), declarations, self.methods.concat(), attributes].concat()
    }
}

pub fn jar(entries: &[(&str, &[u8])]) -> Vec<u8> {
    jar_stating(entries, None)
}

/// A zip archive whose entries claim to inflate to `stated_size`, if that is given.
pub fn jar_stating(entries: &[(&str, &[u8])], stated_size: Option<u32>) -> Vec<u8> {
    let little = |values: &[u32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let mut compressor = Compressor::new(CompressionLvl::fastest());
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for &(name, contents) in entries {
        let mut deflated = vec![0; compressor.deflate_compress_bound(contents.len())];
        let length = compressor.deflate_compress(contents, &mut deflated).unwrap();
        let size = stated_size.unwrap_or(contents.len() as u32);
        let common = little(&[8 << 16, 0, crc32fast::hash(contents), length as u32, size, name.len() as u32]);
        let offset = little(&[file.len() as u32]);
        directory.extend([&b"PK\x01\x02\x14\0\x14\0"[..], &common, &[0; 10], &offset, name.as_bytes()].concat());
        file.extend([&b"PK\x03\x04\x14\0"[..], &common, name.as_bytes(), &deflated[..length]].concat());
    }
    let end = little(&[0x0605_4b50, 0, entries.len() as u32 * 0x1_0001, directory.len() as u32, file.len() as u32]);
    [file, directory, end, vec![0; 2]].concat()
}
