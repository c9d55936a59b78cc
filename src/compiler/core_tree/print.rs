//! The core tree as text, in a notation close to the paper's.

use std::fmt::{self, Display, Formatter};

use super::{CoreBody, CoreMethod, Expr, Kind, Switch, VariableId};
use crate::program::{BinOp, Constant, Instruction, source_name};

/// Deeper code is not indented any further, so that the text stays linear in the tree's size.
const MAX_INDENT: usize = 40;
const EXCERPT_LENGTH: usize = 46;
const EXCERPT_DEPTH: usize = 8;

impl Display for CoreMethod {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}(", self.class, source_name(self.method))?;
        let mut printer = Printer { out, body: &self.body, indent: 0, is_brief: false };
        printer.declarations(&self.body.parameters)?;
        printer.text(") ")?;
        printer.braced(&self.body.expr)?;
        printer.text("\n")
    }
}

impl CoreBody {
    /// The beginning of an expression's text, for a trace.
    pub fn excerpt(&self, expr: &Expr) -> String {
        let text = fmt::from_fn(|out| Printer { out, body: self, indent: 0, is_brief: true }.expr(expr)).to_string();
        let line = text.lines().next().unwrap_or("");
        match line.char_indices().nth(EXCERPT_LENGTH) {
            Some((end, _)) => format!("{}..", &line[..end]),
            None => line.to_owned(),
        }
    }
}

struct Printer<'p, 'f> {
    /// Leaves out what stands in braces, and what is nested deeply.
    is_brief: bool,
    out: &'p mut Formatter<'f>,
    body: &'p CoreBody,
    /// The depth of braces, or in brief text that of all nodes.
    indent: usize,
}

impl Printer<'_, '_> {
    fn text(&mut self, text: impl Display) -> fmt::Result {
        write!(self.out, "{text}")
    }

    fn new_line(&mut self) -> fmt::Result {
        write!(self.out, "\n{:1$}", "", 2 * self.indent.min(MAX_INDENT))
    }

    fn variable(&mut self, id: VariableId) -> fmt::Result {
        match self.body.variables[id.index()].name {
            Some(name) => self.text(name),
            None => write!(self.out, "${}", id.0),
        }
    }

    fn declarations(&mut self, variables: &[VariableId]) -> fmt::Result {
        for (index, &id) in variables.iter().enumerate() {
            self.text(if index == 0 { "" } else { ", " })?;
            self.variable(id)?;
            write!(self.out, ": {}", self.body.variables[id.index()].ty)?;
        }
        Ok(())
    }

    /// Prints one line for each part of a sequence.
    fn lines(&mut self, expr: &Expr) -> fmt::Result {
        if let Kind::Sequence(parts) = &expr.kind {
            for part in parts {
                self.lines(part)?;
            }
            return Ok(());
        }
        self.new_line()?;
        self.expr(expr)
    }

    fn braced(&mut self, expr: &Expr) -> fmt::Result {
        if self.is_brief {
            return self.text("{ .. }");
        }
        self.text("{")?;
        self.indent += 1;
        if let Kind::Block(variables, body) = &expr.kind {
            self.new_line()?;
            self.text("var ")?;
            self.declarations(variables)?;
            self.lines(body)?;
        } else {
            self.lines(expr)?;
        }
        self.indent -= 1;
        self.new_line()?;
        self.text("}")
    }

    /// Prints `template`, with each `%` replaced by the next operand, and `*` by all the rest.
    fn form(&mut self, template: &str, operands: &[Expr]) -> fmt::Result {
        let mut operands = operands.iter();
        for c in template.chars() {
            let count = match c {
                '%' => 1,
                '*' => usize::MAX,
                _ => {
                    self.text(c)?;
                    continue;
                }
            };
            for (index, operand) in operands.by_ref().take(count).enumerate() {
                self.text(if index == 0 { "" } else { ", " })?;
                self.expr(operand)?;
            }
        }
        Ok(())
    }

    fn headed(&mut self, keyword: &str, head: &Expr, body: &Expr) -> fmt::Result {
        write!(self.out, "{keyword} (")?;
        self.expr(head)?;
        self.text(") ")?;
        self.braced(body)
    }

    fn expr(&mut self, expr: &Expr) -> fmt::Result {
        if !self.is_brief {
            return self.node(expr);
        }
        self.indent += 1;
        let result = if self.indent > EXCERPT_DEPTH { self.text("..") } else { self.node(expr) };
        self.indent -= 1;
        result
    }

    fn node(&mut self, expr: &Expr) -> fmt::Result {
        match &expr.kind {
            Kind::Value(constant) => self.constant(constant),
            Kind::Variable(id) => self.variable(*id),
            Kind::Assign(id, value) => {
                self.variable(*id)?;
                self.text(" := ")?;
                self.expr(value)
            }
            Kind::Apply(Instruction::BinOp(op), operands) => {
                self.form("(% ", &operands[..1])?;
                self.text(symbol(*op))?;
                self.form(" %)", &operands[1..])
            }
            Kind::Apply(instruction, operands) => self.form(&template(instruction), operands),
            Kind::Construct(class, _, arguments) => self.form(&format!("new {class}(*)"), arguments),
            Kind::Block(..) | Kind::Sequence(_) => self.braced(expr),
            Kind::If(condition, then, otherwise) => {
                self.headed("if", condition, then)?;
                if otherwise.is_unit() {
                    return Ok(());
                }
                self.text(" else ")?;
                self.braced(otherwise)
            }
            Kind::While(condition, body) => self.headed("while", condition, body),
            Kind::Synchronized(monitor, body) => self.headed("sync", monitor, body),
            Kind::Switch(switch) => self.switch(switch),
            Kind::Labeled(label, body) => {
                write!(self.out, "L{}: ", label.0)?;
                self.braced(body)
            }
            Kind::Exit(label, value) => {
                write!(self.out, "exit L{} ", label.0)?;
                self.expr(value)
            }
            Kind::Return(value) => {
                self.text("return ")?;
                self.expr(value)
            }
            Kind::Try(body, catches) => {
                self.text("try ")?;
                self.braced(body)?;
                for catch in catches {
                    let classes: Vec<_> = catch.classes.iter().map(|class| class.as_str()).collect();
                    write!(self.out, " catch ({} ", classes.join(" | "))?;
                    self.variable(catch.variable)?;
                    self.text(") ")?;
                    self.braced(&catch.body)?;
                }
                Ok(())
            }
            Kind::Finally(body, cleanup) => {
                self.text("try ")?;
                self.braced(body)?;
                self.text(" finally ")?;
                self.braced(cleanup)
            }
        }
    }

    fn switch(&mut self, switch: &Switch) -> fmt::Result {
        self.form("switch (%)", std::slice::from_ref(&switch.selector))?;
        let mut labels = vec![String::new(); switch.arms.len() + 1];
        for (key, arm) in &switch.cases {
            labels[*arm] += &format!("case {key}: ");
        }
        labels[switch.default] += "default: ";
        for (arm, labels) in switch.arms.iter().zip(labels) {
            self.new_line()?;
            self.text(labels)?;
            self.braced(arm)?;
        }
        Ok(())
    }

    fn constant(&mut self, constant: &Constant) -> fmt::Result {
        match constant {
            Constant::Unit => self.text("unit"),
            Constant::Null => self.text("null"),
            Constant::Boolean(value) => self.text(value),
            Constant::Int(value) => self.text(value),
            Constant::Long(value) => write!(self.out, "{value}L"),
            Constant::Float(bits) => write!(self.out, "{:?}f", f32::from_bits(*bits)),
            Constant::Double(bits) => write!(self.out, "{:?}", f64::from_bits(*bits)),
            Constant::String(text) => write!(self.out, "{:?}", String::from_utf16_lossy(text)),
            Constant::Class(ty) => write!(self.out, "{ty}.class"),
        }
    }
}

/// The notation of an applied instruction, for [`Printer::form`].
fn template(instruction: &Instruction) -> String {
    use Instruction as I;
    match instruction {
        I::New(class) => format!("new {class}"),
        I::NewArray(element) => format!("new {element}[%]"),
        I::ALoad => "%[%]".into(),
        I::AStore => "%[%] := %".into(),
        I::ALength => "%.length".into(),
        I::Getfield(field) => format!("%.{}{{{}}}", field.name, field.class),
        I::Putfield(field) => format!("%.{}{{{}}} := %", field.name, field.class),
        I::Cas(field) => format!("%.CAS({}.{}, *)", field.class, field.name),
        I::Getstatic(field) => format!("{}.{}", field.class, field.name),
        I::Putstatic(field) => format!("{}.{} := %", field.class, field.name),
        I::Checkcast(ty) | I::Convert(ty) => format!("(({ty}) %)"),
        I::Instanceof(ty) => format!("(% instanceof {ty})"),
        I::Invoke { name, .. } => format!("%.{}(*)", source_name(*name)),
        I::InvokeVirtual(method) => format!("%.{}(*)", source_name(method.name)),
        I::InvokeSpecial(method) => format!("%.{}{{{}}}(*)", source_name(method.name), method.owner),
        I::InvokeStatic(method) => format!("{}.{}(*)", method.owner, source_name(method.name)),
        I::InvokeOpaque(call) => format!("{}(*)", call.description),
        I::ThrowExc => "throw %".into(),
        I::Negate => "(-%)".into(),
        other => format!("{other:?}(*)"),
    }
}

fn symbol(op: BinOp) -> &'static str {
    const SYMBOLS: [&str; BinOp::ALL.len()] =
        ["==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>>", ">>", "<=>", "<=>"];
    SYMBOLS[op as usize]
}
