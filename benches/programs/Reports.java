import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

// Stresses the library's streams, collectors and sorting with comparators: reports on generated sales.
public class Reports {
    record Sale(int shop, String item, int count, int price) {
        int total() { return count * price; }
    }

    static final String[] ITEMS = {"tea", "rice", "oil", "salt", "figs", "soap", "twine", "wax"};
    static int seed = 2718;

    static int next(int bound) {
        seed = seed * 1664525 + 1013904223;
        return (seed >>> 8) % bound;
    }

    public static void main(String[] args) {
        long hash = 0;
        for (int round = 0; round < 60; round++) {
            List<Sale> sales = IntStream.range(0, 3000)
                    .mapToObj(i -> new Sale(next(40), ITEMS[next(ITEMS.length)], 1 + next(9), 5 + next(300)))
                    .collect(Collectors.toCollection(ArrayList::new));
            Map<Integer, Integer> byShop = sales.stream()
                    .filter(sale -> sale.count() > 2)
                    .collect(Collectors.groupingBy(Sale::shop, TreeMap::new, Collectors.summingInt(Sale::total)));
            hash = hash * 31 + byShop.hashCode();
            hash = hash * 31 + sales.stream().mapToInt(Sale::total).filter(total -> total % 7 == 0).sum();
            sales.sort(Comparator.comparing(Sale::item).thenComparingInt(Sale::total));
            hash = hash * 31 + sales.stream().map(Sale::shop).distinct().limit(20).toList().hashCode();
        }
        System.out.println("reports " + hash);
    }
}
