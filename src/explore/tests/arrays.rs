//! Every public method of the library that takes an array is seen to touch it, if it does.
//!
//! Whether it does is decided without the race detector: the call changes the array, or gives another result for
//! other elements. Each such call must then race with a thread that writes the array.

use std::collections::BTreeSet;

use super::{load, prepare};
use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Ending, Machine, Settings, Vm};
use crate::explore::RaceDetector;
use crate::program::{Class, ClassFlags, Method, MethodFlags, Program, Type, source_name};
use crate::{container, runtime};

/// `CASES` stands for the cases, one a line. Each is a name, a maker of arrays, and a call.
const PROGRAM: &str = r#"
import java.util.*; import java.util.function.*; 
public class P {
    interface Call { Object on(Object array) throws Throwable; }
    static String show(Object value) {
        if (value instanceof java.util.stream.BaseStream stream) { List list = new ArrayList(); stream.iterator().forEachRemaining(list::add); value = list; }
        return Arrays.deepToString(new Object[] {value});
    }
    static String state(Object receiver) throws Exception {
        if (receiver instanceof java.io.Flushable stream) stream.flush();
        // An identity hash would make every result another.
        return String.valueOf(receiver).contains("@") ? "" : String.valueOf(receiver);
    }
    static String outcome(Call call, Object array) {
        try { return show(call.on(array)); } catch (Throwable thrown) { return "threw"; }
    }
    static <T extends Collection> T filled(T collection) { collection.add("x"); return collection; }
    static void check(String name, IntFunction<Object> make, Call call, BiConsumer<Object, Object> copy) throws Exception {
        Object array = make.apply(1);
        String first = outcome(call, array);
        boolean writes = !show(array).equals(show(make.apply(1)));
        boolean reads = first.equals(outcome(call, make.apply(1))) && !first.equals(outcome(call, make.apply(0)));
        Object shared = make.apply(1), source = make.apply(1);
        Thread writer = new Thread(() -> copy.accept(source, shared), name);
        writer.start(); outcome(call, shared); writer.join();
        if (reads || writes) System.out.println("touches " + name);
    }
    public static void main(String[] args) throws Exception {
CASES    }
}"#;

/// Each case has a write on its own line, since races between the same two lines are one finding.
const WRITE: &str = "(from, to) -> System.arraycopy(from, 0, to, 0, 2)";

/// An array of two elements, which differ with `k`.
fn array_of(ty: Type) -> Option<String> {
    let elements = match ty.element()?.to_string().as_str() {
        "boolean" => "k == 1, k == 0".into(),
        "java.lang.Object" | "java.lang.String" | "java.lang.CharSequence" | "java.lang.Comparable" => {
            r#""b" + k, "a""#.into()
        }
        element if !ty.element()?.is_reference() => format!("({element}) (98 + k), ({element}) 97"),
        _ => return None,
    };
    Some(format!("new {ty} {{{elements}}}"))
}

/// `integers` is how many `int`s have come since the last array: first an offset, and then a length or an end.
fn argument(ty: Type, integers: usize) -> String {
    let value = match ty.to_string().as_str() {
        "int" => if integers == 0 { "0" } else { "2" }.into(),
        "boolean" => "false".into(),
        "java.lang.String" => r#""UTF-8""#.into(),
        "java.lang.Object" | "java.lang.CharSequence" => r#""a""#.into(),
        "java.nio.charset.Charset" => "java.nio.charset.StandardCharsets.UTF_8".into(),
        "java.util.Collection" => "new ArrayList()".into(),
        "java.util.Comparator" => "Comparator.naturalOrder()".into(),
        _ if !ty.is_reference() => "97".into(),
        _ => array_of(ty).map_or("null".into(), |array| array.replace('k', "1")),
    };
    format!("({}) {value}", ty.to_string().replace('$', "."))
}

fn receiver(program: &Program, class: &Class) -> Option<String> {
    let name = class.name.as_str();
    let special = match name.rsplit('.').next()? {
        "String" => r#""xy""#,
        "StringBuilder" => r#"new StringBuilder("xy")"#,
        "StringBuffer" => r#"new StringBuffer("xy")"#,
        "Random" => "new Random(1)",
        "PrintStream" => "new java.io.PrintStream(sink)",
        "PrintWriter" => "new java.io.PrintWriter(sink, true)",
        "ByteArrayInputStream" => "new java.io.ByteArrayInputStream(new byte[2])",
        "StringReader" => r#"new java.io.StringReader("xy")"#,
        "ArrayBlockingQueue" => "filled(new java.util.concurrent.ArrayBlockingQueue(1))",
        "AtomicStampedReference" => r#"new java.util.concurrent.atomic.AtomicStampedReference("x", 5)"#,
        "AtomicMarkableReference" => r#"new java.util.concurrent.atomic.AtomicMarkableReference("x", false)"#,
        "SynchronousQueue" | "DelayQueue" => return Some(format!("new {name}()")),
        _ => "",
    };
    if !special.is_empty() {
        return Some(special.into());
    }
    let is_default_constructor = |method: &Method| method.name.as_str() == "<init>" && is_public(method);
    if class.flags.contains(ClassFlags::ABSTRACT) || !class.methods.iter().any(is_default_constructor) {
        return None;
    }
    let is_collection = program.is_subtype(Type::class(class.name), Type::class("java.util.Collection".into()));
    Some(if is_collection { format!("filled(new {name}())") } else { format!("new {name}()") })
}

fn is_public(method: &Method) -> bool {
    method.flags.contains(MethodFlags::PUBLIC) && !method.flags.contains(MethodFlags::SYNTHETIC)
}

/// The call with `array` as the parameter at `place`. Its result includes the receiver, and what that has printed.
fn call(program: &Program, class: &Class, method: &Method, place: usize) -> Option<String> {
    let mut arguments = Vec::new();
    let mut integers = 0;
    for (index, &ty) in method.parameters.iter().enumerate() {
        arguments.push(if index == place { format!("({ty}) array") } else { argument(ty, integers) });
        integers = if ty.is_array() { 0 } else { integers + usize::from(ty == Type::INT) };
    }
    let arguments = arguments.join(", ");
    let name = source_name(method.name);
    let (setup, expression) = if name == "<init>" {
        (String::from("Object it = null;"), format!("new {}({arguments})", class.name))
    } else if method.flags.contains(MethodFlags::STATIC) {
        (String::from("Object it = null;"), format!("{}.{name}({arguments})", class.name))
    } else {
        (format!("{} it = {};", class.name, receiver(program, class)?), format!("it.{name}({arguments})"))
    };
    let is_void = method.result == Type::VOID && name != "<init>";
    let result =
        if is_void { format!("{expression}; Object result = null;") } else { format!("Object result = {expression};") };

    Some(format!(
        "var sink = new java.io.ByteArrayOutputStream(); {setup} {result} return show(result) + state(it) + sink;"
    ))
}

fn generate() -> String {
    let classes = container::read(include_bytes!("../../runtime/library.jtc")).unwrap().classes;
    let program = Program::new(Vec::new(), vec![runtime::library()]);
    let is_offered = |class: &&Class| {
        class.flags.contains(ClassFlags::PUBLIC) && class.name.as_str().starts_with("java.") && class.nesting.is_none()
    };
    let mut cases = String::new();
    for class in classes.iter().filter(is_offered) {
        let mut seen = BTreeSet::new();
        for (depth, method) in program
            .superclasses(class.name)
            .enumerate()
            .flat_map(|(depth, it)| it.methods.iter().map(move |method| (depth, method)))
        {
            let is_own_only = method.flags.contains(MethodFlags::STATIC) || source_name(method.name) == "<init>";
            let cannot_be_made = source_name(method.name) == "<init>" && class.flags.contains(ClassFlags::ABSTRACT);
            if !is_public(method) || !seen.insert(method.name.as_str()) || (is_own_only && depth > 0) || cannot_be_made
            {
                continue;
            }
            for (place, &ty) in method.parameters.iter().enumerate() {
                if let Some(array) = array_of(ty)
                    && let Some(call) = call(&program, class, method, place)
                {
                    let name = format!("{}.{} #{place}", class.name, method.name);
                    cases += &format!("check(\"{name}\", k -> {array}, array -> {{ {call} }}, {WRITE});\n");
                }
            }
        }
    }
    PROGRAM.replace("CASES", &cases)
}

#[test]
fn a_method_that_touches_a_callers_array_races_with_a_writer() {
    let loaded = load(&generate());
    let (verified, options) = prepare(&loaded);
    let settings = Settings { recording: true, ..options.settings };
    let mut output = Vec::new();
    let console = Console::new(Box::new(|_, _| Ok(0)), &mut output, std::io::sink(), false);
    let mut vm = Vm::new(Machine::new(verified.program(), settings, console), Aggressive::new(verified));
    let mut detector = RaceDetector::default();
    let ending = vm.run(|machine| {
        detector.after_turn(machine);
        machine.observer.events.clear();
    });
    assert!(matches!(ending, Ending::Finished { main_failed: false }), "{ending:?}");
    drop(vm);

    // A race names its writer, and so its case.
    let racing: BTreeSet<_> =
        detector.into_findings().into_iter().flat_map(|race| race.parties).map(|it| it.thread).collect();
    let output = String::from_utf8_lossy(&output);
    let touching: Vec<_> = output.lines().filter_map(|line| line.strip_prefix("touches ")).collect();
    let unseen: Vec<_> = touching.iter().filter(|name| !racing.contains(**name)).collect();
    assert!(unseen.is_empty(), "{unseen:#?}");
    let expected =
        ["String.<init>(char[])", "AtomicIntegerArray.<init>", "LinkedBlockingQueue.toArray", "PrintStream.write"];
    for name in expected {
        assert!(touching.iter().any(|case| case.contains(name)), "{name} is not among {touching:#?}");
    }
}
