package java.util;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jtvm.stream.Pipeline;
import jtvm.text.Separators;

/** Splits text into tokens and lines, and parses numbers. */
public final class Scanner implements Iterator<String>, Closeable {
    private static final int CHUNK = 8192;
    private final Reader source;
    private final char[] chunk = new char[CHUNK];

    /** What has been read from the source; the part before position has been consumed. */
    private String text = "";

    private int position;
    private boolean exhausted;
    private boolean closed;

    /** Null stands for white space. */
    private Pattern delimiter;

    private Locale locale;

    /** The end of the token that peekToken gave last. */
    private int tokenEnd;

    public Scanner(Readable source) {
        this.source = (Reader) Objects.requireNonNull(source, "source");
    }

    public Scanner(InputStream source) {
        this(new InputStreamReader(source));
    }

    public Scanner(InputStream source, Charset charset) {
        this(new InputStreamReader(source, charset));
    }

    public Scanner(InputStream source, String encoding) {
        this(source, Charset.forName(encoding));
    }

    public Scanner(String source) {
        this(new StringReader(source));
    }

    public Scanner useDelimiter(Pattern pattern) {
        delimiter = pattern;
        return this;
    }

    public Scanner useDelimiter(String regex) {
        return useDelimiter(Pattern.compile(regex));
    }

    public Pattern delimiter() {
        return delimiter != null ? delimiter : Pattern.compile("\\p{javaWhitespace}+");
    }

    public Scanner useLocale(Locale locale) {
        this.locale = locale;
        return this;
    }

    public Scanner reset() {
        delimiter = null;
        locale = null;
        return this;
    }

    @Override
    public boolean hasNext() {
        return peekToken() != null;
    }

    @Override
    public String next() {
        return take(token -> token);
    }

    public Stream<String> tokens() {
        return Pipeline.over(() -> this);
    }

    public boolean hasNext(String regex) {
        return offers(token -> matching(token, regex));
    }

    public String next(String regex) {
        return take(token -> matching(token, regex));
    }

    public boolean hasNextBoolean() {
        return offers(Scanner::truth);
    }

    public boolean nextBoolean() {
        return take(Scanner::truth);
    }

    public boolean hasNextInt() {
        return offers(token -> Integer.parseInt(integer(token)));
    }

    public int nextInt() {
        return take(token -> Integer.parseInt(integer(token)));
    }

    public boolean hasNextLong() {
        return offers(token -> Long.parseLong(integer(token)));
    }

    public long nextLong() {
        return take(token -> Long.parseLong(integer(token)));
    }

    public boolean hasNextShort() {
        return offers(token -> Short.parseShort(integer(token)));
    }

    public short nextShort() {
        return take(token -> Short.parseShort(integer(token)));
    }

    public boolean hasNextByte() {
        return offers(token -> Byte.parseByte(integer(token)));
    }

    public byte nextByte() {
        return take(token -> Byte.parseByte(integer(token)));
    }

    public boolean hasNextDouble() {
        return offers(token -> Double.parseDouble(decimal(token)));
    }

    public double nextDouble() {
        return take(token -> Double.parseDouble(decimal(token)));
    }

    public boolean hasNextFloat() {
        return offers(token -> Float.parseFloat(decimal(token)));
    }

    public float nextFloat() {
        return take(token -> Float.parseFloat(decimal(token)));
    }

    public boolean hasNextBigInteger() {
        return offers(token -> new BigInteger(integer(token)));
    }

    public BigInteger nextBigInteger() {
        return take(token -> new BigInteger(integer(token)));
    }

    public boolean hasNextBigDecimal() {
        return offers(token -> new BigDecimal(decimal(token)));
    }

    public BigDecimal nextBigDecimal() {
        return take(token -> new BigDecimal(decimal(token)));
    }

    public boolean hasNext(Pattern pattern) {
        return offers(token -> pattern.matcher(token).matches() ? token : null);
    }

    public int nextInt(int radix) {
        return take(token -> Integer.parseInt(token, radix));
    }

    public boolean hasNextLine() {
        begin();
        return has(position);
    }

    public String nextLine() {
        if (!hasNextLine()) {
            throw new NoSuchElementException("No line found");
        }
        int end = lineEnd();
        String line = text.substring(position, end);
        position =
                !has(end)
                        ? end
                        : text.charAt(end) == '\r' && has(end + 1) && text.charAt(end + 1) == '\n'
                                ? end + 2
                                : end + 1;
        return line;
    }

    public String findInLine(String regex) {
        begin();
        int end = lineEnd();
        Matcher matcher = Pattern.compile(regex).matcher(text.substring(position, end));
        if (!matcher.find()) {
            return null;
        }
        position += matcher.end();
        return matcher.group();
    }

    public Scanner skip(String regex) {
        begin();
        has(lineEnd() + 1);
        Matcher matcher = Pattern.compile(regex).matcher(text.substring(position));
        if (!matcher.lookingAt()) {
            throw new NoSuchElementException();
        }
        position += matcher.end();
        return this;
    }

    @Override
    public void close() {
        closed = true;
        try {
            source.close();
        } catch (IOException ignored) {
            // As when reading, a failure of the source only ends the input.
        }
    }

    private boolean offers(Function<String, Object> parser) {
        String token = peekToken();
        try {
            return token != null && parser.apply(token) != null;
        } catch (NumberFormatException | InputMismatchException unfit) {
            return false;
        }
    }

    private <T> T take(Function<String, T> parser) {
        String token = peekToken();
        if (token == null) {
            position = text.length();
            throw new NoSuchElementException();
        }
        if (delimiter == null) {
            position = tokenEnd - token.length();
        }
        try {
            T value = parser.apply(token);
            position = tokenEnd;
            return value;
        } catch (NumberFormatException unfit) {
            throw new InputMismatchException(unfit.getMessage());
        }
    }

    private static Boolean truth(String token) {
        return Boolean.valueOf(matching(token, "(?i)true|false"));
    }

    private static String matching(String token, String regex) {
        if (!token.matches(regex)) {
            throw new InputMismatchException();
        }
        return token;
    }

    private String integer(String token) {
        int digits = token.startsWith("-") ? 1 : 0;
        while (digits < token.length() && Character.isDigit(token.charAt(digits))) {
            digits++;
        }
        return digits == token.length() && !token.equals("-")
                ? token
                : matching(unlocalised(token), "[-+]?(\\d+|\\d{1,3}(,\\d{3})+)").replace(",", "");
    }

    private String decimal(String token) {
        return matching(
                        unlocalised(token),
                        "[-+]?(NaN|Infinity|((\\d+|\\d{1,3}(,\\d{3})+)(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?)")
                .replace(",", "");
    }

    private String unlocalised(String token) {
        char decimal = Separators.decimal(locale);
        char grouping = Separators.grouping(locale);
        char[] plain = token.toCharArray();
        for (int i = 0; i < plain.length; i++) {
            plain[i] = plain[i] == decimal ? '.' : plain[i] == grouping ? ',' : plain[i];
        }
        return new String(plain);
    }

    private String peekToken() {
        begin();
        if (delimiter != null) {
            return peekDelimited();
        }
        int start = position;
        while (has(start) && Character.isWhitespace(text.charAt(start))) {
            start++;
        }
        tokenEnd = start;
        while (has(tokenEnd) && !Character.isWhitespace(text.charAt(tokenEnd))) {
            tokenEnd++;
        }
        return start == tokenEnd ? null : text.substring(start, tokenEnd);
    }

    private String peekDelimited() {
        while (true) {
            String rest = text.substring(position);
            Matcher matcher = delimiter.matcher(rest);
            int start = matcher.lookingAt() ? matcher.end() : 0;
            boolean found = matcher.find(start) && (matcher.end() > start || matcher.find());
            if (found && matcher.start() < rest.length() || !has(text.length())) {
                int end = found ? matcher.start() : rest.length();
                tokenEnd = position + end;
                return start == rest.length() ? null : rest.substring(start, end);
            }
        }
    }

    private int lineEnd() {
        int end = position;
        while (has(end) && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
            end++;
        }
        return end;
    }

    private void begin() {
        if (closed) {
            throw new IllegalStateException("Scanner closed");
        }
        if (position >= CHUNK) {
            text = text.substring(position);
            position = 0;
        }
    }

    /** Reads until the text has a character at this index, or the source ends. */
    private boolean has(int index) {
        while (index >= text.length() && !exhausted) {
            try {
                int count = source.read(chunk);
                exhausted = count < 0;
                text = text.concat(new String(chunk, 0, Math.max(count, 0)));
            } catch (IOException failure) {
                exhausted = true;
            }
        }
        return index < text.length();
    }
}
