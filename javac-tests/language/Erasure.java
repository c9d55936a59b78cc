import java.io.Serializable;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

/** The casts, boxes and bridges that erasure needs. */
public class Erasure {
    interface Source<T extends Number> { T get(); }
    static class Holder<U> {
        U value;
        U[] values;
        public U get() { return value; }
        public void accept(String text) { System.out.println("held " + text); }
    }
    static class Inherits extends Holder<Integer> implements Source<Integer>, Consumer<String> {}
    static class Further extends Inherits { @Override public void accept(String text) { System.out.println("further " + text); } }

    interface Doubler extends UnaryOperator<Integer> { Integer apply(Integer n); }
    interface Ranked extends Comparable<Ranked> {
        int rank();
        default int compareTo(Ranked other) { return rank() - other.rank(); }
    }
    interface Plain { String of(String text); }
    interface Generic<T> { T of(T value); }
    interface Merged extends Plain, Generic<String> {}

    abstract static class Shape<S extends Shape<S>> { abstract S grow(S other); Object tag() { return "shape"; } }
    static class Dot extends Shape<Dot> { Dot grow(Dot other) { return other; } String tag() { return "dot"; } }

    static <T extends Object & Comparable<T>> int order(T a, T b) { return a.compareTo(b); }
    static <T extends Integer> long widen(T n) { return n + 1L; }
    @SafeVarargs static <T> String kind(T... items) { return items.getClass().getSimpleName() + items.length; }
    @SuppressWarnings("unchecked") static <T> T lie(Object value) { return (T) value; }
    static <T extends Runnable & Supplier<String>> String both(T it) { Supplier<String> s = it::get; it.run(); return s.get(); }
    static class Twofold implements Runnable, Supplier<String> { public void run() {} public String get() { return "twofold"; } }

    static void attempt(String name, Runnable job) {
        try { job.run(); System.out.println(name + " passes"); }
        catch (RuntimeException e) { System.out.println(name + " " + e.getClass().getSimpleName()); }
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    public static void main(String[] arguments) {
        Inherits inherits = new Further();
        inherits.value = 4;
        inherits.value++;
        inherits.value += 2;
        inherits.values = new Integer[] {1};
        inherits.values[0] <<= 3;
        Source<?> source = inherits;
        System.out.println(source.get().intValue() + " " + inherits.values[0]-- + " " + (inherits.value = 9).compareTo(3));
        Stream.of("x").forEach(inherits);
        Holder<String> text = new Holder<>();
        text.value += 1;
        System.out.println(text.value.length());

        Doubler doubler = n -> n * 2;
        System.out.println(doubler.andThen(doubler).apply(3) + " " + ((Function) doubler).apply(1));
        System.out.println(Stream.<Ranked>of(() -> 3, () -> 1).sorted().map(Ranked::rank).toList());
        Merged merged = String::toUpperCase;
        System.out.println(((Plain) merged).of("a") + ((Generic<String>) merged).of("b"));
        Shape shape = new Dot();
        System.out.println(shape.grow(shape).tag() + " " + order("a", "c") + " " + widen(4) + " " + both(new Twofold()));
        System.out.println(kind("a", "b") + kind(1, 2.0) + kind() + kind(new int[2]) + kind(List.of(), List.of()));
        Runnable marked = (Runnable & Serializable) () -> {};
        System.out.println(marked instanceof Serializable);

        List<String> polluted = (List) List.of(1);
        attempt("as object", () -> { Object o = polluted.get(0); });
        attempt("unused", () -> polluted.get(0));
        attempt("as string", () -> { String s = polluted.get(0); });
        attempt("for each", () -> { for (String s : polluted) {} });
        attempt("lambda", () -> polluted.forEach(s -> {}));
        attempt("bridge", () -> ((Consumer) inherits).accept(1));
        attempt("unbox", () -> { long n = (long) (Object) 1; });
        attempt("null box", () -> { int n = Erasure.<Integer>lie(null); });
        attempt("null branch", () -> { Integer n = arguments.length == 0 ? (Integer) null : 0; });
        attempt("array", () -> { Object[] objects = new String[1]; objects[0] = 1; });

        Character letter = 'a';
        letter++;
        Byte small = 127;
        small++;
        Object mixed = arguments.length == 0 ? 1 : 'c', promoted = arguments.length == 0 ? (Integer) 1 : (Double) 2.0;
        System.out.println(letter + " " + small + " " + (int) (Character) mixed + " " + promoted);
        LongUnaryOperator widened = Long::valueOf;
        ToDoubleFunction<Character> code = Character::charValue;
        BiFunction<String, String, List<String>> packed = Arrays::asList;
        IntFunction<int[][]> rows = int[][]::new;
        System.out.println(widened.applyAsLong(2) + " " + code.applyAsDouble('a') + packed.apply("p", "q") + rows.apply(2).length);
    }
}
