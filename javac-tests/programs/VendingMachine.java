// Enums with bodies, an EnumMap, nested switches and a log parsed by a pattern.
import java.util.*;
import java.util.regex.*;

public class VendingMachine {
    enum Coin {
        NICKEL(5),
        DIME(10),
        QUARTER(25);
        final int cents;
        private static final Map<Integer, Coin> BY_VALUE = new HashMap<>();

        static {
            for (Coin c : values()) BY_VALUE.put(c.cents, c);
        }

        Coin(int cents) {
            this.cents = cents;
        }

        static Optional<Coin> of(int cents) {
            return Optional.ofNullable(BY_VALUE.get(cents));
        }
    }

    private final EnumMap<Coin, Integer> till = new EnumMap<>(Coin.class);
    private int credit;
    private static final Pattern COMMAND =
            Pattern.compile("(?<verb>[a-z]+)(?:\\s+(\\d+))?", Pattern.CASE_INSENSITIVE);

    String run(String verb, String amount) {
        enum Verb {
            INSERT,
            BUY,
            REFUND
        }
        return switch (Verb.valueOf(verb.toUpperCase(Locale.ROOT))) {
            case INSERT ->
                    Coin.of(Integer.parseInt(amount))
                            .map(
                                    c -> {
                                        till.merge(c, 1, Integer::sum);
                                        return "credit " + (credit += c.cents);
                                    })
                            .orElse("rejected");
            case BUY -> {
                int price = Integer.valueOf(amount);
                if (price > credit) yield "need " + (price - credit);
                credit -= price;
                yield "enjoy";
            }
            case REFUND -> {
                var change = new ArrayList<Coin>();
                for (int i = Coin.values().length - 1; i >= 0; i--)
                    for (Coin c = Coin.values()[i]; credit >= c.cents; credit -= c.cents)
                        change.add(c);
                yield change.toString();
            }
        };
    }

    public static void main(String[] args) {
        VendingMachine m = new VendingMachine();
        for (Matcher c =
                        COMMAND.matcher(
                                "insert 25; Insert 3; buy 40; insert 25; insert 10; buy 20; refund; kick");
                c.find(); )
            try {
                System.out.println(m.run(c.group("verb"), c.group(2)));
            } catch (IllegalArgumentException e) {
                System.out.println("unknown: " + c.group());
            }
        System.out.println(m.till);
    }
}
