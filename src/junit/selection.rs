//! Which tests `--filter` and `--tag` choose.

use super::{Invocation, Test};

pub struct Selection<'a> {
    /// Each is a part of an id, in which `*` stands for any text and a dot may stand for `#` or `$`.
    pub filters: &'a [String],
    /// A test needs one of them, and none of those that begin with `!`.
    pub tags: &'a [String],
}

impl Selection<'_> {
    /// Whether any invocation of the test may be chosen. The others' arguments need not be listed.
    pub fn may_choose(&self, test: &Test) -> bool {
        let without_number = |filter: &str| matches(filter.split('[').next().unwrap_or(filter), &test.id);
        self.chooses_by_tags(test) && self.has_filter(without_number)
    }

    pub fn chooses(&self, invocation: &Invocation) -> bool {
        let stands_for_several = invocation.id == invocation.test.id;
        stands_for_several || self.has_filter(|filter| matches(filter, &invocation.id))
    }

    fn has_filter(&self, fits: impl Fn(&str) -> bool) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| fits(filter))
    }

    fn chooses_by_tags(&self, test: &Test) -> bool {
        // A category of JUnit 4 is a class, which may go by its simple name.
        let has =
            |wanted: &str| test.tags.iter().any(|tag| tag == wanted || tag.rsplit(['.', '$']).next() == Some(wanted));
        let mut excluded = self.tags.iter().filter_map(|tag| tag.strip_prefix('!'));
        let included: Vec<_> = self.tags.iter().filter(|tag| !tag.starts_with('!')).collect();
        !excluded.any(has) && (included.is_empty() || included.into_iter().any(|tag| has(tag)))
    }
}

fn matches(filter: &str, id: &str) -> bool {
    let dotted = |text: &str| text.replace(['#', '$'], ".");
    let id = dotted(id);
    dotted(filter).split('*').try_fold(id.as_str(), |rest, part| Some(rest.split_once(part)?.1)).is_some()
}
