import java.util.*;
import java.util.function.*;

/** Enclosing instances and captured variables, in the places where they are hardest to reach. */
public class Captures {
    int base = 10;
    final Supplier<Integer> early = () -> base + 1;

    Captures() {}
    Captures(int base) { this(); this.base = base; }
    Captures(String digits) { this.base = Integer.parseInt(digits); }

    abstract static class Eager {
        Eager() { System.out.println("eager sees " + peek()); }
        Eager(Supplier<?> supplier) { System.out.println("given " + supplier.get()); }
        abstract Object peek();
    }

    class Middle {
        int middle = base * 2;
        class Inner {
            int sum() { return base + middle + Captures.this.base + Middle.this.middle; }
        }
    }

    class Derived extends Middle {
        class Deep extends Inner {}
    }

    static class Outsider extends Middle {
        Outsider(Captures outer) { outer.super(); }
    }

    class Prologue extends Eager {
        Prologue(int n) { super(() -> base + n); }
        Prologue(String text) {
            super(new Supplier<String>() {
                public String get() { return text + base + ((IntSupplier) () -> base + text.length()).getAsInt(); }
            });
        }
        Object peek() { return null; }
    }

    void localClasses(int a, String b) {
        class First {
            final int extra;
            First() { this(a); }
            First(int extra) { this.extra = extra; }
            First again() { return new First(extra + 1); }
            public String toString() { return b + a + ":" + extra + ":" + base; }
            class Member { String text() { return b + extra; } }
        }
        long c = 7;
        class Second extends First {
            Second() { super((int) c); }
            Supplier<First> maker() { return First::new; }
        }
        class Third {
            Object make() { return new Object() { public String toString() { return "" + new Second().again(); } }; }
        }
        Supplier<Supplier<Object>> lazy = () -> () -> new Third().make();
        System.out.println(new Second().maker().get() + " " + lazy.get().get() + " " + new First().new Member().text());
        System.out.println(new First(3) { public String toString() { return super.toString() + c; } });
        new Eager() { Object peek() { return b + base; } };
    }

    static void sameNames(int x) {
        class Outer { int get() { return x; } }
        new Object() {
            void run(int x) {
                System.out.println(new Object() { int both() { return x * 100 + new Outer().get(); } }.both());
            }
        }.run(2);
    }

    interface Greeter { default String greet() { return "hello"; } }
    static class Polite { String greet(int n) { return "good day " + n; } }
    static class Both extends Polite implements Greeter {
        public String greet() {
            Supplier<String> viaInterface = Greeter.super::greet;
            IntFunction<String> viaClass = super::greet;
            Object inner = new Object() { public String toString() { return Both.super.greet(2); } };
            return viaInterface.get() + ", " + viaClass.apply(1) + ", " + inner;
        }
        String greet(int n) { return "overridden"; }
    }

    public static void main(String[] arguments) {
        Captures outer = new Captures(5);
        System.out.println(outer.early.get() + " " + new Captures("8").early.get());
        System.out.println(outer.new Middle().new Inner().sum() + " " + outer.new Derived().new Deep().sum());
        System.out.println(new Outsider(outer).middle + " " + outer.new Middle() { int twice() { return middle * 2; } }.twice());
        outer.new Prologue(1);
        outer.new Prologue("p");
        outer.localClasses(4, "b");
        sameNames(1);
        System.out.println(new Both().greet());
        List<IntSupplier> suppliers = new ArrayList<>();
        for (int n : new int[] {1, 2, 3}) {
            Object boxed = n;
            if (boxed instanceof Integer i && i > 1) suppliers.add(() -> i * n);
        }
        suppliers.forEach(supplier -> System.out.println(supplier.getAsInt()));
        Captures nothing = null;
        for (Runnable failing : List.<Runnable>of(() -> nothing.new Middle(), () -> new Outsider(nothing), () -> { Supplier<String> s = nothing::toString; })) {
            try { failing.run(); } catch (NullPointerException e) { System.out.println("null"); }
        }
    }
}
