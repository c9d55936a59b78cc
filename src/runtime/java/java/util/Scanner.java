package java.util;

import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jtvm.stream.Pipeline;
import jtvm.text.Separators;

/** Splits text into tokens and lines, and parses numbers. */
public final class Scanner implements Iterator<String>, Closeable {
    private static final int CHUNK = 8192;
    private final Readable source;
    private final CharBuffer chunk = CharBuffer.allocate(CHUNK);
    private IOException failure;
    private int radix = 10;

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
        this.source = Objects.requireNonNull(source, "source");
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

    public Scanner(File source) throws FileNotFoundException {
        this(new FileInputStream(source));
    }

    public Scanner(File source, String encoding) throws FileNotFoundException {
        this(new FileInputStream(source), encoding);
    }

    public Scanner(File source, Charset charset) throws IOException {
        this(new FileInputStream(source), charset);
    }

    public Scanner(Path source) throws IOException {
        this(Files.newInputStream(source));
    }

    public Scanner(Path source, String encoding) throws IOException {
        this(Files.newInputStream(source), encoding);
    }

    public Scanner(Path source, Charset charset) throws IOException {
        this(Files.newInputStream(source), charset);
    }

    public Scanner(ReadableByteChannel source) {
        this(Channels.newInputStream(source));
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
        radix = 10;
        return this;
    }

    public Locale locale() {
        return locale != null ? locale : Locale.getDefault();
    }

    public int radix() {
        return radix;
    }

    public Scanner useRadix(int radix) {
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) {
            throw new IllegalArgumentException("radix:" + radix);
        }
        this.radix = radix;
        return this;
    }

    public IOException ioException() {
        return failure;
    }

    public String next(Pattern pattern) {
        return take(token -> {
            if (!pattern.matcher(token).matches()) {
                throw new InputMismatchException();
            }
            return token;
        });
    }

    public boolean hasNextInt(int radix) {
        return offers(token -> Integer.parseInt(token, radix));
    }

    public boolean hasNextLong(int radix) {
        return offers(token -> Long.parseLong(token, radix));
    }

    public long nextLong(int radix) {
        return take(token -> Long.parseLong(token, radix));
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
        return offers(token -> Integer.parseInt(integer(token), radix));
    }

    public int nextInt() {
        return take(token -> Integer.parseInt(integer(token), radix));
    }

    public boolean hasNextLong() {
        return offers(token -> Long.parseLong(integer(token), radix));
    }

    public long nextLong() {
        return take(token -> Long.parseLong(integer(token), radix));
    }

    public boolean hasNextShort() {
        return offers(token -> Short.parseShort(integer(token), radix));
    }

    public short nextShort() {
        return take(token -> Short.parseShort(integer(token), radix));
    }

    public boolean hasNextByte() {
        return offers(token -> Byte.parseByte(integer(token), radix));
    }

    public byte nextByte() {
        return take(token -> Byte.parseByte(integer(token), radix));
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
        return offers(token -> new BigInteger(integer(token), radix));
    }

    public BigInteger nextBigInteger() {
        return take(token -> new BigInteger(integer(token), radix));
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
        return findInLine(Pattern.compile(regex));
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
            if (source instanceof Closeable closeable) {
                closeable.close();
            }
        } catch (IOException exception) {
            failure = exception;
        }
    }

    public String findInLine(Pattern pattern) {
        begin();
        return find(pattern, lineEnd());
    }

    public String findWithinHorizon(String regex, int horizon) {
        return findWithinHorizon(Pattern.compile(regex), horizon);
    }

    /** A horizon of 0 reads all of the source. */
    public String findWithinHorizon(Pattern pattern, int horizon) {
        if (horizon < 0) {
            throw new IllegalArgumentException("horizon < 0");
        }
        begin();
        int end = horizon == 0 ? Integer.MAX_VALUE : (int) Math.min((long) position + horizon, Integer.MAX_VALUE);
        has(end - 1);
        return find(pattern, Math.min(end, text.length()));
    }

    private String find(Pattern pattern, int end) {
        Matcher matcher = pattern.matcher(text.substring(position, end));
        if (!matcher.find()) {
            return null;
        }
        position += matcher.end();
        return matcher.group();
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
        return radix != 10 || digits == token.length() && !token.equals("-")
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
                int count = source.read(chunk.clear());
                exhausted = count < 0;
                text = text.concat(new String(chunk.array(), 0, chunk.position()));
            } catch (IOException exception) {
                failure = exception;
                exhausted = true;
            }
        }
        return index < text.length();
    }
}
