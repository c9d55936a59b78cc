// Big integers and decimals on seeded random operands, and the seeded generators.
import java.math.*;
import java.util.*;

public class BigNumbers {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        Random random = new Random(1);
        long digest = 0;
        for (int i = 0; i < 80; i++) {
            BigInteger a =
                    new BigInteger(random.nextInt(200), random)
                            .subtract(BigInteger.ONE.shiftLeft(random.nextInt(200)));
            BigInteger b = new BigInteger(random.nextInt(100), random).add(BigInteger.ONE);
            digest =
                    digest * 31
                            + List.of(
                                            a.add(b),
                                            a.multiply(b),
                                            a.divide(b),
                                            a.mod(b),
                                            a.gcd(b),
                                            a.and(b.negate()),
                                            a.xor(b),
                                            a.shiftRight(i),
                                            a.bitLength(),
                                            a.longValue(),
                                            a.hashCode(),
                                            a.toString(36),
                                            b.sqrt(),
                                            new BigInteger(a.toString(16), 16))
                                    .toString()
                                    .hashCode();
            BigDecimal x = new BigDecimal(a, i % 30 - 5), y = new BigDecimal(b, i % 7);
            digest =
                    digest * 31
                            + List.of(
                                            x,
                                            x.add(y),
                                            x.multiply(y).stripTrailingZeros(),
                                            x.divide(y, 4, RoundingMode.values()[i % 7]),
                                            x.divide(y, MathContext.DECIMAL64),
                                            x.round(new MathContext(5)),
                                            x.toPlainString())
                                    .toString()
                                    .hashCode();
        }
        System.out.println(digest);
        show(
                () ->
                        BigInteger.TWO.pow(100)
                                + " "
                                + BigInteger.TWO
                                        .pow(61)
                                        .subtract(BigInteger.ONE)
                                        .isProbablePrime(10)
                                + " "
                                + BigInteger.valueOf(17).modInverse(BigInteger.valueOf(3120))
                                + " "
                                + BigInteger.TEN.nextProbablePrime());
        show(
                () ->
                        new BigDecimal(0.1)
                                + " "
                                + new BigDecimal(1e22)
                                + " "
                                + BigDecimal.valueOf(0.1)
                                + " "
                                + new BigDecimal("10.00").divide(new BigDecimal("8"))
                                + " "
                                + new BigDecimal("600.0").stripTrailingZeros());
        show(() -> BigDecimal.ONE.divide(new BigDecimal(3)));
        show(() -> BigDecimal.ONE.divide(BigDecimal.ZERO));
        show(() -> new BigDecimal("1.25").setScale(1));
        Random r = new Random(42);
        show(
                () ->
                        List.of(
                                r.nextInt(5, 50),
                                r.nextInt(0, 16),
                                r.nextLong(1000),
                                r.nextDouble(2, 3),
                                r.nextDouble(5),
                                (float) r.nextGaussian(),
                                (float) r.nextGaussian()));
        show(() -> r.ints(5, 1, 7).boxed().toList());
        show(() -> r.ints(3, 0, 8).boxed().toList());
        show(() -> r.longs(2, 0, 100).boxed().toList());
        show(() -> r.doubles(2).boxed().toList());
        show(() -> r.nextInt(0));
        SplittableRandom s = new SplittableRandom(9);
        show(
                () ->
                        List.of(
                                s.nextInt(),
                                s.nextInt(100),
                                s.nextLong(),
                                s.nextDouble(),
                                s.split().nextLong(50)));
    }
}
