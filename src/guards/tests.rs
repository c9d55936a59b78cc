//! What `fixtures/guards` cannot show.

use crate::check::{Options, check};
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
