// Questions of the what-does-this-print kind.
import java.util.*;

public class JavaPuzzles {
    static String pick(Object o) {
        return "Object";
    }

    static String pick(long x) {
        return "long";
    }

    static String pick(Integer x) {
        return "Integer";
    }

    static String pick(char... x) {
        return "char...";
    }

    static <T extends Number & Comparable<T>> T larger(T a, T b) {
        return a.compareTo(b) > 0 ? a : b;
    }

    interface A {
        default String who() {
            return "A";
        }
    }

    interface B extends A {
        default String who() {
            return "B" + A.super.who() + secret();
        }

        private String secret() {
            return "!";
        }
    }

    static class Base {
        Base() {
            show();
        }

        void show() {}
    }

    @interface Note {
        String value() default "";

        int[] ranks() default {1, 2};

        Class<?> type() default Object.class;
    }

    @Note(value = "entry", ranks = 3)
    public static void main(String[] args) {
        Integer a = 127, b = 127, c = 128, d = 128;
        System.out.println((a == b) + " " + (c == d) + " " + (c <= d) + " " + c.equals(128L));
        Object o = true ? 1 : 2.0;
        char grade = 'k';
        int i = 0;
        System.out.println(o + " " + (i == 0 ? grade : 63) + " " + (i == 0 ? grade : i));
        System.out.println("" + (char) (grade + 1) + ('a' + 'b') + 1 + 2);
        System.out.println(pick(1) + pick(a) + pick('c') + pick(1.0) + pick() + larger(2.5, 1e1));
        List<Integer> list = new ArrayList<>(List.of(10, 20, 1));
        list.remove(1);
        list.remove((Integer) 1);
        short width = 80;
        Set<Short> widths = new HashSet<>(Set.of(width));
        System.out.println(list + " " + widths.remove(width * 1) + widths + " " + Arrays.asList(new int[2]).size());
        i = i++ + ++i;
        Character ch = 'a';
        ch++;
        Long big = 1L;
        big <<= 33;
        byte small = 127;
        small += 1.7;
        System.out.println(
                i
                        + " "
                        + ch
                        + " "
                        + big
                        + " "
                        + small
                        + " "
                        + (0.1 + 0.2)
                        + " "
                        + 1.1f * 3
                        + " "
                        + 1e7
                        + " "
                        + 5 % -3
                        + " "
                        + (int) 1e20);
        String captured = args.length + "!";
        new Base() {
            int late = 5;

            void show() {
                System.out.println(captured + late);
            }
        };
        System.out.println(new B() {}.who());
        Integer none = null;
        try {
            int n = i > 0 ? none : 0;
        } catch (NullPointerException e) {
            System.out.println("unboxed null");
        }
        System.out.println(
                switch (captured) {
                    case "0!", "1!":
                        yield "few";
                    default:
                        {
                            yield "many";
                        }
                });
    }
}
