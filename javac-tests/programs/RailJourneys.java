// A self-typed fluent class, a lazy holder, class tokens, an observer, composed functions and a strategy enum.
import java.util.*;
import java.util.function.*;

public class RailJourneys {
    abstract static class Ticket {
        enum Extra { BICYCLE, DOG, LUGGAGE }

        final Set<Extra> extras;

        Ticket(Form<?> form) {
            extras = form.ticked.clone();
        }

        abstract static class Form<F extends Form<F>> {
            final EnumSet<Extra> ticked = EnumSet.noneOf(Extra.class);

            @SuppressWarnings("unchecked")
            F with(Extra extra) {
                ticked.add(Objects.requireNonNull(extra, "extra"));
                return (F) this;
            }

            abstract Form<F> blank();

            protected abstract Ticket issue();
        }
    }

    static class Sleeper extends Ticket {
        final int berth;

        private Sleeper(Form form) {
            super(form);
            berth = form.berth;
        }

        static class Form extends Ticket.Form<Form> {
            private int berth;

            Form inBerth(int number) {
                berth = number;
                return this;
            }

            @Override
            Form blank() {
                return new Form();
            }

            @Override
            protected Sleeper issue() {
                return new Sleeper(this);
            }
        }
    }

    enum Fare implements DoubleUnaryOperator {
        ADULT(price -> price),
        CHILD(price -> price / 2) {
            @Override
            public String toString() {
                return "under 16";
            }
        };

        private final DoubleUnaryOperator rule;

        Fare(DoubleUnaryOperator rule) {
            this.rule = rule;
        }

        public double applyAsDouble(double price) {
            return rule.applyAsDouble(price);
        }
    }

    static class LostProperty {
        private final Map<Class<?>, Object> shelves = new HashMap<>();

        private LostProperty() {
            System.out.println("the office opens");
        }

        private static class Office {
            static final LostProperty ONLY = new LostProperty();
        }

        void handIn(Object thing) {
            shelves.put(thing.getClass(), thing);
        }

        <T> T claim(Class<T> kind) {
            return kind.cast(shelves.remove(kind));
        }
    }

    @SuppressWarnings("deprecation")
    static class Loudspeaker extends Observable {
        void announce(Object news) {
            setChanged();
            notifyObservers(news);
        }
    }

    public static void main(String[] args) {
        Sleeper night = new Sleeper.Form().blank().with(Ticket.Extra.LUGGAGE).inBerth(14).with(Ticket.Extra.BICYCLE).issue();
        System.out.println(night.extras + " " + night.berth);
        for (Fare fare : Fare.values()) System.out.println(fare + " " + fare.andThen(Math::ceil).applyAsDouble(9.5));

        LostProperty.Office.ONLY.handIn(7);
        System.out.println(LostProperty.Office.ONLY.claim(Integer.class) + 1);

        Loudspeaker loudspeaker = new Loudspeaker();
        for (String who : "guard driver".split(" "))
            loudspeaker.addObserver((source, news) -> System.out.println(who + " hears " + news));
        loudspeaker.announce("all aboard");
        UnaryOperator<String> capitals = String::toUpperCase;
        System.out.println(capitals.andThen("[%s]"::formatted).compose(String::strip).apply(" bergen "));
    }
}
