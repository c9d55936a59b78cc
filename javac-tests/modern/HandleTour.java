// Every kind of access through a VarHandle, the combinators of method handles, and references that are cleared.
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.*;
import java.lang.ref.*;
import java.util.*;

public class HandleTour {
    static short shared;
    boolean flag;
    byte tiny;
    char letter = 'a';
    float ratio;
    double weight;
    volatile long count;
    final String name = String.valueOf(1);
    Number boxed;

    interface Attempt {
        Object run() throws Throwable;
    }

    static void show(Attempt attempt) {
        try {
            System.out.println(attempt.run());
        } catch (Throwable thrown) {
            System.out.println(thrown.getClass().getSimpleName());
        }
    }

    static VarHandle handle(String name, Class<?> type) throws ReflectiveOperationException {
        return MethodHandles.lookup().findVarHandle(HandleTour.class, name, type);
    }

    static void variables() throws Exception {
        HandleTour tour = new HandleTour();
        show(() -> (boolean) handle("flag", boolean.class).getAndBitwiseOr(tour, true) + " " + tour.flag);
        show(() -> (byte) handle("tiny", byte.class).getAndAdd(tour, (byte) -100) + " " + handle("tiny", byte.class).getAndAdd(tour, (byte) -100) + " " + tour.tiny);
        show(() -> handle("tiny", byte.class).compareAndSet(tour, (byte) 56, (byte) -1) + " " + (long) handle("tiny", byte.class).getOpaque(tour));
        show(() -> (char) handle("letter", char.class).compareAndExchangeRelease(tour, 'a', 'b') + " " + tour.letter);
        show(() -> (float) handle("ratio", float.class).getAndAddAcquire(tour, 1) + " " + handle("ratio", float.class).compareAndSet(tour, 1f, -0f) + " " + tour.ratio);
        show(() -> (double) handle("weight", double.class).getAndSet(tour, 2.5) + " " + handle("weight", double.class).compareAndExchange(tour, 1.0, 3.0));
        show(() -> handle("count", long.class).getAndBitwiseXor(tour, -1) + " " + tour.count);
        show(() -> handle("weight", double.class).getAndBitwiseAnd(tour, 1.0));
        show(() -> handle("name", String.class).getAndSet(tour, "x"));
        show(() -> handle("boxed", Number.class).getAndSet(tour, (Object) "x"));
        show(() -> handle("count", long.class).getAndSet(tour, 1.5));
        show(() -> handle("count", long.class).get());
        show(() -> handle("count", long.class).get((HandleTour) null));
        show(() -> handle("count", int.class));
        show(() -> MethodHandles.lookup().findStaticVarHandle(HandleTour.class, "shared", short.class).getAndAdd((short) 4) + " " + shared);
        VarHandle elements = MethodHandles.arrayElementVarHandle(String[].class);
        String[] words = {"a", null};
        show(() -> elements.compareAndSet(words, 1, null, "b") + " " + (String) elements.getAcquire(words, 1));
        show(() -> elements.get(words, 2));
        show(() -> MethodHandles.arrayElementVarHandle(Object[].class).getAndSet(words, 0, 1));
    }

    static void methods() throws Exception {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodHandle concat = lookup.findVirtual(String.class, "concat", methodType(String.class, String.class));
        MethodHandle length = lookup.findVirtual(String.class, "length", methodType(int.class));
        MethodHandle upper = lookup.findVirtual(String.class, "toUpperCase", methodType(String.class));
        MethodHandle empty = lookup.findVirtual(String.class, "isEmpty", methodType(boolean.class));
        MethodHandle asList = lookup.findStatic(Arrays.class, "asList", methodType(List.class, Object[].class));
        MethodHandle parse = lookup.findStatic(Integer.class, "parseInt", methodType(int.class, String.class));
        show(() -> (String) concat.invokeExact("a", "b"));
        show(() -> (Object) concat.invokeExact("a", "b"));
        show(() -> (double) MethodHandles.filterReturnValue(concat, length).invoke("ab", "c"));
        show(() -> MethodHandles.filterArguments(concat, 1, upper).invoke("a", "b"));
        show(() -> MethodHandles.foldArguments(concat, upper).invoke("a"));
        show(() -> MethodHandles.permuteArguments(concat, concat.type(), 1, 0).invoke("a", "b"));
        show(() -> MethodHandles.guardWithTest(empty, MethodHandles.dropArguments(upper, 0, String.class), concat).invoke("", "b"));
        show(() -> asList.invoke(1, "two") + " " + asList.invoke(new Object[] {3}) + " " + asList.invoke());
        show(() -> concat.asSpreader(String[].class, 2).invoke(new String[] {"x", "y"}));
        MethodHandle fallback = MethodHandles.dropArguments(MethodHandles.constant(int.class, -1), 0, Exception.class);
        show(() -> MethodHandles.catchException(parse, NumberFormatException.class, fallback).invoke("no"));
        show(() -> length.invoke(5));
        show(() -> MethodHandles.publicLookup().findGetter(HandleTour.class, "flag", boolean.class));
    }

    static WeakReference<int[]> dropped(ReferenceQueue<Object> queue, Map<Object, String> map) {
        map.put(new Object(), "gone");
        return new WeakReference<>(new int[1], queue);
    }

    public static void main(String[] args) throws Exception {
        variables();
        methods();
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Map<Object, String> map = new WeakHashMap<>();
        map.put(queue, "kept");
        WeakReference<int[]> weak = dropped(queue, map);
        System.gc();
        System.out.println((queue.remove() == weak) + " " + weak.get() + " " + queue.remove(10));
        while (map.size() > 1) {
            Thread.sleep(10);
        }
        System.out.println(map.values());
    }
}
