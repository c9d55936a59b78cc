//! The paper's `wt-method`, written a second time: one state an instruction, and nothing shared with the verifier.

use crate::program::{
    BinOp, ClassFlags, Code, Constant, FieldRef, Handler, Instruction, Invoked, MethodFlags, MethodHandle, Pc, Program,
    Symbol, Type, names,
};

#[derive(Clone, PartialEq, Debug)]
pub struct StateType {
    pub stack: Vec<Type>,
    pub registers: Vec<Option<Type>>,
}

/// `None` for an unreachable instruction.
pub type MethodType = Vec<Option<StateType>>;

/// What an instruction may raise; `None` stands for every exception.
pub type Raised = Option<Vec<Symbol>>;

pub struct Effect {
    /// The state for the normal successors, if it has them.
    pub after: Option<StateType>,
    pub raised: Raised,
}

pub struct Rules<'p> {
    pub program: &'p Program,
    pub method: MethodHandle<'p>,
    pub code: &'p Code,
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

impl Rules<'_> {
    /// The start state lies below the first, and each instruction is applicable and leads below its successors' states.
    pub fn wt_method(&self, typing: &MethodType) -> bool {
        let is_covered = |(pc, state): &(Pc, StateType)| {
            typing.get(pc.index()).and_then(Option::as_ref).is_some_and(|bound| self.is_below(state, bound))
        };
        let mut reachable = (0..).map(Pc).zip(typing).filter_map(|(pc, state)| Some((pc, state.as_ref()?)));
        is_covered(&(Pc(0), self.start()))
            && reachable.all(|(pc, state)| self.edges(pc, state).is_some_and(|edges| edges.iter().all(is_covered)))
    }

    /// The least well-typing, by plain iteration.
    pub fn least_typing(&self) -> Option<MethodType> {
        let mut typing = vec![None; self.code.instructions.len()];
        let mut pending = vec![(Pc(0), self.start())];
        while let Some((pc, arriving)) = pending.pop() {
            let known: &mut Option<StateType> = typing.get_mut(pc.index())?;
            let joined = match known {
                Some(known) if *known == arriving => continue,
                Some(known) => self.join_states(known, &arriving)?,
                None => arriving,
            };
            if known.as_ref() != Some(&joined) {
                pending.extend(self.edges(pc, &joined)?);
                *known = Some(joined);
            }
        }
        Some(typing)
    }

    fn start(&self) -> StateType {
        let arguments = self.method.argument_types().map(|ty| Some(self.method.stack_type(ty)));
        StateType { stack: Vec::new(), registers: arguments.chain((0..self.code.locals).map(|_| None)).collect() }
    }

    fn is_below(&self, low: &StateType, high: &StateType) -> bool {
        let below = |low: Type, high: Type| self.program.is_assignable(low, high);
        let mut registers = low.registers.iter().zip(&high.registers);
        low.stack.len() == high.stack.len()
            && low.stack.iter().zip(&high.stack).all(|(&low, &high)| below(low, high))
            && registers.all(|(low, high)| high.is_none_or(|high| low.is_some_and(|low| below(low, high))))
    }

    fn join_states(&self, left: &StateType, right: &StateType) -> Option<StateType> {
        require(left.stack.len() == right.stack.len())?;
        let stack = left.stack.iter().zip(&right.stack).map(|(&left, &right)| self.join(left, right));
        let registers = left.registers.iter().zip(&right.registers).map(|(&left, &right)| self.join(left?, right?));
        Some(StateType { stack: stack.collect::<Option<_>>()?, registers: registers.collect() })
    }

    fn join(&self, left: Type, right: Type) -> Option<Type> {
        let steps = |ty| std::iter::successors(Some(ty), |&ty| self.step_up(ty));
        match (left, right) {
            (Type::NULL, other) | (other, Type::NULL) if other.is_reference() => Some(other),
            _ => steps(left).find(|&ty| steps(right).any(|other| other == ty)),
        }
    }

    fn step_up(&self, ty: Type) -> Option<Type> {
        match ty.element() {
            Some(element) => Some(self.step_up(element).map_or(Type::object(), Type::array)),
            None => self.program.class(ty.class_name()?)?.superclass.map(Type::class),
        }
    }

    pub fn relevant(&self, pc: Pc, raised: &Raised) -> impl Iterator<Item = &Handler> {
        self.code.handlers.iter().filter(move |entry| {
            let catches = |(class, raised): (Symbol, &Vec<Symbol>)| {
                raised.iter().any(|&raised| self.program.is_subclass(raised, class))
            };
            entry.covers(pc) && entry.class.zip(raised.as_ref()).is_none_or(catches)
        })
    }

    pub fn successors(&self, pc: Pc) -> impl Iterator<Item = Pc> {
        let instruction = &self.code.instructions[pc.index()];
        instruction.jump_targets().chain(instruction.falls_through().then(|| pc.next()))
    }

    /// The paper's `eff`; `None` unless its `app` holds.
    fn edges(&self, pc: Pc, state: &StateType) -> Option<Vec<(Pc, StateType)>> {
        let Effect { after, raised } = self.effect(pc, state)?;
        let mut edges = Vec::new();
        for entry in self.relevant(pc, &raised) {
            let mut stack = state.stack.get(..entry.depth as usize)?.to_vec();
            stack.push(Type::class(entry.class.unwrap_or_else(names::throwable)));
            edges.push((entry.target, StateType { stack, registers: state.registers.clone() }));
        }
        edges.extend(after.iter().flat_map(|after| self.successors(pc).map(|next| (next, after.clone()))));
        require(edges.iter().all(|(_, state)| state.stack.len() <= self.code.max_stack as usize))?;
        Some(edges)
    }

    pub fn effect(&self, pc: Pc, before: &StateType) -> Option<Effect> {
        let mut step = Step { rules: self, state: before.clone(), raised: Some(Vec::new()), completes: true };
        let result = step.execute(&self.code.instructions[pc.index()])?;
        step.state.stack.extend(result.map(|ty| self.method.stack_type(ty)));
        Some(Effect { after: step.completes.then_some(step.state), raised: step.raised })
    }
}

struct Step<'a> {
    rules: &'a Rules<'a>,
    state: StateType,
    raised: Raised,
    completes: bool,
}

impl Step<'_> {
    fn pop(&mut self) -> Option<Type> {
        self.state.stack.pop()
    }

    fn pop_as(&mut self, declared: Type) -> Option<()> {
        require(self.rules.program.is_assignable(self.pop()?, self.rules.method.stack_type(declared)))
    }

    fn pop_arguments(&mut self, parameters: &[Type]) -> Option<()> {
        self.raised = None;
        parameters.iter().rev().try_for_each(|&ty| self.pop_as(ty))
    }

    /// Pops an operand that the paper marks with †.
    fn pop_dereferenced(&mut self, fits: fn(Type) -> bool, raised: &[Symbol]) -> Option<Type> {
        let ty = self.pop().filter(|&ty| ty == Type::NULL || fits(ty))?;
        self.completes = ty != Type::NULL;
        self.raise(&[&[names::null_pointer()], raised].concat());
        Some(ty)
    }

    fn raise(&mut self, classes: &[Symbol]) {
        self.raised.iter_mut().for_each(|raised| raised.extend(classes));
    }

    /// Something is missing, which only a class file may leave to run time.
    fn unlinked(&mut self) -> Option<()> {
        self.raised = None;
        require(self.rules.method.class.flags.contains(ClassFlags::JVM_LINKAGE))
    }

    fn named(&mut self, ty: Type) -> Option<Type> {
        if ty.base_class().is_some_and(|class| self.rules.program.class(class).is_none()) {
            self.unlinked()?;
        }
        Some(ty)
    }

    /// Pops `values` of the field's type, and then its object. Gives the type.
    fn field(&mut self, reference: FieldRef, is_static: bool, values: usize) -> Option<Type> {
        let (class, ty) = match self.rules.program.resolve_field(reference) {
            Some(field) => require(field.is_static() == is_static && (values < 2 || field.is_volatile()))
                .map(|()| (field.class.name, field.ty))?,
            None => self.unlinked().and(reference.ty.map(|ty| (reference.class, ty)))?,
        };
        (0..values).try_for_each(|_| self.pop_as(ty))?;
        self.raise(&[names::null_pointer()]);
        if is_static { self.pop_arguments(&[]) } else { self.pop_as(Type::class(class)) }.map(|()| ty)
    }

    /// The type that the instruction pushes, if any.
    fn execute(&mut self, instruction: &Instruction) -> Option<Option<Type>> {
        use Instruction as I;
        let program = self.rules.program;
        let pushed = match instruction {
            I::Load(register) => (*self.state.registers.get(register.index())?)?,
            I::Push(constant @ Constant::Class(ty)) => self.named(*ty).map(|_| constant.ty())?,
            I::Push(constant) => constant.ty(),
            I::Dup => *self.state.stack.last()?,
            I::Swap => {
                let second = self.state.stack.len().checked_sub(2)?;
                self.state.stack.remove(second)
            }
            I::BinOp(op) => {
                let right = self.pop()?;
                let left = self.pop()?;
                if matches!(op, BinOp::Div | BinOp::Mod) && [Type::INT, Type::LONG].contains(&left) {
                    self.raise(&[names::arithmetic()]);
                }
                op.result_type(left, right)?
            }
            I::Negate => self.pop().filter(|ty| ty.is_numeric())?,
            I::Convert(to) => self.pop().filter(|from| from.is_numeric() && to.is_numeric()).map(|_| *to)?,
            I::New(class) => {
                require(program.class(*class).is_none_or(|class| !class.flags.contains(ClassFlags::ABSTRACT)))?;
                self.raise(&[names::out_of_memory()]);
                let mut above = program.superclasses(*class).chain(program.superinterfaces(*class));
                if above.any(|class| class.method(names::static_initializer()).is_some()) {
                    self.raised = None;
                }
                self.named(Type::class(*class))?
            }
            I::NewArray(element) => {
                self.raise(&[names::negative_array_size(), names::out_of_memory()]);
                self.pop_as(Type::INT).and(self.named(element.array()))?
            }
            I::ALoad => {
                self.pop_as(Type::INT)?;
                return Some(self.pop_dereferenced(Type::is_array, &[names::array_index()])?.element());
            }
            I::ALength => self.pop_dereferenced(Type::is_array, &[]).map(|_| Type::INT)?,
            I::Getfield(field) => self.field(*field, false, 0)?,
            I::Getstatic(field) => self.field(*field, true, 0)?,
            I::Cas(field) => self.field(*field, false, 2).map(|_| Type::BOOLEAN)?,
            I::Checkcast(ty) => {
                self.raise(&[names::class_cast()]);
                self.pop().and(self.named(*ty))?
            }
            I::Instanceof(ty) => self.pop_as(Type::object()).and(self.named(*ty)).map(|_| Type::BOOLEAN)?,
            I::Invoke { .. } | I::InvokeStatic(_) | I::InvokeSpecial(_) | I::InvokeVirtual(_) => {
                self.call(instruction)?
            }
            I::InvokeOpaque(call) => self.pop_arguments(&call.parameters).map(|()| call.result)?,
            _ => return self.consume(instruction).map(|()| None),
        };
        Some(Some(pushed))
    }

    fn call(&mut self, instruction: &Instruction) -> Option<Type> {
        use Instruction as I;
        let program = self.rules.program;
        if let I::Invoke { name, arguments } = *instruction {
            let receiver = *self.state.stack.iter().rev().nth(arguments.into()).filter(|ty| ty.is_reference())?;
            if receiver == Type::NULL {
                self.raised = None;
                self.completes = false;
                return Some(receiver);
            }
            let (Invoked::Method(method) | Invoked::PaperNative(method)) = program.resolve_invoke(receiver, name)?;
            require(method.argument_count() == usize::from(arguments) + 1)?;
            return self.pop_arguments(&method.argument_types().collect::<Vec<_>>()).map(|()| method.result);
        }
        let (I::InvokeStatic(reference) | I::InvokeSpecial(reference) | I::InvokeVirtual(reference)) = instruction
        else {
            return None;
        };
        let is_static = matches!(instruction, I::InvokeStatic(_));
        let owner = match program.resolve_method(reference) {
            Some(method) => {
                require(method.is_static() == is_static)?;
                if matches!(instruction, I::InvokeSpecial(_)) && method.flags.contains(MethodFlags::ABSTRACT) {
                    self.unlinked()?;
                }
                Type::class(method.class.name)
            }
            None => self.unlinked().map(|()| reference.owner)?,
        };
        self.pop_arguments(&reference.parameters)?;
        (is_static || self.pop_as(owner).is_some()).then_some(reference.result)
    }

    /// The instructions that push nothing new.
    fn consume(&mut self, instruction: &Instruction) -> Option<()> {
        use Instruction as I;
        match instruction {
            I::Store(register) => {
                let value = self.pop()?;
                self.state.registers.get_mut(register.index()).map(|register| *register = Some(value))
            }
            I::Pop => self.pop().map(drop),
            I::DupUnder { count, under } => {
                let first = self.state.stack.len().checked_sub(usize::from(count + under))?;
                let copies = self.state.stack[first + usize::from(*under)..].to_vec();
                self.state.stack.splice(first..first, copies);
                Some(())
            }
            I::AStore => {
                self.pop().and(self.pop_as(Type::INT))?;
                self.pop_dereferenced(Type::is_array, &[names::array_index(), names::array_store()]).map(drop)
            }
            I::Putfield(field) => self.field(*field, false, 1).map(drop),
            I::Putstatic(field) => self.field(*field, true, 1).map(drop),
            I::Return => self.pop_as(self.rules.method.result),
            I::Goto(_) => Some(()),
            I::IfFalse(_) => self.pop_as(Type::BOOLEAN),
            I::Switch(table) => {
                require(table.cases.is_sorted_by(|low, high| low.0 < high.0)).and(self.pop_as(Type::INT))
            }
            I::ThrowExc => self.pop_arguments(&[Type::class(names::throwable())]),
            I::MEnter | I::MExit => {
                self.pop_dereferenced(Type::is_reference, &[names::illegal_monitor_state()]).map(drop)
            }
            _ => None,
        }
    }
}
