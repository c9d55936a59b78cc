//! Reads a method's code into the graph. Each reference in a slot is the node of the instruction that made it.

use rustc_hash::FxHashMap;

use super::graph::Watch;
use super::{Agent, Birth, Dereference, Node, Nodes, Role, STATICS, Slot, Solver};
use crate::diagnostic::{Diagnostic, Kind};
use crate::guards::duty::Access;
use crate::guards::index::Routine;
use crate::guards::{Site, annotation};
use crate::program::{Handler, Instruction, MethodHandle, Pc, Type};
use crate::verifier::flow::{Budget, Domain, Frame, Outcome, Registers, Rejection, Transfer};

type NodeState = Frame<Option<Node>>;

struct Reader<'r, 'a, 'p> {
    solver: &'r mut Solver<'a, 'p>,
    routine: &'r Routine<'p>,
    results: FxHashMap<Pc, Node>,
    caught: FxHashMap<Handler, Node>,
    /// The nodes in which paths meet, with their place.
    meetings: FxHashMap<Node, Pc>,
    /// The latest operands of each instruction, which are those of the solution.
    operands: FxHashMap<Pc, Nodes>,
}

impl<'p> Solver<'_, 'p> {
    pub(super) fn read(&mut self, method: MethodHandle<'p>) -> Result<(), Box<Diagnostic>> {
        let Some(routine) = self.analysis.routine(method) else { return Ok(()) };
        let body = routine.typing.graph();
        let (results, caught, meetings, operands) = Default::default();
        let mut reader = Reader { solver: self, routine: &routine, results, caught, meetings, operands };
        let solution = body.solve(&mut reader)?;
        let (results, mut operands) = (reader.results.clone(), std::mem::take(&mut reader.operands));
        if annotation::has_guarded_locals(method) {
            let mut cursor = solution.cursor(body, reader);
            for (pc, store) in body.instructions().filter(|(_, it)| matches!(it, Instruction::Store(_))) {
                operands.extend(cursor.seek(pc).map(|state| (pc, state.operands(store).into())));
            }
        }
        for (pc, _) in body.instructions() {
            if let Some(nodes) = operands.get(&pc) {
                self.constrain(Site { method, pc }, &routine, nodes, results.get(&pc).copied());
            }
        }
        let flow = self.flow(method);
        (flow.results, flow.operands) = (results, operands);
        Ok(())
    }

    fn constrain(&mut self, site: Site<'p>, routine: &Routine<'p>, operands: &Nodes, result: Option<Node>) {
        use Instruction as I;
        let instruction = site.instruction();
        let first = operands.first().copied().flatten();
        if let (I::Getfield(_) | I::Putfield(_) | I::Cas(_) | I::ALoad | I::AStore | I::ALength, Some(node)) =
            (instruction, first)
        {
            let access = Access::at(site);
            self.found.dereferences.push(Dereference { site, operand: 0, node, access, by: Agent::Instruction });
        }
        match instruction {
            I::New(class) => self.allocate(site, Type::class(*class), result),
            I::NewArray(element) => self.allocate(site, element.array(), result),
            I::Getfield(_) | I::Putfield(_) | I::Cas(_) | I::Getstatic(_) | I::Putstatic(_) => {
                self.access_field(site, operands, result);
            }
            I::ALoad | I::AStore => {
                let value = if site.writes() { operands[2] } else { result };
                if let (Some(array), Some(value)) = (first, value) {
                    let graph = &mut self.found.graph;
                    let elements = graph.node(Role::Contents, Type::object());
                    graph.watch(array, Watch::Elements(elements));
                    if site.writes() { graph.edge(value, elements) } else { graph.edge(elements, value) }
                }
            }
            I::Checkcast(ty) => {
                self.edge(first, result);
                let is_input = ty.class_name().is_some_and(|class| self.analysis.program.is_input(class));
                if let (Some(from), Some(into), true) = (first, result, is_input) {
                    self.found.graph.watch(from, Watch::Cast(*ty, into));
                }
            }
            I::Return => {
                let result = self.flow(site.method).result;
                self.edge(first, result);
            }
            I::ThrowExc => self.edge(first, Some(self.found.thrown)),
            I::InvokeOpaque(_) => self.invoke(site, None, operands.clone(), result),
            _ => routine
                .call(site.pc)
                .into_iter()
                .for_each(|call| self.invoke(site, Some(call), operands.clone(), result)),
        }
    }

    fn allocate(&mut self, site: Site<'p>, ty: Type, result: Option<Node>) {
        if let Some(node) = result {
            let object = self.create(ty, Birth::Created(site, node));
            self.found.graph.add_one(node, object);
        }
    }

    fn access_field(&mut self, site: Site<'p>, operands: &[Option<Node>], result: Option<Node>) {
        let field = self.analysis.field_of(site.instruction());
        let value = if site.writes() { operands[operands.len() - 1] } else { result };
        let (Some(field), Some(value)) = (field, value) else { return };
        if !site.writes() && !self.analysis.program.is_input(field.class.name) {
            self.library_object(site, field.ty, value);
        }
        if field.is_static() {
            let cell = self.cell(STATICS, Slot::Field(field));
            if site.writes() { self.found.graph.edge(value, cell) } else { self.found.graph.edge(cell, value) }
        } else if let Some(holder) = operands[0] {
            let watch = if site.writes() { Watch::Store(field, value) } else { Watch::Load(field, value) };
            self.found.graph.watch(holder, watch);
        }
    }
}

impl Reader<'_, '_, '_> {
    fn meet(&mut self, at: Pc, ours: Option<Node>, theirs: Option<Node>) -> Option<Node> {
        let (Some(known), Some(other)) = (ours, theirs.filter(|_| ours != theirs)) else { return ours.or(theirs) };
        let graph = &mut self.solver.found.graph;
        let mut meeting = known;
        if self.meetings.get(&known) != Some(&at) {
            meeting = graph.node(Role::Plumbing, Type::object());
            self.meetings.insert(meeting, at);
            graph.edge(known, meeting);
        }
        graph.edge(other, meeting);
        Some(meeting)
    }
}

impl Transfer for Reader<'_, '_, '_> {
    type Value = Option<Node>;
    type Facts = ();

    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Option<Node>],
        _: &NodeState,
    ) -> Result<Outcome<Option<Node>>, Rejection> {
        use Instruction as I;
        if !matches!(instruction, I::Push(_) | I::BinOp(_) | I::Goto(_) | I::IfFalse(_)) {
            self.operands.insert(pc, operands.into());
        }
        let site = Site { method: self.routine.typing.graph().method, pc };
        Ok(self.routine.typing.outcome(pc).map(|ty| {
            let node = self.results.get(&pc).copied().or_else(|| self.solver.node(Role::ResultOf(site), ty))?;
            self.results.insert(pc, node);
            Some(node)
        }))
    }
}

impl Domain for Reader<'_, '_, '_> {
    const KIND: Kind = Kind::Guard;

    fn entry(&mut self) -> NodeState {
        let body = self.routine.typing.graph();
        let parameters = self.solver.flow(body.method).parameters.iter().copied();
        Frame { stack: Vec::new(), registers: Registers::new(parameters, body.register_count()), facts: () }
    }

    fn caught(&mut self, handler: &Handler) -> Result<Option<Node>, Rejection> {
        let found = &mut self.solver.found;
        Ok(Some(*self.caught.entry(*handler).or_insert_with(|| {
            let node = found.graph.node(Role::Plumbing, handler.class.map_or_else(Type::object, Type::class));
            found.graph.edge(found.thrown, node);
            node
        })))
    }

    fn join(
        &mut self,
        at: Pc,
        into: &mut NodeState,
        other: &NodeState,
        budget: &mut Budget,
    ) -> Result<bool, Rejection> {
        let mut changed = false;
        for (ours, &theirs) in into.stack.iter_mut().zip(&other.stack) {
            let meeting = self.meet(at, *ours, theirs);
            changed |= std::mem::replace(ours, meeting) != meeting;
        }
        Ok(into.registers.join(&other.registers, budget, |ours, theirs| Some(self.meet(at, ours, theirs))) | changed)
    }
}
