// Contest style: a tokenizer over a reader, a buffered writer, union-find and a memo table.
import java.io.*;
import java.util.*;

public class ContestInput {
    static BufferedReader br = new BufferedReader(new InputStreamReader(System.in));
    static StringTokenizer st;
    static int[] p;
    static final long MOD = (long) 1e9 + 7;
    static Map<Long, Long> memo = new HashMap<>();

    static int ni() throws IOException {
        while (st == null || !st.hasMoreTokens()) st = new StringTokenizer(br.readLine());
        return Integer.parseInt(st.nextToken());
    }

    static int find(int x) {
        return p[x] == x ? x : (p[x] = find(p[x]));
    }

    static long ways(long n) {
        if (n < 2) return 1;
        Long known = memo.get(n);
        if (known != null) return known;
        long r = (ways(n / 2) * 3 + ways(n / 3)) % MOD;
        memo.put(n, r);
        return r;
    }

    public static void main(String[] args) {
        new Thread(
                        null,
                        () -> {
                            try (PrintWriter out =
                                    new PrintWriter(
                                            new BufferedWriter(
                                                    new OutputStreamWriter(System.out)))) {
                                int n = ni(), m = ni(), e[][] = new int[m][];
                                for (int i = 0; i < m; i++) e[i] = new int[] {ni(), ni(), ni()};
                                Arrays.sort(e, (a, b) -> a[2] - b[2]);
                                p = new int[n + 1];
                                Arrays.setAll(p, i -> i);
                                List<Integer>[] g = new ArrayList[n + 1];
                                for (int i = 0; i <= n; i++) g[i] = new ArrayList<>();
                                long total = 0;
                                for (int[] x : e)
                                    if (find(x[0]) != find(x[1])) {
                                        p[find(x[0])] = find(x[1]);
                                        total += x[2];
                                        g[x[0]].add(x[1]);
                                    }
                                out.println(total + " " + Arrays.toString(g));
                                out.printf("%d %.6f%n", ways(1L << 50), (double) total / m);
                                out.println(br.lines().mapToInt(String::length).sum());
                            } catch (IOException ex) {
                                throw new UncheckedIOException(ex);
                            }
                        },
                        "solver",
                        1 << 26)
                .start();
    }
}
