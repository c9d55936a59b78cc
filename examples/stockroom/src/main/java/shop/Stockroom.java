package shop;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** How many of each article are left. Many threads use it at once. */
public final class Stockroom {
    private final Map<String, Integer> counts = new ConcurrentHashMap<>();

    public void deliver(String article, int count) {
        counts.merge(article, count, Integer::sum);
    }

    public int count(String article) {
        return counts.getOrDefault(article, 0);
    }

    /** Takes one, if one is left. */
    public boolean take(String article) {
        int left = count(article);
        if (left == 0) {
            return false;
        }
        counts.put(article, left - 1);
        return true;
    }
}
