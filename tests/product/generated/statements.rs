//! Generated statements. Every jump stands under an `if`, so all of them can complete normally.

use super::generator::{Generator, Local, Ty};

impl Generator {
    /// Up to `most` statements, whose variables stay in the context.
    pub fn statements(&mut self, depth: u32, most: u32) -> String {
        (0..self.rng.u32(1..=most)).map(|_| self.statement(depth) + "\n").collect()
    }

    fn block(&mut self, depth: u32) -> String {
        self.scoped(|this| format!("{{\n{}}}", this.statements(depth, 3)))
    }

    fn statement(&mut self, depth: u32) -> String {
        let (ty, below, size) = (self.any_type(), depth.saturating_sub(1), 1 + depth.min(2));
        let forms = if self.context.avoids_handlers { 16 } else { 21 };
        match self.rng.u32(..if depth == 0 { 9 } else { forms }) {
            0 | 1 => self.declaration(ty, size),
            2 | 3 => format!("{};", self.assignment(ty, size)),
            4 | 5 => ty.note(&self.expression(ty, size)),
            6..9 => format!("if ({}) {}", self.expression(Ty::Boolean, size - 1), self.jump(size - 1)),
            9 | 10 => {
                format!("if ({}) {} else {}", self.expression(Ty::Boolean, size), self.block(below), self.block(below))
            }
            11..14 => self.scoped(|this| this.repetition(below)),
            14 => self.scoped(|this| this.switch(below)),
            15 => self.scoped(|this| {
                let label = this.fresh("block");
                this.context.jumps.push(format!("break {label};"));
                format!("{label}: {}", this.block(below))
            }),
            16 => format!("synchronized ({}) {}", self.pick(&["LOCK", "self()"]), self.block(below)),
            _ => self.try_statement(below),
        }
    }

    fn declaration(&mut self, ty: Ty, size: u32) -> String {
        let (name, value, is_assignable) = (self.fresh("v"), self.exactly(ty, size), self.rng.bool());
        let text = match self.rng.u32(..4) {
            0 => format!(
                "{} {name}; if ({}) {name} = {value}; else {name} = {};",
                ty.name(),
                self.expression(Ty::Boolean, 1),
                self.literal(ty)
            ),
            1 if !is_assignable => format!("final {} {name} = {value};", ty.name()),
            2 if ty.is_numeric() => format!("var {name} = {value};"),
            _ => format!("{} {name} = {value};", ty.name()),
        };
        self.context.locals.push(Local { name, ty, is_assignable, may_be_captured: !is_assignable });
        text
    }

    fn jump(&mut self, size: u32) -> String {
        match (self.rng.u32(..6), self.context.exit) {
            (0, _) => "if (trace % 4 == 0) throw new Failure();".into(),
            (1, Some((keyword, ty))) => format!("{keyword} ({});", self.exactly(ty, size)),
            _ => self.rng.choice(&self.context.jumps).cloned().unwrap_or("trace++;".into()),
        }
    }

    fn repetition(&mut self, depth: u32) -> String {
        let (label, form, rounds) = (self.fresh("loop"), self.rng.u32(..5), self.rng.u32(1..4));
        let (first, condition) = (self.exactly(Ty::Int, 1), self.expression(Ty::Boolean, 1));
        let counter = self.constant_local(Ty::Int, form >= 3);
        self.context.jumps.extend([
            "break;".into(),
            "continue;".into(),
            format!("break {label};"),
            format!("continue {label};"),
        ]);
        let body = self.block(depth);
        match form {
            0 => format!("{label}: for (int {counter} = 0; {counter} < {rounds}; {counter}++, trace++) {body}"),
            1 => format!(
                "{{ int {counter} = 0; {label}: while ({counter}++ < {rounds} && ({condition} || a > 0)) {body} }}"
            ),
            2 => format!("{{ int {counter} = 0; {label}: do {body} while (++{counter} < {rounds}); }}"),
            3 => format!("{label}: for (int {counter} : new int[] {{{first}, 2}}) {body}"),
            _ => format!("{label}: for (int {counter} : List.of({first}, 5)) {body}"),
        }
    }

    /// A selector, and labels that it may or may not match.
    pub fn selector(&mut self, depth: u32) -> (String, Vec<String>) {
        let (selector, mut labels) = match self.rng.u32(..4) {
            0 => (self.expression(Ty::String, depth), vec!["\"Aa\"", "\"BB\", \"\"", "\"a\""]),
            1 => (format!("suit({})", self.expression(Ty::Int, depth)), vec!["CLUBS", "HEARTS", "SPADES"]),
            _ => (format!("{} % 5", self.expression(Ty::Int, depth)), vec!["0", "1, -1", "2", "1000"]),
        };
        self.rng.shuffle(&mut labels);
        labels.truncate(self.rng.usize(1..=labels.len()));
        (selector, labels.into_iter().map(|label| format!("case {label}")).collect())
    }

    fn switch(&mut self, depth: u32) -> String {
        let (selector, mut labels) = self.selector(1);
        if self.rng.bool() {
            labels.insert(self.rng.usize(..=labels.len()), "default".into());
        }
        self.context.jumps.push("break;".into());
        let has_arrows = self.rng.bool();
        let cases = labels.into_iter().map(|label| match has_arrows {
            true => format!("{label} -> {}\n", self.block(depth)),
            false => format!("{label}: {} {}\n", self.block(depth), self.pick(&["", "break;"])),
        });
        format!("switch ({selector}) {{\n{}}}", cases.collect::<String>())
    }

    fn try_statement(&mut self, depth: u32) -> String {
        let parts = self.rng.u32(1..8);
        let mut text = String::from("try ");
        if parts & 1 != 0 {
            let resources = (0..self.rng.u32(1..3))
                .map(|_| format!("var {} = new Resource({});", self.fresh("r"), self.expression(Ty::Int, 1)));
            text += &format!("({}) ", resources.collect::<String>());
        }
        text += &self.block(depth);
        if parts & 2 != 0 {
            for classes in &["Failure", "ArithmeticException | IndexOutOfBoundsException", "RuntimeException"]
                [self.rng.usize(..3)..]
            {
                let name = self.fresh("e");
                text += &format!(
                    " catch ({classes} {name}) {{ note({name}.getSuppressed().length); {} }}",
                    self.block(depth.saturating_sub(1))
                );
            }
        }
        if parts & 4 != 0 {
            text += &format!(" finally {}", self.block(depth));
        }
        text
    }
}
