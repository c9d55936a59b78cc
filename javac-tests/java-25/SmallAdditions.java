/** What releases 18 to 25 added to the classes that Java 17 had. */
void main() throws Exception {
    long[] edges = {Long.MIN_VALUE, Integer.MIN_VALUE, -7, -1, 0, 2, 3, Integer.MAX_VALUE, Long.MAX_VALUE};
    for (long a : edges) {
        for (long b : edges) {
            attempt(() -> Math.ceilDiv(a, b) + "," + Math.ceilMod(a, b) + "," + Math.ceilDiv((int) a, (int) b));
            attempt(() -> Math.divideExact(a, b) + "," + Math.floorDivExact((int) a, (int) b));
            attempt(() -> Math.unsignedMultiplyHigh(a, b) + "," + Math.unsignedMultiplyExact(a, b));
            attempt(() -> Math.clamp(a, (int) b, 3));
            attempt(() -> Long.compress(a, b) + "," + Integer.expand((int) a, (int) b));
            attempt(() -> Math.powExact(a, (int) b));
            IO.println();
        }
    }
    long halves = 0;
    for (int bits = 0; bits < 1 << 16; bits += 7) {
        float value = Float.float16ToFloat((short) bits);
        if (!Float.isNaN(value)) {
            halves = halves * 31 + Float.floatToIntBits(value) + Float.floatToFloat16(value * 1.0005f);
        }
    }
    IO.println(halves + " " + Math.TAU + " " + Math.clamp(-0.0, 0.0, 1.0) + " " + Double.PRECISION);
    int emoji = 0;
    for (int point = 0; point < 0x20000; point += 3) {
        emoji = emoji * 3 + (Character.isEmoji(point) ? 1 : 0) + (Character.isExtendedPictographic(point) ? 2 : 0);
    }
    IO.println(emoji);
    IO.println(new StringBuilder().repeat("ab", 3).repeat('-', 2) + " " + "banana".indexOf("an", 2, 5));
    attempt(() -> "banana".indexOf('a', 4, 2));
    for (int limit = -1; limit < 4; limit++) {
        IO.print(Arrays.toString(":a::b::".splitWithDelimiters(":+", limit)));
    }
    Matcher matcher = Pattern.compile("(?<word>[a-z]+)(\\d)").matcher("ab1");
    IO.println(matcher.hasMatch() + " " + matcher.find() + matcher.toMatchResult().group("word") + matcher.namedGroups());
    IO.println(Reader.of("one\ntwo\r\n").readAllLines() + " " + Locale.of("de", "CH") + Duration.ZERO.isPositive());
    IO.println(Instant.EPOCH.until(Instant.ofEpochSecond(90)) + " " + BigDecimal.TWO + HashMap.newHashMap(3));
}

void attempt(Supplier<Object> action) {
    try {
        IO.print(action.get() + " ");
    } catch (RuntimeException failure) {
        IO.print(failure.getClass().getSimpleName() + " ");
    }
}
