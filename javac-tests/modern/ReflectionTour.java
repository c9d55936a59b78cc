// What reflection says of members, annotations and generic types, and what it refuses.
import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.*;

public class ReflectionTour {
    enum Size { SMALL, LARGE }

    @Retention(RetentionPolicy.RUNTIME)
    @Inherited
    @interface Tag {
        String value() default "none";
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Full {
        byte b() default 1;
        char c() default 'x';
        long l();
        double d() default 0.5;
        Size size() default Size.LARGE;
        Class<?> type() default int[].class;
        Tag tag() default @Tag;
        int[] numbers() default {};
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Repeatable(Notes.class)
    @interface Note {
        String value();
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Notes {
        Note[] value();
    }

    @interface Dropped {}

    @Tag("base")
    @Dropped
    abstract static class Base<T extends Comparable<T>> implements Supplier<T> {
        public static final int LIMIT = 7;
        protected static String label = "unset";
        @Full(l = 3, numbers = 4) private final long id;
        byte small;

        Base(long id) {
            this.id = id;
        }

        @Note("a") @Note("b")
        public <U extends T> List<? super U> wrap(@Tag("p") U value, int... rest) throws java.io.IOException {
            throw new java.io.IOException("no " + value + rest.length);
        }
    }

    static class Word extends Base<String> {
        public Word(long id) {
            super(id);
        }

        public String get() {
            return "word";
        }

        static double sum(byte a, char b, float c, boolean d) {
            return d ? a + b + c : 0;
        }
    }

    sealed interface Shape permits Dot {
        default String name() {
            return "shape";
        }
    }

    record Dot(int x, List<String> tags) implements Shape {}

    interface Greeter {
        default String greet(String who) {
            return "hello " + who + count();
        }

        int count();
    }

    interface Attempt {
        Object run() throws Throwable;
    }

    static void show(Attempt attempt) {
        try {
            System.out.println(attempt.run());
        } catch (Throwable thrown) {
            String cause = thrown.getCause() == null ? "" : " <- " + thrown.getCause();
            System.out.println(thrown.getClass().getSimpleName() + cause);
        }
    }

    static <T> Type local() {
        return new ArrayList<T>() {}.getClass().getGenericSuperclass();
    }

    public static void main(String[] args) throws Exception {
        Word word = new Word(5);
        Field id = Base.class.getDeclaredField("id");
        Field small = Base.class.getDeclaredField("small");
        show(() -> id + " = " + id.get(word) + " " + id.getDouble(word));
        show(() -> id.getInt(word));
        show(() -> { id.set(word, 6L); return "set"; });
        id.setAccessible(true);
        show(() -> { id.set(word, 'a'); return id.get(word); });
        show(() -> { small.setByte(word, (byte) -3); return small.getInt(word); });
        show(() -> { small.set(word, 1); return "set"; });
        show(() -> small.get("text"));
        show(() -> small.get(null));
        show(() -> Word.class.getField("LIMIT").get(null) + " " + Base.class.getDeclaredField("label").get(null));
        show(() -> Word.class.getField("id"));
        show(() -> { String.class.getDeclaredField("value").setAccessible(true); return "open"; });

        Method wrap = Word.class.getMethod("wrap", Comparable.class, int[].class);
        System.out.println(wrap + "\n" + wrap.toGenericString() + "\n" + Arrays.toString(wrap.getParameters()));
        show(() -> wrap.invoke(word, "x", new int[2]));
        show(() -> wrap.invoke(word, "x"));
        show(() -> wrap.invoke(word, new Object(), null));
        show(() -> Word.class.getDeclaredMethod("sum", byte.class, char.class, float.class, boolean.class).invoke(null, (byte) 1, 'a', 2L, true));
        show(() -> Supplier.class.getMethod("get").invoke(word));
        show(() -> Word.class.getMethod("get").getReturnType());
        show(() -> Word.class.getConstructor(long.class).newInstance(9).get());
        show(() -> Base.class.getDeclaredConstructor(long.class).newInstance(9L));
        show(() -> Class.forName("[[LReflectionTour$Word;").getSimpleName());
        show(() -> Class.forName("Absent"));

        Full full = id.getAnnotation(Full.class);
        System.out.println(List.of(full.b(), full.c(), full.l(), full.d(), full.size(), full.type(), full.tag(), full.numbers()[0]));
        System.out.println(full.equals(id.getAnnotation(Full.class)) + " " + full.tag().hashCode());
        System.out.println(Arrays.toString(Word.class.getAnnotations()) + Word.class.getDeclaredAnnotations().length);
        System.out.println(Arrays.toString(wrap.getAnnotationsByType(Note.class)) + wrap.getAnnotation(Note.class));
        System.out.println(Arrays.deepToString(wrap.getParameterAnnotations()));

        System.out.println(Word.class.getGenericSuperclass() + " " + Arrays.toString(Base.class.getGenericInterfaces()));
        System.out.println(Base.class.toGenericString() + " " + Arrays.toString(Map.class.getTypeParameters()));
        TypeVariable<?> variable = (TypeVariable<?>) ((ParameterizedType) local()).getActualTypeArguments()[0];
        System.out.println(((Method) variable.getGenericDeclaration()).getName());
        System.out.println(Arrays.toString(Dot.class.getRecordComponents()) + Arrays.toString(Shape.class.getPermittedSubclasses()));
        System.out.println(Modifier.toString(Shape.class.getModifiers()) + ", " + Modifier.toString(Word[].class.getModifiers()));
        System.out.println(ReflectionTour.class.getDeclaredClasses().length + " " + Word.class.getClassLoader().getName());

        Greeter greeter = (Greeter) Proxy.newProxyInstance(Greeter.class.getClassLoader(), new Class<?>[] {Greeter.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "greet" -> InvocationHandler.invokeDefault(proxy, method, arguments);
                    case "count" -> 2;
                    case "hashCode" -> null;
                    default -> throw new Exception(method.getDeclaringClass().getName());
                });
        show(() -> greeter.greet("you"));
        show(greeter::hashCode);
        show(greeter::toString);
        show(() -> StackWalker.getInstance().walk(frames -> frames.map(StackWalker.StackFrame::getMethodName).skip(1).toList()));
    }
}
