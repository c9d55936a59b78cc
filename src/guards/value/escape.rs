//! How a guarded object got to the place where it is used without its guard.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Exposure, Values};
use crate::diagnostic::Note;
use crate::guards::Analysis;
use crate::guards::points_to::{Birth, Node, ObjectId, Role};
use crate::program::Instruction;

/// Of a longer way, the middle is left out.
const STEPS_SHOWN: usize = 8;

impl<'p> Values<'_, 'p> {
    pub fn escape(&self, analysis: &mut Analysis<'p>, exposure: &Exposure<'p>) -> Vec<Note> {
        let (graph, subject) = (&self.points_to.graph, self.subject);
        let arriving = self.points_to.objects_at(exposure.node);
        let guarded = arriving.intersection(&self.objects).iter().next();
        let Some(object) = guarded.or_else(|| arriving.intersection(&self.indirect).iter().next()) else {
            return Vec::new();
        };

        let homes: Vec<_> = self.homes.iter().map(|&(_, node)| node).collect();
        if let Some(way) = self.way(object, &homes, exposure.node) {
            return self.describe(analysis, &way);
        }
        let fate = if guarded.is_some() { "is stored in" } else { "holds, or is a view of, the value of" };
        let (Birth::Created(site, node) | Birth::Library(site, node)) = graph.object(object).birth else {
            return vec![Note {
                message: format!("an object from a caller outside the inputs {fate} {subject}"),
                place: None,
            }];
        };
        let birth = Note {
            message: format!("an object that is made here {fate} {subject}"),
            place: Some(analysis.index.place(site)),
        };
        let way = self.way(object, &[node], exposure.node).unwrap_or_default();
        [birth].into_iter().chain(self.describe(analysis, way.get(1..).unwrap_or_default())).collect()
    }

    /// A shortest way for the object from one of `starts` to `end`.
    fn way(&self, object: ObjectId, starts: &[Node], end: Node) -> Option<Vec<Node>> {
        let graph = &self.points_to.graph;
        let mut previous = FxHashMap::default();
        let mut pending: VecDeque<_> = starts.iter().map(|&start| (graph.find(start), None)).collect();
        while let Some((node, from)) = pending.pop_front() {
            let (true, Entry::Vacant(entry)) = (graph.objects_at(node).contains(object), previous.entry(node)) else {
                continue;
            };
            entry.insert(from);
            if node == graph.find(end) {
                let mut way: Vec<_> = std::iter::successors(Some(node), |node| previous[node]).collect();
                way.reverse();
                return Some(way);
            }
            pending.extend(graph.successors(node).map(|next| (next, Some(node))));
        }
        None
    }

    fn describe(&self, analysis: &mut Analysis<'p>, way: &[Node]) -> Vec<Note> {
        let is_home = |node| self.homes.iter().any(|&(holder, home)| holder.is_some() && home == node);
        let steps = way.iter().filter(|&&node| !is_home(node));
        let mut notes: Vec<_> = steps.filter_map(|&node| note(analysis, self.points_to.graph.role(node))).collect();
        notes.dedup();
        if notes.len() > STEPS_SHOWN {
            let middle = STEPS_SHOWN / 2..notes.len() - STEPS_SHOWN / 2;
            let gap = Note { message: format!("{} more steps follow", middle.len()), place: None };
            notes.splice(middle, [gap]);
        }
        notes
    }
}

fn note<'p>(analysis: &mut Analysis<'p>, role: Role<'p>) -> Option<Note> {
    let (message, place) = match role {
        Role::Plumbing => return None,
        Role::Parameter(method) => (format!("the object is passed to `{method}`"), None),
        Role::Field(field) => (format!("the object is stored in `{field}`"), None),
        Role::Contents => ("the object is kept in an array or by the library".to_owned(), None),
        Role::Thrown => ("the object is thrown".to_owned(), None),
        Role::ResultOf(site) => {
            let how = match (site.instruction(), analysis.field_of(site.instruction())) {
                (_, Some(field)) => format!("read from `{field}`"),
                (Instruction::ALoad, _) => "read from an array".to_owned(),
                (Instruction::New(_) | Instruction::NewArray(_), _) => "made".to_owned(),
                _ => format!("returned by `{}`", analysis.call_at(site)?.resolved?),
            };
            (format!("the object is {how} here"), Some(analysis.index.place(site)))
        }
    };
    Some(Note { message, place })
}
