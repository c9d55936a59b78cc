//! Compilation units: the package, the imports, and the classes or the members of a compact source file (JLS 7.3).

use super::{Parsed, Parser};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{Class, ClassKind, Flags, Import, Member, Modifiers, Name, Unit};
use crate::compiler::syntax::{implicit_class_name, lexer};

const CLASS_EXPECTED: &str = "class, interface, enum, or record expected";

impl<'a> Parser<'a, '_> {
    pub(super) fn unit(&mut self) -> Unit<'a> {
        let package = self.recovering(Self::package).unwrap_or_default();
        let mut imports = Vec::new();
        let mut members = Vec::new();
        while !self.at_end() {
            if self.eat(";") {
                continue;
            }
            if self.peek() == "import" && members.is_empty() {
                imports.extend(self.recovering(Self::import));
            } else {
                self.recovering(|p| p.top_level_declaration(&mut members));
            }
        }

        let mut classes = Vec::new();
        if let Some(span) = first_field_or_method(&members) {
            if let Some(name) = package.first() {
                self.reporter.error(name.span, "compact source file should not have package declaration");
            }
            let path = self.alloc_slice(&["java", "base"].map(|text| Name { text, span }));
            imports.push(Import { path, is_static: false, on_demand: false, is_module: true });
            classes.push(self.implicit_class(&members));
        } else {
            for member in members {
                if let Member::Class(class) = member {
                    classes.push(class);
                }
            }
        }
        Unit { package, imports: self.alloc_slice(&imports), classes: self.alloc_slice(&classes) }
    }

    fn package(&mut self) -> Parsed<&'a [Name<'a>]> {
        let annotations = self.annotations()?;
        if !self.eat("package") {
            // The annotations belong to the first class.
            self.index = 0;
            return Ok(&[]);
        }
        if let Some(first) = annotations.first()
            && implicit_class_name(self.reporter.path(first.span)) != "package-info"
        {
            self.report(first.span, "package annotations should be in file package-info.java", None);
        }
        let name = self.qualified_name()?;
        self.semicolon()?;
        Ok(name)
    }

    fn import(&mut self) -> Parsed<Import<'a>> {
        self.advance();
        let is_module = self.at_word("module") && self.identifier_at(self.index + 1).is_some();
        if is_module {
            self.advance();
        }
        let is_static = self.eat("static");
        let path = self.qualified_name()?;
        let on_demand = !is_module && self.eat(".") && self.eat("*");
        if path.len() == 1 && !on_demand && !is_module {
            return self.missing("'.'");
        }
        self.semicolon()?;
        Ok(Import { path, is_static, on_demand, is_module })
    }

    fn top_level_declaration(&mut self, members: &mut Vec<Member<'a>>) -> Parsed<()> {
        let modifiers = self.modifiers()?;
        if self.at_module_declaration() {
            return self.fail_with("jtvm does not support module declarations", "leave module-info.java out");
        }
        if self.class_kind().is_some() || matches!(self.peek(), "void" | "<") || self.at_declaration() {
            return self.member_with(modifiers, ClassKind::Class, "", members);
        }
        // Members between a class and a spare brace are more likely the rest of that class than a compact file.
        if self.peek() == "}"
            && matches!(members.first(), Some(Member::Class(_)))
            && let Some(stray) = first_field_or_method(members)
        {
            self.reporter.error(stray, CLASS_EXPECTED).hint("there may be a `}` too many before this");
        }
        self.fail_with(CLASS_EXPECTED, "a statement belongs inside a method; there may be a `}` too many before this")
    }

    fn at_module_declaration(&self) -> bool {
        let keyword = self.index + usize::from(self.at_word("open"));
        self.identifier_at(keyword) == Some("module") && matches!(self.fixed_at(keyword + 2), "." | "{")
    }

    /// JLS 8.1.8.
    fn implicit_class(&self, members: &[Member<'a>]) -> &'a Class<'a> {
        let span = members[0].span();
        let text = self.arena.alloc_str(implicit_class_name(self.reporter.path(span)));
        if !lexer::is_identifier(text) {
            self.reporter
                .error(span, format!("bad file name: {text}"))
                .hint("the class of a compact source file is named after the file, so that must be an identifier");
        }
        let body = Class::without_header(Name { text, span }, self.alloc_slice(members));
        let modifiers = Modifiers { flags: Flags::FINAL, annotations: &[] };
        self.alloc(Class { modifiers, is_implicit: true, ..body })
    }
}

/// One outside any class makes the file a compact one.
fn first_field_or_method(members: &[Member]) -> Option<Span> {
    members.iter().find(|member| !matches!(member, Member::Class(_))).map(|member| member.span())
}
