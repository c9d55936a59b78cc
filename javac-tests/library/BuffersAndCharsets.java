// Buffers, charsets on good and bad input, data streams, and streams that go back.
import java.io.*;
import java.nio.*;
import java.nio.charset.*;
import java.util.*;

public class BuffersAndCharsets {
    static final HexFormat HEX = HexFormat.of();

    public static void main(String[] args) throws Exception {
        buffers();
        charsets();
        data();
        streams();
    }

    static void buffers() {
        ByteBuffer bytes = ByteBuffer.allocate(24)
                                   .putInt(-2)
                                   .putDouble(1.5)
                                   .order(ByteOrder.LITTLE_ENDIAN)
                                   .putChar('x')
                                   .putLong(258);
        show(() -> bytes.flip() + " " + HEX.formatHex(bytes.array()) + " " + bytes.hashCode());
        show(()
                        -> bytes.slice(4, 8).asDoubleBuffer().get() + " " + bytes.asIntBuffer().get(0) + " "
                        + bytes.duplicate().order());
        show(() -> bytes.position(23));
        show(() -> bytes.limit(-1));
        show(() -> bytes.reset());
        show(() -> bytes.getLong(15));
        show(() -> bytes.asReadOnlyBuffer().put((byte) 1));
        show(() -> ByteBuffer.allocateDirect(2).array());
        show(() -> bytes.position(20).compact() + " " + bytes.asReadOnlyBuffer());
        show(() -> ByteBuffer.allocate(3).putInt(1));
        show(() -> ByteBuffer.allocate(-1));
        show(()
                        -> IntBuffer.wrap(new int[] {1, 2, 3}, 1, 2).compareTo(IntBuffer.wrap(new int[] {2})) + " "
                        + LongBuffer.allocate(2));
        show(()
                        -> FloatBuffer.wrap(new float[] {Float.NaN, 0f})
                                .equals(FloatBuffer.wrap(new float[] {Float.NaN, -0f})));
        show(()
                        -> CharBuffer.wrap("buffered", 2, 7).subSequence(1, 4) + " "
                        + CharBuffer.allocate(8).append("ab").put('c').flip());
    }

    static void charsets() {
        Random random = new Random(5);
        int[] edges = {
            0, 0x41, 0x7f, 0x80, 0x81, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xe2, 0xed, 0xf0, 0xf4, 0xf5, 0xff};
        for (String name : "utf8 latin1 ASCII UTF-16 UTF-16BE UTF-16LE UTF-32 UTF-32LE cp1252".split(" ")) {
            Charset charset = Charset.forName(name);
            byte[] encoded = "aé€😀\ud800z".getBytes(charset);
            show(()
                            -> charset + " " + HEX.formatHex(encoded) + " " + codes(new String(encoded, charset)) + " "
                            + charset.newEncoder().canEncode('é') + " "
                            + new InputStreamReader(System.in, charset).getEncoding());
            int hash = 0;
            for (int round = 0; round < 300 && !name.startsWith("UTF-"); round++) {
                byte[] noise = new byte[random.nextInt(7)];
                for (int i = 0; i < noise.length; i++) {
                    noise[i] = (byte) edges[random.nextInt(edges.length)];
                }
                hash = 31 * hash + new String(noise, charset).hashCode();
            }
            System.out.println(hash);
        }
        show(() -> StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(HEX.parseHex("41e282"))));
        show(() -> StandardCharsets.US_ASCII.newEncoder().encode(CharBuffer.wrap("😀")));
        show(() -> Charset.forName("no-such"));
        show(() -> Charset.forName("a b"));
        show(() -> "".getBytes("no-such"));
        show(() -> {
            var sink = new ByteArrayOutputStream();
            String text = "x😀é".repeat(1500);
            try (Writer out = new OutputStreamWriter(sink, "UTF-8")) {
                for (char c : text.toCharArray()) {
                    out.write(c);
                }
            }
            Reader in = new InputStreamReader(new ByteArrayInputStream(sink.toByteArray()), "UTF-8");
            StringBuilder back = new StringBuilder();
            for (int c = in.read(); c >= 0; c = in.read()) {
                back.append((char) c);
            }
            return sink.size() + " " + text.contentEquals(back);
        });
    }

    static void data() throws IOException {
        var sink = new ByteArrayOutputStream();
        var out = new DataOutputStream(sink);
        out.writeBoolean(true);
        out.writeByte(-3);
        out.writeChars("é€");
        out.writeUTF("\0é€😀");
        out.writeDouble(-0.5);
        out.writeBytes("one\rtwo\r\nend");
        show(() -> out.size() + " " + HEX.formatHex(sink.toByteArray()));
        var in = new DataInputStream(new ByteArrayInputStream(sink.toByteArray()));
        show(()
                        -> List.of(in.readBoolean(), in.readByte(), in.readShort(), (int) in.readChar(),
                                codes(in.readUTF()), in.readDouble()));
        show(() -> in.readLine() + in.readLine() + in.readLine() + in.readLine());
        show(in::readInt);
        show(() -> new DataInputStream(new ByteArrayInputStream(HEX.parseHex("0001c3"))).readUTF());
    }

    static void streams() throws IOException {
        var bytes = new BufferedInputStream(new ByteArrayInputStream("abcdefghijklmnop".getBytes()), 3);
        bytes.read();
        bytes.mark(9);
        bytes.readNBytes(8);
        bytes.reset();
        show(() -> new String(bytes.readAllBytes()));
        bytes.close();
        show(bytes::read);
        var text = new BufferedReader(new StringReader("first\r\nsecond\nthird"), 4);
        show(text::readLine);
        text.mark(20);
        show(text::readLine);
        text.reset();
        show(() -> text.lines().toList());
        var back = new PushbackReader(new StringReader("yz"), 2);
        back.unread("wx".toCharArray());
        show(() -> new BufferedReader(back).readLine());
        var lines = new LineNumberReader(new CharArrayReader("a\r\nb\n\nc".toCharArray()));
        show(()
                        -> lines.readLine() + lines.read() + lines.getLineNumber() + lines.lines().count()
                        + lines.getLineNumber());
        show(()
                        -> new String(new SequenceInputStream(
                                new ByteArrayInputStream(new byte[] {65}), InputStream.nullInputStream())
                                        .readAllBytes()));
        var tokens = new StreamTokenizer(new StringReader("x1 = -2.50 /* a\nb */ 'q\\t\\101' - .5\r\nend // no"));
        tokens.slashStarComments(true);
        tokens.eolIsSignificant(true);
        while (tokens.nextToken() != StreamTokenizer.TT_EOF) {
            System.out.println(tokens);
        }
        InputStream usual = System.in;
        System.setIn(new ByteArrayInputStream("ff 10".getBytes()));
        Scanner scanner = new Scanner(System.in).useRadix(16);
        System.setIn(usual);
        show(() -> scanner.nextInt() + scanner.nextLong() + new Scanner(CharBuffer.wrap("word")).next());
        Properties properties = new Properties();
        properties.load(new StringReader("# no\n a\\ b = one \\\n   two\nc:\\u00e9\\n\nd\n!no\ne  f=g\\\\\n"));
        var stored = new ByteArrayOutputStream();
        properties.store(stored, "two\nlines");
        show(() -> stored.toString().lines().filter(line -> !line.contains("UTC")).sorted().toList());
    }

    static String codes(String text) {
        return text.chars().mapToObj(Integer::toHexString).toList().toString();
    }

    interface Step {
        Object run() throws Exception;
    }

    static void show(Step step) {
        try {
            Object result = step.run();
            System.out.println(result instanceof Object[] all ? Arrays.deepToString(all) : result);
        } catch (Exception e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
