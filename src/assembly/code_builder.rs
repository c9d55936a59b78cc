//! Parsing a method's body: instructions, labels and tables.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ClassResolver;
use super::error::{Parsed, Position, SyntaxError};
use super::line::{Line, Token};
use super::vocabulary::PLAIN_INSTRUCTIONS;
use crate::limits;
use crate::program::{
    Annotation, BinOp, Code, Handler, Instruction, LocalVariable, OpaqueCall, Pc, PcTable, Register, SwitchTable,
    Symbol,
};

/// A place in the code as it was written. A label may be defined further down.
enum Target {
    Label(Symbol, Position),
    Known(Pc),
}

/// Until [`CodeBuilder::finish`], every `Pc` in an instruction, handler or variable is an index into `targets`.
#[derive(Default)]
pub struct CodeBuilder {
    code: Code,
    targets: Vec<Target>,
    labels: FxHashMap<Symbol, Pc>,
    /// The lines of the assembly file itself.
    own_lines: PcTable,
}

impl CodeBuilder {
    pub fn new(max_stack: u32, locals: u32) -> Self {
        Self { code: Code { max_stack, locals, ..Code::default() }, ..Self::default() }
    }

    fn pc(&self) -> Pc {
        Pc(self.code.instructions.len() as u32)
    }

    /// Takes the annotations if the line declares a variable.
    pub fn parse(
        &mut self,
        line: &mut Line,
        resolver: &ClassResolver,
        annotations: &mut Vec<Annotation>,
    ) -> Parsed<()> {
        self.define_labels(line)?;
        let position = line.position();
        if line.eat_word("catch") {
            position.within(self.code.handlers.len() + 1, limits::HANDLERS, "exception handlers")?;
            self.add_handler(line, resolver)
        } else if line.eat_word("variable") {
            self.add_variable(line, annotations)
        } else if line.eat_word("line") {
            let number = line.number("a line number")?;
            self.code.lines.mark(self.pc(), number);
            Ok(())
        } else if line.is_finished() {
            Ok(())
        } else {
            self.add_instruction(line, resolver)
        }
    }

    fn define_labels(&mut self, line: &mut Line) -> Parsed<()> {
        while line.peek(1) == Some(&Token::Mark(':')) {
            let position = line.position();
            let label = line.word_as("a label", |word| if is_number(word) { None } else { Some(Symbol::new(word)) })?;
            line.expect(':')?;
            if self.labels.insert(label, self.pc()).is_some() {
                return Err(position.error(format!("the label `{label}` is defined twice")));
            }
        }
        Ok(())
    }

    /// `FROM TO CLASS TARGET DEPTH`.
    fn add_handler(&mut self, line: &mut Line, resolver: &ClassResolver) -> Parsed<()> {
        let from = self.place(line)?;
        let to = self.place(line)?;
        let class = if line.eat_word("Any") { None } else { Some(resolver.class(line)?) };
        let target = self.place(line)?;
        let depth = line.number("a stack depth")?;
        self.code.handlers.push(Handler { from, to, class, target, depth });
        Ok(())
    }

    /// `REGISTER NAME FROM TO`.
    fn add_variable(&mut self, line: &mut Line, annotations: &mut Vec<Annotation>) -> Parsed<()> {
        let register = Register(line.number("a register")?);
        let name = line.name("a variable's name")?;
        let from = self.place(line)?;
        let to = self.place(line)?;
        let annotations = std::mem::take(annotations);
        self.code.variables.push(LocalVariable { register, from, to, name, annotations });
        Ok(())
    }

    fn add_instruction(&mut self, line: &mut Line, resolver: &ClassResolver) -> Parsed<()> {
        let pc = self.pc();
        line.position().within(pc.index() + 1, limits::CODE_LENGTH, "instructions in a method")?;
        let instruction = self.instruction(line, resolver)?;
        self.code.instructions.push(instruction);
        self.own_lines.mark(pc, line.number);
        if line.eat('#') {
            let offset = line.number("a bytecode offset")?;
            self.code.offsets.mark(pc, offset);
        }
        Ok(())
    }

    fn instruction(&mut self, line: &mut Line, resolver: &ClassResolver) -> Parsed<Instruction> {
        use Instruction as I;
        let position = line.position();
        let mnemonic = line.word_as("an instruction", |word| Some(word.to_owned()))?;
        Ok(match mnemonic.as_str() {
            "Load" => I::Load(Register(line.number("a register")?)),
            "Store" => I::Store(Register(line.number("a register")?)),
            "Push" => I::Push(resolver.constant(line)?),
            "BinOp" => I::BinOp(line.word_as("an operator such as `Add` or `LessThan`", |word| {
                BinOp::ALL.into_iter().find(|op| format!("{op:?}") == word)
            })?),
            "New" => I::New(resolver.class(line)?),
            "NewArray" => I::NewArray(resolver.ty(line)?),
            "Checkcast" => I::Checkcast(resolver.ty(line)?),
            "Instanceof" => I::Instanceof(resolver.ty(line)?),
            "Convert" => I::Convert(resolver.ty(line)?),
            "Getfield" => I::Getfield(resolver.field_reference(line)?),
            "Putfield" => I::Putfield(resolver.field_reference(line)?),
            "CAS" => I::Cas(resolver.field_reference(line)?),
            "Getstatic" => I::Getstatic(resolver.field_reference(line)?),
            "Putstatic" => I::Putstatic(resolver.field_reference(line)?),
            "Invoke" => I::Invoke { name: line.name("a method")?, arguments: line.number("a number of arguments")? },
            "InvokeStatic" => I::InvokeStatic(Arc::new(resolver.method_reference(line)?)),
            "InvokeSpecial" => I::InvokeSpecial(Arc::new(resolver.method_reference(line)?)),
            "InvokeVirtual" => I::InvokeVirtual(Arc::new(resolver.method_reference(line)?)),
            "InvokeOpaque" => I::InvokeOpaque(Arc::new(OpaqueCall {
                description: line.name("a description")?,
                parameters: ClassResolver::parameters(line, |line| resolver.ty(line))?.into(),
                result: resolver.ty(line)?,
            })),
            "DupUnder" => I::DupUnder { count: line.number("a slot count")?, under: line.number("a slot count")? },
            "Goto" => I::Goto(self.jump(line)?),
            "IfFalse" => I::IfFalse(self.jump(line)?),
            "Switch" => I::Switch(Arc::new(self.switch(line)?)),
            _ => match PLAIN_INSTRUCTIONS.into_iter().find(|(name, _)| *name == mnemonic) {
                Some((_, instruction)) => instruction,
                None => return Err(position.error(format!("unknown instruction `{mnemonic}`"))),
            },
        })
    }

    /// `KEY: TARGET, …, default: TARGET`.
    fn switch(&mut self, line: &mut Line) -> Parsed<SwitchTable> {
        let position = line.position();
        let mut cases = Vec::new();
        while !line.eat_word("default") {
            let key: i32 = line.number("an integer or `default`")?;
            line.expect(':')?;
            cases.push((key, self.jump(line)?));
            line.expect(',')?;
        }
        line.expect(':')?;
        cases.sort_unstable();
        for [(key, _), (next_key, _)] in cases.array_windows() {
            if key == next_key {
                return Err(position.error(format!("this switch has two cases for {key}")));
            }
        }
        let default = self.jump(line)?;
        Ok(SwitchTable { cases: cases.into(), default })
    }

    fn jump(&mut self, line: &mut Line) -> Parsed<Pc> {
        self.target(line, self.pc(), "a label or a relative offset such as `+4`")
    }

    fn place(&mut self, line: &mut Line) -> Parsed<Pc> {
        self.target(line, Pc(0), "a label or an instruction number")
    }

    /// A number counts from `base`.
    fn target(&mut self, line: &mut Line, base: Pc, what: &str) -> Parsed<Pc> {
        let position = line.position();
        let target = line.word_as(what, |word| {
            if !is_number(word) {
                return Some(Target::Label(Symbol::new(word), position));
            }
            let offset = word.parse().ok()?;
            Some(Target::Known(Pc(base.0.wrapping_add_signed(offset))))
        })?;
        let index = Pc(self.targets.len() as u32);
        self.targets.push(target);
        Ok(index)
    }

    /// The code with its labels resolved, and the assembly file's own line table for it.
    pub fn finish(mut self, errors: &mut Vec<SyntaxError>) -> (Code, PcTable) {
        let mut resolved = Vec::new();
        for target in &self.targets {
            match self.resolve(target) {
                Ok(pc) => resolved.push(pc),
                Err(error) => {
                    errors.push(error);
                    resolved.push(Pc(0));
                }
            }
        }
        self.code.retarget(|index| resolved[index.index()]);
        (self.code, self.own_lines)
    }

    fn resolve(&self, target: &Target) -> Parsed<Pc> {
        match target {
            Target::Known(pc) => Ok(*pc),
            Target::Label(label, position) => {
                let pc = self.labels.get(label).copied();
                pc.ok_or_else(|| position.error(format!("this method has no label `{label}`")))
            }
        }
    }
}

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    digits.bytes().all(|byte| byte.is_ascii_digit())
}
