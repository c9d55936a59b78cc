use super::{assemble, disassemble};
use crate::diagnostic::{Diagnostic, Kind, SourceFile};
use crate::program::{Class, Instruction, Part, Pc, Program, Symbol, names};

fn try_assemble(text: &str) -> Result<Part, Vec<Diagnostic>> {
    let library = [names::object(), names::string(), names::thread()].map(|name| Class::new(name, None));
    assemble(&[SourceFile { path: "dir/t.jta".into(), text: text.into() }], &Program::new(library.into(), Vec::new()))
}

fn errors(text: &str) -> Vec<(u32, String)> {
    try_assemble(text).unwrap_err().into_iter().map(|error| (error.place.line.unwrap(), error.message)).collect()
}

#[test]
fn disassembly_assembles_to_the_same_classes() {
    let part = try_assemble(include_str!("../../fixtures/format-1/everything.jta")).unwrap();
    let mut program = Program::new(part.classes.clone(), Vec::new());
    program.entry = part.entry;
    assert_eq!(try_assemble(&disassemble(&program)).unwrap(), part);
}

#[test]
fn a_declared_class_hides_the_one_of_java_lang() {
    let part = try_assemble("class A extends Thread {\nfield s String\n}\nclass String extends Missing {}").unwrap();
    assert_eq!(part.classes[0].superclass, Some(names::thread()));
    assert_eq!(part.classes[0].fields[0].ty.to_string(), "String");
    assert_eq!(part.classes[1].superclass, Some(Symbol::new("Missing")));
}

#[test]
fn jumps_are_resolved_and_lines_recorded() {
    let part =
        try_assemble("class A {\nmethod m(int) int stack 1 locals 0 {\nGoto end\n\nGoto -2\nend:\n}\n}").unwrap();
    let class = &part.classes[0];
    let method = &class.methods[0];
    let code = method.code.as_deref().unwrap();
    assert_eq!((class.source_file.unwrap().as_str(), method.name.as_str()), ("t.jta", "m"));
    assert_eq!(code.instructions, [Instruction::Goto(Pc(2)), Instruction::Goto(Pc(u32::MAX))]);
    assert_eq!(code.lines.0, [(Pc(0), 3), (Pc(1), 5)]);
}

#[test]
fn each_faulty_line_is_reported_once() {
    let found = errors("class A {\nmethod m( int stack 1 locals 0 {\nGoto nowhere\nJump\na:\na:\nPop 1\n}");
    let expected = [
        (1, "this class has no closing `}`"),
        (2, "expected `)`, found `stack`"),
        (3, "this method has no label `nowhere`"),
        (4, "unknown instruction `Jump`"),
        (6, "the label `a` is defined twice"),
        (7, "expected the end of the line, found `1`"),
    ];
    assert_eq!(found, expected.map(|(line, message)| (line, message.to_owned())));
}

#[test]
fn limits_are_refused() {
    let sizes = "class A {\nmethod m() int stack 70000 locals 0 {\n}\n}".to_owned();
    let dimensions = format!("class A {{\nfield f int{}\n}}", "[]".repeat(256));
    let nesting = format!("@A({}", "{".repeat(100_000));
    for text in [sizes, dimensions, nesting] {
        assert_eq!(try_assemble(&text).unwrap_err()[0].kind, Kind::Limit);
    }
}
