package java.util;

import java.util.function.DoubleConsumer;
import jtvm.util.Checks;

/** The count, compensated sum and extremes of double values. */
public class DoubleSummaryStatistics implements DoubleConsumer {
    private long count;
    private double sum;

    /** By how much rounding has made the sum too large (Kahan's summation). */
    private double excess;

    /** Gives the result when infinities have turned the compensated sum into NaN. */
    private double plainSum;

    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;

    public DoubleSummaryStatistics() {}

    @Override
    public void accept(double value) {
        count++;
        plainSum += value;
        add(value);
        min = Math.min(min, value);
        max = Math.max(max, value);
    }

    public void combine(DoubleSummaryStatistics other) {
        count += other.count;
        plainSum += other.plainSum;
        add(other.sum);
        add(-other.excess);
        min = Math.min(min, other.min);
        max = Math.max(max, other.max);
    }

    public final long getCount() {
        return count;
    }

    public final double getSum() {
        return Double.isNaN(sum - excess) ? plainSum : sum - excess;
    }

    public final double getMin() {
        return min;
    }

    public final double getMax() {
        return max;
    }

    public final double getAverage() {
        return count == 0 ? 0 : getSum() / count;
    }

    @Override
    public String toString() {
        return String.format("%s{count=%d, sum=%f, min=%f, average=%f, max=%f}", getClass().getSimpleName(), count,
                getSum(), min, getAverage(), max);
    }

    public DoubleSummaryStatistics(long count, double min, double max, double sum) {
        Checks.argument(count == 0 || count > 0 && !(min > max));
        if (count > 0) {
            this.count = count;
            this.min = min;
            this.max = max;
            this.sum = sum;
            plainSum = sum;
        }
    }

    private void add(double value) {
        double corrected = value - excess;
        double next = sum + corrected;
        excess = next - sum - corrected;
        sum = next;
    }
}
