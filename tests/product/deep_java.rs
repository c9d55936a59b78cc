//! Java whose declarations or operands form long chains is compiled or refused, and never overflows the native stack.

use crate::support::{Run, Scratch};

fn compile(source: &str) -> Run {
    Scratch::with("A.java", source).jtvm(&["compile", "A.java"])
}

fn repeat(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn constant_chain(length: usize) -> String {
    let links = repeat(length, |n| format!("class C{n} {{ static final int X = C{}.X + 1; }}\n", n + 1));
    format!("{links} class C{length} {{ static final int X = 0; }}")
}

#[test]
fn a_chain_of_constants_is_folded_up_to_a_limit() {
    let main = "class A { public static void main(String[] args) { final short x = C0.X; System.out.print(x); } }";
    let scratch = Scratch::with("A.java", format!("{main}\n{}", constant_chain(2_000)));
    assert_eq!(scratch.jtvm(&["run", "A.java"]).ok(), "2000");
    compile(&constant_chain(9_000)).says(2, &["error[limit]", "constants"]);
}

#[test]
fn a_chain_of_headers_meets_a_limit() {
    let header = |n: usize| format!("{}C{}.X{}", "L<".repeat(99), n + 1, ">".repeat(99));
    let links = repeat(130, |n| format!("class C{n} extends {} {{}}\n", header(n)));
    compile(&format!("class L<T> {{ static class X {{}} }} {links} class C130 extends L<C0> {{}}"))
        .says(2, &["error[limit]", "class headers"]);
}

#[test]
fn a_chain_of_type_parameters_meets_a_limit() {
    let links = repeat(5_000, |n| format!("T{n} extends T{} & Runnable, ", n + 1));
    compile(&format!("class A<{links} T5000> {{}}")).says(2, &["error[limit]", "type parameters"]);
}

#[test]
fn chains_inside_left_operands_count_towards_the_depth() {
    for link in ["+ x", ".trim()"] {
        let closing = format!("{})", link.repeat(3_000));
        let source = format!("class A {{ String x = {}x{}; }}", "(".repeat(10), closing.repeat(10));
        compile(&source).says(2, &["error[limit]", "levels deep"]);
    }
}

#[test]
fn types_that_grow_with_each_link_meet_a_limit() {
    let variables = repeat(2_500, |n| format!("var a{} = wrap(a{n});\n", n + 1));
    let arrays = format!("class A {{ <T> T[] wrap(T t) {{ return null; }} void m(A a0) {{ {variables} }} }}");
    compile(&arrays).says(2, &["error[limit]", "parts"]);

    let argument = format!("{}T{}", "L<".repeat(30), ">".repeat(30));
    let classes = repeat(200, |n| format!("class C{}<T> extends C{n}<{argument}> {{}}\n", n + 1));
    let supertypes = format!("class L<T> {{}} class C0<T> {{}} {classes} class A {{ C0<?> c = new C200<A>(); }}");
    compile(&supertypes).says(2, &["error[limit]", "a supertype of"]);
}

#[test]
fn wildcards_that_bound_each_other_are_captured() {
    let source = "interface Left<R extends Right<? extends Left<R>>> { R right(); }
        interface Right<L extends Left<? extends Right<L>>> { L left(); }
        class A { Object across(Left<?> left) { return left.right().left().right(); } }";
    compile(source).ok();
}

#[test]
fn a_target_that_uses_its_own_annotation_is_an_error() {
    let source = "@java.lang.annotation.Target(new Object() { @A int x; }) @interface A {}";
    compile(source).says(1, &["incompatible types"]);
}

#[test]
fn a_type_parameter_below_its_own_array_is_an_error() {
    compile("class A<T extends T[]> { void m(T t) {} }").says(1, &["a type variable is required"]);
}

/// Each takes a fraction of a second, and would take half a minute or more if look-ups searched a list.
#[test]
fn many_locals_overrides_and_overloads_compile_in_linear_time() {
    let locals = repeat(60_000, |n| format!("int v{} = v{n};\n", n + 1));
    let methods = |parameter: &str| repeat(30_000, |n| format!("void m{n}({parameter} p) {{}}\n"));
    let classes = repeat(1_500, |n| format!("class P{n} {{}}\n"));
    let overloads = repeat(1_500, |n| format!("void m(P{n} p) {{}}\n"));
    for source in [
        format!("class A {{ void m(int v0) {{ {locals} }} }}"),
        format!("class A<T> {{ {} }} class B extends A<String> {{ {} }}", methods("T"), methods("String")),
        format!("{classes} class A {{ {overloads} }} class B extends A {{ {overloads} }}"),
    ] {
        Scratch::with("A.java", source).shell("ulimit -t 10; jtvm compile A.java").ok();
    }
}
