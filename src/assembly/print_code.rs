//! Printing instructions and a method's tables.

use super::print::{Indent, Printer, list, name, quoted, selector_name};
use super::vocabulary::PLAIN_INSTRUCTIONS;
use crate::program::{Code, FieldRef, Instruction, MethodRef, Pc, PcTable, Program};

/// One instruction, with its jumps relative to `pc`.
pub fn instruction_text(program: &Program, instruction: &Instruction, pc: Pc) -> String {
    Printer::new(program).instruction(instruction, |target| relative(pc, target))
}

fn relative(pc: Pc, target: Pc) -> String {
    format!("{:+}", target.0.wrapping_sub(pc.0).cast_signed())
}

/// The table's number for `pc`, if it differs from that of the instruction before.
fn change_at(table: &PcTable, pc: Pc) -> Option<u32> {
    let value = table.get(pc)?;
    let is_unchanged = pc != Pc(0) && table.get(Pc(pc.0 - 1)) == Some(value);
    if is_unchanged { None } else { Some(value) }
}

/// For each instruction, and for the end of the code, whether a jump, a handler or a variable names it.
fn places_with_labels(code: &Code) -> Vec<bool> {
    let jumps = code.instructions.iter().flat_map(Instruction::jump_targets);
    let handlers = code.handlers.iter().flat_map(|entry| [entry.from, entry.to, entry.target]);
    let variables = code.variables.iter().flat_map(|entry| [entry.from, entry.to]);
    let mut has_label = vec![false; code.instructions.len() + 1];
    for pc in jumps.chain(handlers).chain(variables) {
        if let Some(has_label) = has_label.get_mut(pc.index()) {
            *has_label = true;
        }
    }
    has_label
}

impl Printer<'_> {
    pub fn code(&mut self, code: &Code) {
        // A place outside the code can have no label, and is printed as a number.
        let label = |pc: Pc| if pc.index() <= code.instructions.len() { Some(format!("L{pc}")) } else { None };
        for (pc, has_label) in (0..).map(Pc).zip(places_with_labels(code)) {
            if has_label {
                self.line(Indent::Member, format!("L{pc}:"));
            }
            let Some(instruction) = code.instructions.get(pc.index()) else { break };
            if let Some(line) = change_at(&code.lines, pc) {
                self.line(Indent::Member, format!("line {line}"));
            }
            let text = self.instruction(instruction, |target| label(target).unwrap_or_else(|| relative(pc, target)));
            match change_at(&code.offsets, pc) {
                Some(offset) => self.line(Indent::Code, format!("{text:<39} #{offset}")),
                None => self.line(Indent::Code, text),
            }
        }
        let place = |pc: Pc| label(pc).unwrap_or_else(|| pc.to_string());
        for entry in &code.handlers {
            let class = entry.class.map_or("Any".into(), |class| self.class_name(class));
            let [from, to, target] = [entry.from, entry.to, entry.target].map(place);
            self.line(Indent::Code, format!("catch {from} {to} {class} {target} {}", entry.depth));
        }
        for entry in &code.variables {
            self.annotation_lines(Indent::Code, &entry.annotations);
            let [from, to] = [entry.from, entry.to].map(place);
            self.line(Indent::Code, format!("variable {} {} {from} {to}", entry.register.0, name(entry.name)));
        }
    }

    fn instruction(&self, instruction: &Instruction, target: impl Fn(Pc) -> String) -> String {
        use Instruction as I;
        match instruction {
            I::Load(register) => format!("Load {}", register.0),
            I::Store(register) => format!("Store {}", register.0),
            I::Push(constant) => format!("Push {}", self.constant(constant)),
            I::BinOp(op) => format!("BinOp {op:?}"),
            I::New(class) => format!("New {}", self.class_name(*class)),
            I::NewArray(ty) => format!("NewArray {}", self.ty(*ty)),
            I::Checkcast(ty) => format!("Checkcast {}", self.ty(*ty)),
            I::Instanceof(ty) => format!("Instanceof {}", self.ty(*ty)),
            I::Convert(ty) => format!("Convert {}", self.ty(*ty)),
            I::Getfield(field) => format!("Getfield {}", self.field_reference(field)),
            I::Putfield(field) => format!("Putfield {}", self.field_reference(field)),
            I::Cas(field) => format!("CAS {}", self.field_reference(field)),
            I::Getstatic(field) => format!("Getstatic {}", self.field_reference(field)),
            I::Putstatic(field) => format!("Putstatic {}", self.field_reference(field)),
            I::Invoke { name: method, arguments } => format!("Invoke {} {arguments}", name(*method)),
            I::InvokeStatic(method) => format!("InvokeStatic {}", self.method_reference(method)),
            I::InvokeSpecial(method) => format!("InvokeSpecial {}", self.method_reference(method)),
            I::InvokeVirtual(method) => format!("InvokeVirtual {}", self.method_reference(method)),
            I::InvokeOpaque(call) => {
                let parameters = list(&call.parameters, |&ty| self.ty(ty));
                format!("InvokeOpaque {}({parameters}) {}", quoted(call.description), self.ty(call.result))
            }
            I::DupUnder { count, under } => format!("DupUnder {count} {under}"),
            I::Goto(pc) => format!("Goto {}", target(*pc)),
            I::IfFalse(pc) => format!("IfFalse {}", target(*pc)),
            I::Switch(table) => {
                let cases: String = table.cases.iter().map(|&(key, pc)| format!("{key}: {}, ", target(pc))).collect();
                format!("Switch {cases}default: {}", target(table.default))
            }
            plain => {
                let entry = PLAIN_INSTRUCTIONS.iter().find(|(_, listed)| listed == plain);
                let &(mnemonic, _) = entry.expect("every other instruction has no operands");
                mnemonic.into()
            }
        }
    }

    fn field_reference(&self, field: &FieldRef) -> String {
        let ty = field.ty.map_or(String::new(), |ty| format!(" {}", self.ty(ty)));
        format!("{} {}{ty}", name(field.name), self.class_name(field.class))
    }

    fn method_reference(&self, method: &MethodRef) -> String {
        let name = selector_name(method.name, &method.parameters);
        let parameters = list(&method.parameters, |&ty| self.ty(ty));
        format!("{name}({parameters}) {} {}", self.ty(method.result), self.ty(method.owner))
    }
}
