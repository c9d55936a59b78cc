// A self-typed builder, singletons, an observer, a decorator and a strategy enum.
import java.util.*;
import java.util.function.*;

public class DesignPatterns {
    abstract static class Pizza {
        enum Topping {
            HAM,
            ONION,
            PEPPER
        }

        final Set<Topping> toppings;

        abstract static class Builder<T extends Builder<T>> {
            EnumSet<Topping> toppings = EnumSet.noneOf(Topping.class);

            T add(Topping t) {
                toppings.add(Objects.requireNonNull(t, "topping"));
                return self();
            }

            abstract Pizza build();

            protected abstract T self();
        }

        Pizza(Builder<?> b) {
            toppings = b.toppings.clone();
        }
    }

    static class Calzone extends Pizza {
        final boolean sauce;

        static class Builder extends Pizza.Builder<Builder> {
            private boolean sauce;

            Builder sauce() {
                sauce = true;
                return this;
            }

            @Override
            Calzone build() {
                return new Calzone(this);
            }

            @Override
            protected Builder self() {
                return this;
            }
        }

        private Calzone(Builder b) {
            super(b);
            sauce = b.sauce;
        }
    }

    enum Discount implements DoubleUnaryOperator {
        NONE(p -> p),
        HALF(p -> p / 2) {
            @Override
            public String toString() {
                return "50%";
            }
        };
        private final DoubleUnaryOperator rule;

        Discount(DoubleUnaryOperator rule) {
            this.rule = rule;
        }

        public double applyAsDouble(double p) {
            return rule.applyAsDouble(p);
        }
    }

    static class Registry {
        private Registry() {
            System.out.println("registry made");
        }

        private static class Holder {
            static final Registry INSTANCE = new Registry();
        }

        final Map<Class<?>, Object> byType = new HashMap<>();

        <T> void put(Class<T> type, T value) {
            byType.put(type, value);
        }

        <T> T get(Class<T> type) {
            return type.cast(byType.get(type));
        }
    }

    @SuppressWarnings("deprecation")
    static class Oven extends Observable {
        void ring(Object what) {
            setChanged();
            notifyObservers(what);
        }
    }

    public static void main(String[] args) {
        Calzone c =
                new Calzone.Builder()
                        .add(Pizza.Topping.PEPPER)
                        .sauce()
                        .add(Pizza.Topping.HAM)
                        .build();
        System.out.println(c.toppings + " " + c.sauce);
        for (Discount d : Discount.values())
            System.out.println(d + " " + d.andThen(Math::ceil).applyAsDouble(9.5));
        Registry.Holder.INSTANCE.put(Integer.class, 7);
        System.out.println(Registry.Holder.INSTANCE.get(Integer.class) + 1);
        Oven oven = new Oven();
        for (String who : "cook waiter".split(" "))
            oven.addObserver((source, what) -> System.out.println(who + " hears " + what));
        oven.ring("ding");
        UnaryOperator<String> shout = String::toUpperCase;
        System.out.println(
                shout.andThen("<b>%s</b>"::formatted).compose(String::strip).apply(" hot "));
    }
}
