//! The sources of a `@ParameterizedTest`, each as the words that `jtvm/test/Source.java` reads.

use super::annotations::{Elements, Present};
use super::csv::Dialect;
use super::plan::Words;
use super::{Skip, members};
use crate::engine::linker::descriptor;
use crate::program::{Annotation, AnnotationValue, Class, Constant, MethodHandle, Program, Type, names, source_name};

const PROVIDERS: &str = "org.junit.jupiter.params.provider.";

/// The elements of `@ValueSource`, with the descriptors of the primitive ones.
const VALUE_ELEMENTS: [(&str, &str); 10] = [
    ("shorts", "S"),
    ("bytes", "B"),
    ("ints", "I"),
    ("longs", "J"),
    ("floats", "F"),
    ("doubles", "D"),
    ("chars", "C"),
    ("booleans", "Z"),
    ("strings", ""),
    ("classes", ""),
];

/// An argument that is written in an annotation.
enum Literal<'a> {
    Null,
    Text(String),
    /// With the descriptor of its type, if that is primitive.
    Constant(&'a Constant, &'a str),
    Empty(Type),
}

pub fn of(program: &Program, class: &Class, method: MethodHandle, present: &Present) -> Result<Vec<Words>, Skip> {
    let mut reader = Reader { program, class, method, sources: Vec::new() };
    for annotation in present.iter() {
        if let Some(name) = annotation.class.as_str().strip_prefix(PROVIDERS) {
            reader.add(name, annotation)?;
        }
    }
    Ok(reader.sources)
}

struct Reader<'p> {
    program: &'p Program,
    class: &'p Class,
    method: MethodHandle<'p>,
    sources: Vec<Words>,
}

impl<'p> Reader<'p> {
    fn add(&mut self, name: &str, annotation: &Annotation) -> Result<(), Skip> {
        match name {
            "ValueSource" => self.add_values(annotation),
            "NullSource" => self.add_row(&[Literal::Null]),
            "EmptySource" => self.add_row(&[Literal::Empty(self.first_parameter()?)]),
            "CsvSource" => self.add_csv(annotation)?,
            "CsvFileSource" => self.add_csv_files(annotation)?,
            "EnumSource" => self.add_enum(annotation)?,
            "MethodSource" => self.add_factories(annotation)?,
            "ArgumentsSource" => self.add_provider(annotation)?,
            // What these stand for is present too.
            "NullAndEmptySource" => {}
            container if container.ends_with("Sources") => {}
            _ => return Err(Skip::unsupported(format_args!("@{name}"))),
        }
        Ok(())
    }

    fn begin(&mut self, kind: &str) -> &mut Words {
        self.sources.push_mut(Words::default()).word(kind)
    }

    fn first_parameter(&self) -> Result<Type, Skip> {
        self.method.parameters.first().copied().ok_or_else(|| Skip("the test has no parameter for its source".into()))
    }

    fn add_row(&mut self, literals: &[Literal]) {
        let words = self.begin("row").word(literals.len());
        for literal in literals {
            match literal {
                Literal::Null => words.word("null"),
                Literal::Text(text) => words.word("string").word(text),
                Literal::Empty(ty) => words.word("empty").word(descriptor(*ty)),
                Literal::Constant(constant, letter) => write_constant(words, constant, letter),
            };
        }
    }

    fn add_values(&mut self, annotation: &Annotation) {
        for (element, letter) in VALUE_ELEMENTS {
            for value in annotation.values(element) {
                if let AnnotationValue::Constant(constant) = value {
                    self.add_row(&[Literal::Constant(constant, letter)]);
                }
            }
        }
    }

    fn add_csv(&mut self, annotation: &Annotation) -> Result<(), Skip> {
        let dialect = dialect(annotation, '\'');
        let mut records = Vec::new();
        for line in annotation.strings("value") {
            records.push(dialect.record(&line).map_err(Skip)?);
        }
        if let Some(block) = annotation.string("textBlock") {
            records.extend(dialect.records(&block).map_err(Skip)?);
        }
        self.add_records(annotation, records);
        Ok(())
    }

    fn add_csv_files(&mut self, annotation: &Annotation) -> Result<(), Skip> {
        if !annotation.strings("files").is_empty() {
            return Err(Skip::unsupported("@CsvFileSource with files, and not resources,"));
        }
        if annotation.string("encoding").is_some_and(|encoding| !encoding.eq_ignore_ascii_case("UTF-8")) {
            return Err(Skip::unsupported("@CsvFileSource in another encoding than UTF-8"));
        }
        let skipped_lines = annotation.number("numLinesToSkip").unwrap_or(0).max(0) as usize;
        for name in annotation.strings("resources") {
            let folder = self.class.package().replace('.', "/");
            let path = if name.starts_with('/') { name.clone() } else { format!("{folder}/{name}") };
            let path = path.trim_start_matches('/');
            let bytes = self.program.sources().iter().find_map(|source| source.resource(path).ok()?);
            let bytes = bytes.ok_or_else(|| Skip(format!("its resource {name} is not on the class path")))?;
            let text: String = String::from_utf8_lossy(&bytes).split_inclusive('\n').skip(skipped_lines).collect();
            let records = dialect(annotation, '"').records(&text).map_err(|cause| Skip(format!("{name}: {cause}")))?;
            self.add_records(annotation, records);
        }
        Ok(())
    }

    fn add_records(&mut self, annotation: &Annotation, records: Vec<Vec<Option<String>>>) {
        let headers = usize::from(annotation.boolean("useHeadersInDisplayName") == Some(true));
        for record in records.into_iter().skip(headers) {
            let literals: Vec<_> = record.into_iter().map(|field| field.map_or(Literal::Null, Literal::Text)).collect();
            self.add_row(&literals);
        }
    }

    fn add_enum(&mut self, annotation: &Annotation) -> Result<(), Skip> {
        if annotation.string("from").or(annotation.string("to")).is_some() {
            return Err(Skip::unsupported("@EnumSource with a range"));
        }
        let ty = annotation.classes("value").pop().map_or_else(|| self.first_parameter(), Ok)?;
        let names = annotation.strings("names");
        let words =
            self.begin("enum").word(ty).word(annotation.constant("mode").unwrap_or("INCLUDE")).word(names.len());
        for name in names {
            words.word(name);
        }
        Ok(())
    }

    fn add_factories(&mut self, annotation: &Annotation) -> Result<(), Skip> {
        let mut references = annotation.strings("value");
        if references.is_empty() {
            references.push(String::new());
        }
        for reference in references {
            let missing =
                || Skip(format!("there is no factory method without parameters for @MethodSource({reference:?})"));
            let factory = self.factory(&reference).ok_or_else(missing)?;
            self.begin("factory").call(factory);
        }
        Ok(())
    }

    /// The reference is `name` or `Class#name`, perhaps with `()`. If it is empty, it is the test's own name.
    fn factory(&self, reference: &str) -> Option<MethodHandle<'p>> {
        let reference = reference.trim().trim_end_matches("()");
        let (class, name) = match reference.split_once('#') {
            Some((class, name)) => (self.program.class(class.into())?, name),
            None if reference.is_empty() => (self.class, source_name(self.method.name)),
            None => (self.class, reference),
        };
        let types = self.program.superclasses(class.name).chain(self.program.superinterfaces(class.name));
        types.flat_map(|class| class.methods_named(name.into())).find(|method| method.result != Type::VOID)
    }

    fn add_provider(&mut self, annotation: &Annotation) -> Result<(), Skip> {
        let Some(name) = annotation.classes("value").pop().and_then(Type::class_name) else { return Ok(()) };
        // JUnit's own sources name their providers so, and have been read already.
        if name.as_str().strip_prefix(PROVIDERS) == Some(names::without_package(name.as_str())) {
            return Ok(());
        }
        let consumer = Type::class("org.junit.jupiter.params.support.AnnotationConsumer".into());
        let constructors = self.program.class(name).map(members::constructors).unwrap_or_default();
        let constructor = constructors.into_iter().find(|constructor| constructor.parameters.is_empty());
        match constructor.filter(|_| !self.program.is_subtype(Type::class(name), consumer)) {
            Some(constructor) => self.begin("provider").call(constructor),
            None => return Err(Skip::unsupported(format_args!("the provider {name}"))),
        };
        Ok(())
    }
}

fn write_constant<'w>(words: &'w mut Words, constant: &Constant, letter: &str) -> &'w mut Words {
    let bits = match *constant {
        Constant::Unit | Constant::Null => return words.word("null"),
        Constant::Class(ty) => return words.word("class").word(descriptor(ty)),
        Constant::String(ref units) => {
            return match String::from_utf16(units) {
                Ok(text) => words.word("string").word(text),
                Err(_) => units.iter().fold(words.word("units").word(units.len()), Words::word),
            };
        }
        Constant::Boolean(value) => value.into(),
        Constant::Int(value) => value.into(),
        Constant::Long(value) => value,
        Constant::Float(bits) => bits.into(),
        Constant::Double(bits) => bits.cast_signed(),
    };
    words.word(letter).word(bits)
}

fn dialect(annotation: &Annotation, default_quote: char) -> Dialect {
    let character = |element| char::from_u32(annotation.number(element)? as u32).filter(|&character| character != '\0');
    let delimiter = annotation.string("delimiterString").filter(|delimiter| !delimiter.is_empty());
    Dialect {
        delimiter: delimiter.unwrap_or_else(|| character("delimiter").unwrap_or(',').to_string()),
        quote: character("quoteCharacter").unwrap_or(default_quote),
        empty_value: annotation.string("emptyValue").unwrap_or_default(),
        null_values: annotation.strings("nullValues"),
        trims: annotation.boolean("ignoreLeadingAndTrailingWhitespace").unwrap_or(true),
    }
}
