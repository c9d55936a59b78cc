//! Generated expressions. Each is assignable to the type asked for, and can stand as an operand.

use super::generator::{Generator, Local, Ty};

impl Generator {
    /// A literal of exactly this type.
    pub fn literal(&mut self, ty: Ty) -> String {
        let small = self.rng.i32(-3..12);
        match ty {
            Ty::Byte | Ty::Short => format!("({}) {}", ty.name(), self.pick(&[small, 127, -128, 300, 32767])),
            Ty::Char => self.pick(&["'a'", "'0'", "'\\0'", "'\\u00e9'", "'\\uffff'"]).into(),
            Ty::Int => format!("({})", self.pick(&[small, small, small, 33, 1000, i32::MAX, i32::MIN])),
            Ty::Long => format!("({}L)", self.pick(&[small.into(), small.into(), 65, 1 << 40, i64::MAX, i64::MIN])),
            Ty::Float => self.pick(&["0.1f", "2.5f", "(-0.0f)", "3e38f", "16777217f", "Float.NaN"]).into(),
            Ty::Double => self.pick(&["0.1", "(-7.5)", "0.0", "1e300", "0x1.8p31", "Double.NaN"]).into(),
            Ty::Boolean => self.rng.bool().to_string(),
            Ty::String => self.pick(&["\"\"", "\"a\"", "\"Aa\"", "\"BB\"", "\"x\\ty\""]).into(),
        }
    }

    fn local(&mut self, accepts: impl Fn(&Local) -> bool) -> Option<String> {
        let names: Vec<_> =
            self.context.locals.iter().filter(|local| accepts(local)).map(|local| local.name.clone()).collect();
        self.rng.choice(names)
    }

    /// A variable of this type, or of its box if `may_be_boxed`.
    fn place(&mut self, ty: Ty, depth: u32, may_be_boxed: bool) -> String {
        let name = ty.name();
        match self.rng.u32(..9) {
            0 => format!("{name}Static"),
            1 => format!("self().{name}{}", self.pick(&["Field", "Static"])),
            2 if may_be_boxed => format!("{name}Box"),
            3 if depth > 0 => format!(
                "{name}Array[{} & {}]",
                self.expression(Ty::Int, depth - 1),
                if self.rng.u32(..20) == 0 { 7 } else { 3 }
            ),
            4 => format!("{name}Array[{}]", self.rng.u32(..4)),
            _ => self.local(|local| local.ty == ty && local.is_assignable).unwrap_or_else(|| format!("{name}Field")),
        }
    }

    /// An assignment, a compound assignment, or an increment.
    pub fn assignment(&mut self, ty: Ty, depth: u32) -> String {
        let place = self.place(ty, depth, matches!(ty, Ty::Int | Ty::Boolean));
        let (operator, operand) = match (ty, self.rng.u32(..6)) {
            (_, 0 | 1) => return format!("{place} = {}", self.exactly(ty, depth)),
            (Ty::Boolean, _) => (self.pick(&["&", "|", "^"]), ty),
            (Ty::String, _) => ("+", self.pick(&[Ty::Char, Ty::Int, Ty::Boolean])),
            (_, 2) => {
                let (place, step) = (self.place(ty, depth, true), self.pick(&["++", "--"]));
                return if self.rng.bool() { format!("{place}{step}") } else { format!("{step}{place}") };
            }
            (_, 3) if ty <= Ty::Long => (self.pick(&["<<", ">>", ">>>"]), Ty::Long),
            _ if place.ends_with("Box") => (self.pick(&["+", "-", "*", "^"]), Ty::Int),
            (_, 4) if self.rng.bool() => {
                return format!("{place} {}= odd({})", self.pick(&["/", "%"]), self.expression(Ty::Int, depth));
            }
            _ => (self.pick(&["+", "-", "*"]), self.numeric_type()),
        };
        format!("{place} {operator}= {}", self.exactly(operand, depth))
    }

    fn numeric_type(&mut self) -> Ty {
        Some(self.any_type()).filter(|ty| ty.is_numeric()).unwrap_or(Ty::Long)
    }

    /// An expression of this very type, and not a narrower one or a box.
    pub fn exactly(&mut self, ty: Ty, depth: u32) -> String {
        let value = self.expression(ty, depth);
        if ty.is_numeric() { format!("(({}) +{value})", ty.name()) } else { value }
    }

    pub fn expression(&mut self, ty: Ty, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.leaf(ty) };
        let text = match self.rng.u32(..24) {
            0..4 => return self.leaf(ty),
            4..7 => self.assignment(ty, below),
            7 | 8 => format!(
                "{} ? {} : {}",
                self.expression(Ty::Boolean, below),
                self.expression(ty, below),
                self.exactly(ty, below)
            ),
            9 => format!("same({})", self.exactly(ty, below)),
            10 if depth > 1 => self.switch_expression(ty, below),
            11 if depth > 1 => self.function(ty, below),
            12 => format!("new Pair<>({}, {}).first()", self.exactly(ty, below), self.expression(Ty::Long, 0)),
            _ if ty == Ty::Boolean => self.predicate(below),
            _ if ty == Ty::String => self.text(below),
            _ => self.number(ty, below),
        };
        format!("({text})")
    }

    fn leaf(&mut self, ty: Ty) -> String {
        let text = match self.rng.u32(..8) {
            0 | 1 => self.literal(ty),
            2 => format!("{}Constant", ty.name()),
            3 | 4 => self.place(ty, 0, true),
            _ => self.local(|local| local.ty == ty).unwrap_or_else(|| self.place(ty, 0, true)),
        };
        format!("({text})")
    }

    fn number(&mut self, ty: Ty, depth: u32) -> String {
        let is_integral = ty <= Ty::Long;
        match self.rng.u32(..12) {
            choice if choice < 2 || ty < Ty::Int => {
                let from = self.numeric_type();
                format!("({}) +{}", ty.name(), self.expression(from, depth))
            }
            2 => format!("{}{}", self.pick(&["-", if is_integral { "~" } else { "+" }]), self.expression(ty, depth)),
            3 => format!("note({})", self.expression(Ty::Int, depth)),
            4 if self.callable > 0 => format!(
                "method{}({}, {})",
                self.rng.usize(..self.callable),
                self.expression(Ty::Int, depth),
                self.expression(Ty::Long, depth)
            ),
            5 => format!(
                "sum({})",
                (0..self.rng.u32(..4)).map(|_| self.expression(Ty::Int, depth)).collect::<Vec<_>>().join(", ")
            ),
            6 => format!(
                "{}.length() + suit({}).rank()",
                self.expression(Ty::String, depth),
                self.expression(Ty::Int, 0)
            ),
            7 if is_integral => format!(
                "{} {} {}",
                self.expression(ty, depth),
                self.pick(&["<<", ">>", ">>>"]),
                self.expression(Ty::Long, depth)
            ),
            8 => format!(
                "{} {} odd({})",
                self.expression(ty, depth),
                self.pick(&["/", "%"]),
                self.expression(Ty::Int, depth)
            ),
            _ => {
                let operators =
                    if is_integral { ["+", "-", "*", "&", "|", "^"] } else { ["+", "-", "*", "/", "%", "+"] };
                let narrower = Some(self.numeric_type()).filter(|&other| other < ty).unwrap_or(ty);
                format!("{} {} {}", self.expression(ty, depth), self.pick(&operators), self.expression(narrower, depth))
            }
        }
    }

    fn predicate(&mut self, depth: u32) -> String {
        match self.rng.u32(..9) {
            0 => format!("!{}", self.expression(Ty::Boolean, depth)),
            1..4 => format!(
                "{} {} {}",
                self.expression(Ty::Boolean, depth),
                self.pick(&["&&", "||", "&&", "||", "&", "|", "^"]),
                self.expression(Ty::Boolean, depth)
            ),
            4 => self.scoped(|this| {
                let (object, ty) = (this.expression(Ty::Int, depth), this.pick(&[Ty::Int, Ty::String]));
                let name = this.constant_local(ty, true);
                format!("any({object}) instanceof {} {name} && {}", ty.boxed(), this.expression(Ty::Boolean, depth))
            }),
            5 => format!("{}.equals({})", self.expression(Ty::String, depth), self.expression(Ty::String, depth)),
            _ => {
                let (left, right) = (self.numeric_type(), self.numeric_type());
                format!(
                    "{} {} {}",
                    self.exactly(left, depth),
                    self.pick(&["<", "<=", ">", ">=", "==", "!="]),
                    self.expression(right, depth)
                )
            }
        }
    }

    /// Floating-point numbers stay out of strings, since Java 17 does not always print their shortest digits.
    fn text(&mut self, depth: u32) -> String {
        let parts = (0..self.rng.u32(1..4)).map(|_| {
            let ty = self.pick(&[Ty::Byte, Ty::Char, Ty::Int, Ty::Long, Ty::Boolean, Ty::String]);
            self.expression(ty, depth)
        });
        let parts = parts.collect::<Vec<_>>().join(" + ");
        format!("cut({} + {parts})", self.expression(Ty::String, depth))
    }

    fn switch_expression(&mut self, ty: Ty, depth: u32) -> String {
        let (selector, labels) = self.selector(depth);
        let arms: String = labels
            .into_iter()
            .chain(["default".into()])
            .map(|label| {
                self.scoped(|this| {
                    this.context.jumps.clear();
                    this.context.exit = Some(("yield", ty));
                    this.context.avoids_handlers = this.is_gentle;
                    match this.rng.bool() {
                        true => format!("{label} -> {};\n", this.exactly(ty, depth)),
                        false => format!(
                            "{label} -> {{\n{}yield ({});\n}}\n",
                            this.statements(depth.min(2), 2),
                            this.exactly(ty, depth)
                        ),
                    }
                })
            })
            .collect();
        format!("switch ({selector}) {{\n{arms}}}")
    }

    /// A lambda, an anonymous class or a bound method reference, called at once.
    fn function(&mut self, ty: Ty, depth: u32) -> String {
        let (argument, function) = (self.exactly(Ty::Int, depth), format!("Function<Integer, {}>", ty.boxed()));
        let function = self.scoped(|this| {
            this.context.locals.retain(|local| local.may_be_captured);
            this.context.jumps.clear();
            this.context.exit = Some(("return", ty));
            let parameter = this.constant_local(Ty::Int, true);
            let body = format!("{{\n{}return {};\n}}", this.statements(depth.min(2), 2), this.exactly(ty, depth));
            let object =
                format!("new {function}() {{ @Override public {} apply(Integer {parameter}) {body} }}", ty.boxed());
            match this.rng.u32(..4) {
                0 => object,
                1 => format!("({function}) {object}::apply"),
                _ => format!("({function}) {parameter} -> {body}"),
            }
        });
        format!("({function}).apply({argument})")
    }
}
