package jtvm.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UTFDataFormatException;
import java.util.Arrays;

/** The byte forms of {@code DataInput} and {@code DataOutput}. */
public final class BinaryData {
    private static final int LONGEST_UTF = 65_535;

    private BinaryData() {}

    public static long readNumber(InputStream in, int size) throws IOException {
        if (size == 1) {
            int value = in.read();
            if (value < 0) {
                throw new EOFException();
            }
            return value;
        }
        byte[] bytes = new byte[size];
        if (in.readNBytes(bytes, 0, size) < size) {
            throw new EOFException();
        }
        long value = 0;
        for (byte next : bytes) {
            value = value << 8 | next & 0xff;
        }
        return value;
    }

    public static byte[] number(long value, int size) {
        byte[] bytes = new byte[size];
        for (int i = 0; i < size; i++) {
            bytes[i] = (byte) (value >> 8 * (size - 1 - i));
        }
        return bytes;
    }

    /** The low {@code size} bytes of each character. */
    public static byte[] characters(String text, int size) {
        byte[] bytes = new byte[text.length() * size];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (text.charAt(i / size) >> 8 * (size - 1 - i % size));
        }
        return bytes;
    }

    /** A length of two bytes, and then modified UTF-8: each surrogate on its own, and no zero byte. */
    public static byte[] encodeUtf(String text) throws UTFDataFormatException {
        byte[] bytes = new byte[2 + 3 * text.length()];
        int end = 2;
        for (char c : text.toCharArray()) {
            if (c > 0 && c < 0x80) {
                bytes[end++] = (byte) c;
                continue;
            }
            if (c < 0x800) {
                bytes[end++] = (byte) (0xc0 | c >> 6);
            } else {
                bytes[end++] = (byte) (0xe0 | c >> 12);
                bytes[end++] = (byte) (0x80 | c >> 6 & 0x3f);
            }
            bytes[end++] = (byte) (0x80 | c & 0x3f);
        }
        int length = end - 2;
        if (length > LONGEST_UTF) {
            throw new UTFDataFormatException("encoded string too long: " + length + " bytes");
        }
        System.arraycopy(number(length, 2), 0, bytes, 0, 2);
        return Arrays.copyOf(bytes, end);
    }

    public static String decodeUtf(byte[] bytes) throws UTFDataFormatException {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < bytes.length;) {
            int lead = bytes[at] & 0xff;
            if (lead >= 0x80 && lead < 0xc0 || lead >= 0xf0) {
                throw new UTFDataFormatException("malformed input around byte " + at);
            }
            int length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : 3;
            if (at + length > bytes.length) {
                throw new UTFDataFormatException("malformed input: partial character at end");
            }
            int value = length == 1 ? lead : lead & 0x7f >> length;
            for (int i = 1; i < length; i++) {
                if ((bytes[at + i] & 0xc0) != 0x80) {
                    throw new UTFDataFormatException("malformed input around byte " + (at + 2));
                }
                value = value << 6 | bytes[at + i] & 0x3f;
            }
            text.append((char) value);
            at += length;
        }
        return text.toString();
    }
}
