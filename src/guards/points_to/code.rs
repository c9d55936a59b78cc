//! Reads a method's code into constraints.
//!
//! A data-flow pass first names each reference in a slot by the pointer of the instruction that made it, and adds a
//! pointer where paths meet, like the φ of SSA form. So a register that is used for two things keeps them apart.

use rustc_hash::FxHashMap;

use super::graph::Constraint;
use super::solver::Solver;
use super::{Agent, Creation, Dereference, Pointer, Pointers, Role, STATICS, Slot};
use crate::diagnostic::{Diagnostic, Kind};
use crate::guards::annotation;
use crate::guards::index::{Site, TypedMethod};
use crate::program::{Handler, Instruction, MethodHandle, Pc, Type};
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Registers, Rejection, Transfer};

type PointerState = Frame<Option<Pointer>>;

/// The pass that finds the pointers of each instruction's operands and result.
struct PointerPass<'r, 'a, 'p> {
    solver: &'r mut Solver<'a, 'p>,
    typed: &'r TypedMethod<'p>,
    results: FxHashMap<Pc, Pointer>,
    /// The latest operands of each instruction, which are those of the solution.
    operands: FxHashMap<Pc, Pointers>,
    caught: FxHashMap<Handler, Pointer>,
    /// The pointers in which paths meet, with their place.
    phis: FxHashMap<Pointer, Pc>,
}

impl<'p> Solver<'_, 'p> {
    pub fn read_code(&mut self, method: MethodHandle<'p>) -> Result<(), Box<Diagnostic>> {
        let Some(typed) = self.index.typed_method(method) else { return Ok(()) };
        let graph = typed.typing.graph();
        let mut pass = PointerPass::new(self, &typed);
        let solution = graph.solve(&mut pass)?;
        let results = pass.results.clone();
        let mut operands = std::mem::take(&mut pass.operands);

        // A pass never sees a `Store`, so what a guarded local is given takes a replay.
        if annotation::has_guarded_locals(method) {
            let mut cursor = solution.cursor(graph, pass);
            for (pc, instruction) in graph.instructions() {
                if matches!(instruction, Instruction::Store(_))
                    && let Some(state) = cursor.seek(pc)
                {
                    operands.insert(pc, state.operands(instruction).into());
                }
            }
        }
        for (pc, _) in graph.instructions() {
            if let Some(operands) = operands.get(&pc) {
                self.constrain(Site { method, pc }, &typed, operands, results.get(&pc).copied());
            }
        }
        let pointers = self.reach(method);
        pointers.results = results;
        pointers.operands = operands;
        Ok(())
    }

    fn constrain(&mut self, site: Site<'p>, typed: &TypedMethod<'p>, operands: &Pointers, result: Option<Pointer>) {
        use Instruction as I;
        let instruction = site.instruction();
        let first = operands.first().copied().flatten();
        if matches!(instruction, I::Getfield(_) | I::Putfield(_) | I::Cas(_) | I::ALoad | I::AStore | I::ALength)
            && let Some(pointer) = first
        {
            let access = site.access();
            self.found.dereferences.push(Dereference { site, operand: 0, pointer, access, by: Agent::Instruction });
        }
        match instruction {
            I::New(class) => self.allocate(site, Type::class(*class), result),
            I::NewArray(element) => self.allocate(site, element.array(), result),
            I::Getfield(_) | I::Getstatic(_) => self.load_field(site, first, result),
            I::Putfield(_) | I::Putstatic(_) | I::Cas(_) => self.store_field(site, first, operands[operands.len() - 1]),
            I::ALoad => self.access_element(site, first, result),
            I::AStore => self.access_element(site, first, operands[2]),
            I::Checkcast(ty) => self.cast(*ty, first, result),
            I::Return => {
                let returned = self.reach(site.method).result;
                self.copy(first, returned);
            }
            I::ThrowExc => self.copy(first, Some(self.found.thrown)),
            I::InvokeOpaque(_) => self.invoke(site, None, operands.clone(), result),
            _ => {
                if let Some(call) = typed.call(site.pc) {
                    self.invoke(site, Some(call), operands.clone(), result);
                }
            }
        }
    }

    fn allocate(&mut self, site: Site<'p>, ty: Type, result: Option<Pointer>) {
        let Some(result) = result else { return };
        let object = self.new_object(ty, Creation::New(site, result));
        self.found.graph.add_object(result, object);
    }

    fn load_field(&mut self, site: Site<'p>, holder: Option<Pointer>, result: Option<Pointer>) {
        let Some(result) = result else { return };
        let Some(field) = self.index.field_of(site.instruction()) else { return };
        if !self.program.is_input(field.class.name) {
            self.add_library_object(site, field.ty, result);
        }
        if field.is_static() {
            let cell = self.found.cell(STATICS, Slot::Field(field));
            self.found.graph.add_edge(cell, result);
        } else if let Some(holder) = holder {
            self.found.graph.add_constraint(holder, Constraint::Load(field, result));
        }
    }

    /// `holder` means nothing for a static field.
    fn store_field(&mut self, site: Site<'p>, holder: Option<Pointer>, value: Option<Pointer>) {
        let Some(value) = value else { return };
        let Some(field) = self.index.field_of(site.instruction()) else { return };
        if field.is_static() {
            let cell = self.found.cell(STATICS, Slot::Field(field));
            self.found.graph.add_edge(value, cell);
        } else if let Some(holder) = holder {
            self.found.graph.add_constraint(holder, Constraint::Store(field, value));
        }
    }

    /// `value` is what is stored or loaded.
    fn access_element(&mut self, site: Site<'p>, array: Option<Pointer>, value: Option<Pointer>) {
        let Some((array, value)) = array.zip(value) else { return };
        let graph = &mut self.found.graph;
        let elements = graph.new_pointer(Role::Contents, Type::object());
        graph.add_constraint(array, Constraint::Elements(elements));
        if site.writes() {
            graph.add_edge(value, elements);
        } else {
            graph.add_edge(elements, value);
        }
    }

    fn cast(&mut self, ty: Type, operand: Option<Pointer>, result: Option<Pointer>) {
        let Some((operand, result)) = operand.zip(result) else { return };
        self.found.graph.add_edge(operand, result);
        if self.is_input_class(ty) {
            self.found.graph.add_constraint(operand, Constraint::Cast(ty, result));
        }
    }
}

impl<'r, 'a, 'p> PointerPass<'r, 'a, 'p> {
    fn new(solver: &'r mut Solver<'a, 'p>, typed: &'r TypedMethod<'p>) -> Self {
        Self {
            solver,
            typed,
            results: FxHashMap::default(),
            operands: FxHashMap::default(),
            caught: FxHashMap::default(),
            phis: FxHashMap::default(),
        }
    }

    fn result_of(&mut self, pc: Pc, ty: Type) -> Option<Pointer> {
        if let Some(&known) = self.results.get(&pc) {
            return Some(known);
        }
        let site = Site { method: self.typed.typing.graph().method, pc };
        let pointer = self.solver.new_pointer(Role::ResultOf(site), ty)?;
        self.results.insert(pc, pointer);
        Some(pointer)
    }

    /// The pointer of a slot in which two meet. A slot gets one φ at each place, and later paths only add edges to it.
    fn merge(&mut self, at: Pc, ours: Option<Pointer>, theirs: Option<Pointer>) -> Option<Pointer> {
        let Some((ours, theirs)) = ours.zip(theirs) else { return ours.or(theirs) };
        if ours == theirs {
            return Some(ours);
        }
        let graph = &mut self.solver.found.graph;
        let mut phi = ours;
        if self.phis.get(&ours) != Some(&at) {
            phi = graph.new_pointer(Role::Plumbing, Type::object());
            self.phis.insert(phi, at);
            graph.add_edge(ours, phi);
        }
        graph.add_edge(theirs, phi);
        Some(phi)
    }
}

impl Transfer for PointerPass<'_, '_, '_> {
    type Value = Option<Pointer>;
    type Facts = ();

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Option<Pointer>],
        _: &PointerState,
    ) -> Result<Outcome<Option<Pointer>>, Rejection> {
        use Instruction as I;
        if !matches!(instruction, I::Push(_) | I::BinOp(_) | I::Goto(_) | I::IfFalse(_)) {
            self.operands.insert(pc, operands.into());
        }
        Ok(self.typed.typing.outcome(pc).map(|ty| self.result_of(pc, ty)))
    }
}

impl Domain for PointerPass<'_, '_, '_> {
    const KIND: Kind = Kind::Guard;

    fn entry(&mut self) -> PointerState {
        let graph = self.typed.typing.graph();
        let parameters = self.solver.reach(graph.method).parameters.iter().copied();
        Frame { stack: Vec::new(), registers: Registers::new(parameters, graph.register_count()), facts: () }
    }

    fn caught(&mut self, handler: &Handler) -> Result<Option<Pointer>, Rejection> {
        let found = &mut self.solver.found;
        let exception = *self.caught.entry(*handler).or_insert_with(|| {
            let class = handler.class.map_or_else(Type::object, Type::class);
            let pointer = found.graph.new_pointer(Role::Plumbing, class);
            found.graph.add_edge(found.thrown, pointer);
            pointer
        });
        Ok(Some(exception))
    }

    fn join(
        &mut self,
        at: Pc,
        into: &mut PointerState,
        other: &PointerState,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        let mut changed = false;
        for (ours, &theirs) in into.stack.iter_mut().zip(&other.stack) {
            let merged = self.merge(at, *ours, theirs);
            changed |= merged != *ours;
            *ours = merged;
        }
        changed |= into.registers.join(&other.registers, budget, |ours, theirs| Some(self.merge(at, ours, theirs)));
        Ok(changed)
    }
}
