package jtvm.io;

import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** UTF-8, or an encoding of the first code points in one byte each. */
public final class Encoding extends Charset {
    private static final int REPLACEMENT = 0xfffd;
    private final int highest;

    public Encoding(String name, int highest) {
        super(name, null);
        this.highest = highest;
    }

    public static Charset named(String name) throws UnsupportedEncodingException {
        switch (name.toUpperCase()) {
            case "UTF-8":
            case "UTF8":
                return StandardCharsets.UTF_8;
            case "ISO-8859-1":
            case "LATIN1":
                return StandardCharsets.ISO_8859_1;
            case "US-ASCII":
            case "ASCII":
                return StandardCharsets.US_ASCII;
            default:
                throw new UnsupportedEncodingException(name);
        }
    }

    public byte[] encode(String text) {
        byte[] bytes = new byte[text.length() * 3];
        int end = 0;
        for (int i = 0; i < text.length(); ) {
            int point = text.codePointAt(i);
            i += Character.charCount(point);
            if (point > highest || isSurrogate(point)) {
                bytes[end++] = '?';
            } else if (point < 0x80 || highest <= 0xff) {
                bytes[end++] = (byte) point;
            } else {
                int trailing = trailingBytesOf(point);
                bytes[end++] = (byte) (0xff80 >> trailing | point >> 6 * trailing);
                while (trailing-- > 0) {
                    bytes[end++] = (byte) (0x80 | point >> 6 * trailing & 0x3f);
                }
            }
        }
        return Arrays.copyOf(bytes, end);
    }

    public char[] decode(byte[] bytes, int offset, int length) {
        char[] text = new char[length];
        int count = 0;
        int end = offset + length;
        for (int i = offset; i < end; ) {
            int point = bytes[i++] & 0xff;
            if (point < 0x80 || highest <= 0xff) {
                text[count++] = (char) (point > highest ? REPLACEMENT : point);
                continue;
            }
            int trailing = trailingBytesAfter(point);
            int missing = trailing;
            point &= 0x3f >> trailing;
            for (; missing > 0 && i < end && (bytes[i] & 0xc0) == 0x80; missing--) {
                point = point << 6 | bytes[i++] & 0x3f;
            }
            boolean valid =
                    missing == 0
                            && trailing > 0
                            && trailingBytesOf(point) == trailing
                            && point <= highest
                            && !isSurrogate(point);
            count += Character.toChars(valid ? point : REPLACEMENT, text, count);
        }
        return Arrays.copyOf(text, count);
    }

    /** The number of bytes before the end that begin a UTF-8 sequence without finishing it. */
    public static int incompleteTail(byte[] bytes, int end) {
        for (int back = 1; back <= Math.min(3, end); back++) {
            if ((bytes[end - back] & 0xc0) != 0x80) {
                return trailingBytesAfter(bytes[end - back] & 0xff) >= back ? back : 0;
            }
        }
        return 0;
    }

    private static int trailingBytesAfter(int lead) {
        return lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    }

    private static int trailingBytesOf(int point) {
        return point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    }

    private static boolean isSurrogate(int point) {
        return point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE;
    }
}
