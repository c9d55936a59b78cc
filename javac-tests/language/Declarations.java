import java.util.*;
import java.util.function.*;

/** Enums, records, constants, and the names that classes and lambdas get. */
public class Declarations {
    static String log(String text) { System.out.println(text); return text; }

    enum Op implements IntBinaryOperator {
        ADD("+") { public int applyAsInt(int a, int b) { return a + b; } },
        MAX(() -> "max") { public int applyAsInt(int a, int b) { return Math.max(a, b); } },
        FIRST("a", "b");
        static final Map<String, Op> BY_SYMBOL = new TreeMap<>();
        static { for (Op op : values()) BY_SYMBOL.put(op.symbol, op); }
        final String symbol;
        Op(String... parts) { symbol = String.join("", parts); }
        Op(Supplier<String> name) { this(name.get()); }
        public int applyAsInt(int a, int b) { return a; }
    }
    enum Nothing {}

    record Empty() {}
    record All(byte b, char c, float f, double d, long l, boolean z, String s, short h) {}
    record Range(int low, int high, String... tags) {
        Range { if (low > high) { int swap = low; low = high; high = swap; } }
        Range() { this(0, 0); }
    }

    static class Lazy {
        static final int CONSTANT = 6 * 7;
        static final String TEXT = "t" + CONSTANT + 1.5f + 'c' + true + (char) 66 + 1e10 + (byte) 200 + 7L / 2;
        static final Integer BOXED = 1;
        static { log("Lazy is initialised"); }
    }
    static Lazy lazy() { log("evaluated"); return null; }

    static class Base { Base() { show(); } void show() {} }
    static class Early extends Base {
        final int constant = 3;
        final int computed = log("computing").length();
        void show() { System.out.println(constant + " " + this.constant + " " + computed); }
    }

    static String frame() { return new Throwable().getStackTrace()[1].getMethodName(); }
    static final Supplier<String> STATIC = () -> frame();
    final Supplier<String> field = () -> frame();

    public static void main(String[] arguments) {
        Op.BY_SYMBOL.forEach((symbol, op) -> System.out.println(symbol + " " + op + op.ordinal() + op.applyAsInt(2, 3) + " " + op.getClass().getName()));
        System.out.println(Op.valueOf("MAX").getDeclaringClass() + " " + Nothing.values().length + (Op.values() != Op.values()));

        All all = new All((byte) 1, 'c', Float.NaN, -0.0, 1L << 40, true, null, (short) 2);
        System.out.println(all + " " + all.hashCode() + " " + new Empty() + new Empty().hashCode() + new Empty().equals(new Empty()));
        System.out.println(all.equals(new All((byte) 1, 'c', Float.NaN, -0.0, 1L << 40, true, null, (short) 2)) + " "
                + all.equals(new All((byte) 1, 'c', Float.NaN, 0.0, 1L << 40, true, null, (short) 2)) + " " + all.equals(null));
        System.out.println(new Range(9, 2, "a").low() + " " + new Range().tags().length);

        System.out.println(Lazy.TEXT + (Lazy.TEXT == "t421.5ctrueB1.0E10-563") + lazy().CONSTANT);
        System.out.println(Lazy.BOXED);
        new Early().show();
        System.out.println(0x1.8p1 + " " + 0x.1p-1070 + " " + 0x1.fffffep127f + " " + 017 + " " + (1 << 33) + " " + (1L << 33) + " " + ~5 + " " + -7 % 3
                + " " + (int) 1e20 + " " + (char) -1 / 2 + " " + (-8 >>> 28) + " " + (0.0 == -0.0) + " " + "\s\101\u005c\u006e".length());

        class Local {}
        Supplier<Supplier<String>> nested = () -> { log(frame()); return () -> frame(); };
        Object first = new Object() { Object inner = new Object() {}; public String toString() { return inner.getClass().getName(); } };
        System.out.println(STATIC.get() + " " + new Declarations().field.get() + " " + nested.get().get());
        System.out.println(first + " " + new Local().getClass().getName() + " " + new Object() {}.getClass().getName());
    }
}
