//! What `fixtures/guards` cannot show.

use crate::check::{Options, check};
use crate::diagnostic::Diagnostic;
use crate::verifier::testing::compile;

#[test]
fn terms_of_any_length_are_joined() {
    let chain = "x = ((ReadWriteLock) x).readLock();".repeat(20_000);
    let source = format!(
        "import java.util.concurrent.locks.*; class A {{
            @net.jcip.annotations.GuardedBy(\"this\") int count;
            synchronized void m(Object x, Object y, boolean flag) {{
                if (flag) {{ {chain} }} else {{ x = y; {chain} }}
                count++;
            }}
        }}"
    );
    assert_eq!(check(&compile(&source).unwrap(), &Options::default()).diagnostics, []);
}

fn findings(source: &str) -> Vec<Diagnostic> {
    let source = format!("import java.util.*; import net.jcip.annotations.GuardedBy; {source}");
    check(&compile(&source).unwrap(), &Options::default()).diagnostics
}

#[test]
fn a_guard_that_cannot_be_resolved_is_one_finding() {
    let found = findings(
        "class A {
            @GuardedBy(\"missing\") int first;
            @GuardedBy(\"missing\") int second;
            int sum() { return first
                + second
                + first; }
        }",
    );
    let [finding] = &found[..] else { panic!("{found:?}") };
    assert_eq!(finding.place.line, Some(4));
    let notes: Vec<_> = finding.notes.iter().map(|note| note.message.as_str()).collect();
    assert_eq!(notes, ["it is also the guard of `A.second`", "none of the 3 uses that need it was checked"]);
}

#[test]
fn a_finding_in_a_lambda_says_where_it_escapes() {
    let found = findings(
        "class A {
            @GuardedBy(\"this\") int count;
            Runnable saved;
            synchronized void later() { save(() -> count++); }
            void save(Runnable task) { saved = task; }
        }",
    );
    let escape = found[0].notes.last().unwrap();
    assert!(escape.message.ends_with("it is stored in `A.saved`"), "{found:?}");
    assert_eq!(escape.place.as_ref().unwrap().line, Some(5));
}

#[test]
fn an_override_that_the_library_may_call_at_any_time_is_reported() {
    let found = findings(
        "class A {
            static final Object LOCK = new Object();
            Set<String> sorted = new TreeSet<>(new Comparator<String>() {
                @GuardedBy(\"LOCK\") public int compare(String left, String right) { return 0; }
            });
        }",
    );
    assert!(found.iter().any(|finding| finding.message.contains("whose callers do not hold it")), "{found:?}");
}

#[test]
fn a_suppressed_access_takes_the_guarantee_away() {
    let source = "class A {
        @net.jcip.annotations.GuardedBy(\"this\") int count;
        @SuppressWarnings(\"GuardedBy\") int peek() { return count; }
    }";
    let options = Options { guards: Some(super::Protection::Value), ..Options::default() };
    let [verdict] = &check(&compile(source).unwrap(), &options).diagnostics[..] else { panic!() };
    assert!(verdict.message.contains("is no guarantee"), "{verdict:?}");
}
