package java.util.concurrent.atomic;

/** What the adders and accumulators have in common. */
final class Adders {
    /** The JDK spreads updates over several cells, so a total that is read meanwhile may be one that never held. */
    static final String ATOMIC_TOTAL = "the total of an adder or accumulator is read in one step, even during updates";

    private Adders() {}
}
