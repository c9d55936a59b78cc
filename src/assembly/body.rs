//! Parsing a method's body: instructions, labels and tables.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Scope;
use super::line::{Fault, Line, Parsed, Position, Token};
use super::vocabulary::PLAIN_INSTRUCTIONS;
use crate::limits;
use crate::program::{
    Annotation, BinOp, Code, Handler, Instruction, LocalVariable, OpaqueCall, Pc, PcTable, Register, SwitchTable,
    Symbol,
};

enum Target {
    Label(Symbol, Position),
    Known(Pc),
}

/// Until [`Body::finish`], every `Pc` in an instruction, handler or variable is an index into `targets`.
#[derive(Default)]
pub struct Body {
    code: Code,
    targets: Vec<Target>,
    labels: FxHashMap<Symbol, Pc>,
    /// The lines of the assembly file itself.
    own_lines: PcTable,
}

impl Body {
    pub fn new(max_stack: u32, locals: u32) -> Self {
        Self { code: Code { max_stack, locals, ..Code::default() }, ..Self::default() }
    }

    fn pc(&self) -> Pc {
        Pc(self.code.instructions.len() as u32)
    }

    /// Takes the annotations if the line declares a variable.
    pub fn parse(&mut self, line: &mut Line, scope: &Scope, annotations: &mut Vec<Annotation>) -> Parsed<()> {
        let pc = self.pc();
        while line.peek(1) == Some(&Token::Mark(':')) {
            let position = line.position();
            let label = line.word_as("a label", |word| (!is_number(word)).then(|| Symbol::new(word)))?;
            line.advance();
            if self.labels.insert(label, pc).is_some() {
                return Err(position.fault(format!("the label `{label}` is defined twice")));
            }
        }
        let position = line.position();
        if line.eat_word("catch") {
            position.within(self.code.handlers.len() + 1, limits::HANDLERS, "exception handlers")?;
            let (from, to) = (self.place(line)?, self.place(line)?);
            let class = if line.eat_word("Any") { None } else { Some(scope.class(line)?) };
            let handler = Handler { from, to, class, target: self.place(line)?, depth: line.number("a stack depth")? };
            self.code.handlers.push(handler);
        } else if line.eat_word("variable") {
            let (register, name) = (Register(line.number("a register")?), line.name("a variable's name")?);
            let (from, to) = (self.place(line)?, self.place(line)?);
            let annotations = std::mem::take(annotations);
            self.code.variables.push(LocalVariable { register, from, to, name, annotations });
        } else if line.eat_word("line") {
            self.code.lines.mark(pc, line.number("a line number")?);
        } else if !line.is_finished() {
            position.within(pc.index() + 1, limits::CODE_LENGTH, "instructions in a method")?;
            let instruction = self.instruction(line, scope)?;
            self.code.instructions.push(instruction);
            self.own_lines.mark(pc, line.number);
            if line.eat('#') {
                self.code.offsets.mark(pc, line.number("a bytecode offset")?);
            }
        }
        Ok(())
    }

    fn instruction(&mut self, line: &mut Line, scope: &Scope) -> Parsed<Instruction> {
        use Instruction as I;
        let position = line.position();
        let mnemonic = line.word_as("an instruction", |word| Some(word.to_owned()))?;
        Ok(match mnemonic.as_str() {
            "Load" => I::Load(Register(line.number("a register")?)),
            "Store" => I::Store(Register(line.number("a register")?)),
            "Push" => I::Push(scope.constant(line)?),
            "BinOp" => I::BinOp(line.word_as("an operator such as `Add` or `LessThan`", |word| {
                BinOp::ALL.into_iter().find(|op| format!("{op:?}") == word)
            })?),
            "New" => I::New(scope.class(line)?),
            "NewArray" => I::NewArray(scope.ty(line)?),
            "Checkcast" => I::Checkcast(scope.ty(line)?),
            "Instanceof" => I::Instanceof(scope.ty(line)?),
            "Convert" => I::Convert(scope.ty(line)?),
            "Getfield" => I::Getfield(scope.field_reference(line)?),
            "Putfield" => I::Putfield(scope.field_reference(line)?),
            "CAS" => I::Cas(scope.field_reference(line)?),
            "Getstatic" => I::Getstatic(scope.field_reference(line)?),
            "Putstatic" => I::Putstatic(scope.field_reference(line)?),
            "Invoke" => I::Invoke { name: line.name("a method")?, arguments: line.number("a number of arguments")? },
            "InvokeStatic" => I::InvokeStatic(Arc::new(scope.method_reference(line)?)),
            "InvokeSpecial" => I::InvokeSpecial(Arc::new(scope.method_reference(line)?)),
            "InvokeVirtual" => I::InvokeVirtual(Arc::new(scope.method_reference(line)?)),
            "InvokeOpaque" => I::InvokeOpaque(Arc::new(OpaqueCall {
                description: line.name("a description")?,
                parameters: Scope::parameters(line, |line| scope.ty(line))?.into(),
                result: scope.ty(line)?,
            })),
            "DupUnder" => I::DupUnder { count: line.number("a slot count")?, under: line.number("a slot count")? },
            "Goto" => I::Goto(self.jump(line)?),
            "IfFalse" => I::IfFalse(self.jump(line)?),
            "Switch" => I::Switch(Arc::new(self.switch(line)?)),
            _ => match PLAIN_INSTRUCTIONS.into_iter().find(|(name, _)| *name == mnemonic) {
                Some((_, instruction)) => instruction,
                None => return Err(position.fault(format!("unknown instruction `{mnemonic}`"))),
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
        if let Some(pair) = cases.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(position.fault(format!("this switch has two cases for {}", pair[0].0)));
        }
        Ok(SwitchTable { cases: cases.into(), default: self.jump(line)? })
    }

    fn jump(&mut self, line: &mut Line) -> Parsed<Pc> {
        self.target(line, self.pc(), "a label or a relative offset such as `+4`")
    }

    fn place(&mut self, line: &mut Line) -> Parsed<Pc> {
        self.target(line, Pc(0), "a label or an instruction number")
    }

    fn target(&mut self, line: &mut Line, base: Pc, what: &str) -> Parsed<Pc> {
        let position = line.position();
        self.targets.push(line.word_as(what, |word| match is_number(word) {
            true => word.parse().ok().map(|offset| Target::Known(Pc(base.0.wrapping_add_signed(offset)))),
            false => Some(Target::Label(Symbol::new(word), position)),
        })?);
        Ok(Pc(self.targets.len() as u32 - 1))
    }

    /// The code with its labels resolved, and the assembly file's own line table for it.
    pub fn finish(self, faults: &mut Vec<Fault>) -> (Code, PcTable) {
        let Self { mut code, targets, labels, own_lines } = self;
        let resolve = |target| match target {
            Target::Known(pc) => pc,
            Target::Label(label, position) => labels.get(&label).copied().unwrap_or_else(|| {
                faults.push(position.fault(format!("this method has no label `{label}`")));
                Pc(0)
            }),
        };
        let targets: Vec<Pc> = targets.into_iter().map(resolve).collect();
        code.retarget(|pc| targets[pc.index()]);
        (code, own_lines)
    }
}

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    digits.bytes().all(|byte| byte.is_ascii_digit())
}
