package jtvm.charset;

import java.io.UnsupportedEncodingException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import jtvm.lang.Vm;

/** Finds charsets by name, and converts whole texts, with bad input replaced. */
public final class Charsets {
    private Charsets() {}

    public static Charset[] all() {
        return Known.ALL.clone();
    }

    /** Null if there is none. */
    public static Charset find(String name) {
        if (name == null) {
            throw new IllegalArgumentException("Null charset name");
        }
        if (name.equalsIgnoreCase("UTF-8")) {
            return Utf8.CHARSET;
        }
        for (Encoding encoding : Known.ALL) {
            if (encoding.isCalled(name)) {
                return encoding;
            }
        }
        if (!name.matches("[A-Za-z0-9][-+.:\\w]*")) {
            throw new IllegalCharsetNameException(name);
        }
        Vm.assume("there is no charset " + name);
        return null;
    }

    /** As the older parts of the API look a charset up. */
    public static Charset named(String name) throws UnsupportedEncodingException {
        try {
            return Charset.forName(Objects.requireNonNull(name));
        } catch (IllegalArgumentException unknown) {
            throw new UnsupportedEncodingException(name);
        }
    }

    public static String historicalName(Charset charset) {
        return charset instanceof Encoding encoding ? encoding.historicalName() : charset.name();
    }

    public static CharsetDecoder replacingDecoder(Charset charset) {
        return charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE);
    }

    public static CharsetEncoder replacingEncoder(Charset charset) {
        return charset.newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE);
    }

    public static byte[] encode(String text, Charset charset) {
        if (charset instanceof Encoding encoding && encoding.keepsAscii()) {
            byte[] ascii = asciiBytes(text);
            if (ascii != null) {
                return ascii;
            }
        }
        ByteBuffer bytes = charset.encode(text);
        return Arrays.copyOf(bytes.array(), bytes.limit());
    }

    public static char[] decode(byte[] bytes, int offset, int length, Charset charset) {
        if (charset instanceof Encoding encoding && encoding.keepsAscii()) {
            char[] ascii = asciiChars(bytes, offset, length);
            if (ascii != null) {
                return ascii;
            }
        }
        CharBuffer text = charset.decode(ByteBuffer.wrap(bytes, offset, length));
        return Arrays.copyOf(text.array(), text.limit());
    }

    /** Null unless all of it is ASCII. */
    public static byte[] asciiBytes(String text) {
        byte[] bytes = new byte[text.length()];
        for (int i = 0; i < bytes.length; i++) {
            char c = text.charAt(i);
            if (c >= 0x80) {
                return null;
            }
            bytes[i] = (byte) c;
        }
        return bytes;
    }

    private static char[] asciiChars(byte[] bytes, int offset, int length) {
        char[] text = new char[length];
        for (int i = 0; i < length; i++) {
            byte value = bytes[offset + i];
            if (value < 0) {
                return null;
            }
            text[i] = (char) value;
        }
        return text;
    }

    private static final class Known {
        /** What windows-1252 has at 0x80 to 0x9f. */
        static final String WINDOWS =
                "\u20ac\ufffd\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\ufffd\u017d\ufffd"
                + "\ufffd\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\ufffd\u017e\u0178";

        static final Encoding[] ALL = {
            Utf8.CHARSET,
            (Encoding) StandardCharsets.ISO_8859_1,
            (Encoding) StandardCharsets.US_ASCII,
            (Encoding) StandardCharsets.UTF_16,
            (Encoding) StandardCharsets.UTF_16BE,
            (Encoding) StandardCharsets.UTF_16LE,
            (Encoding) StandardCharsets.UTF_32,
            (Encoding) StandardCharsets.UTF_32BE,
            (Encoding) StandardCharsets.UTF_32LE,
            new SingleByteEncoding("windows-1252", "Cp1252", 0xff, WINDOWS),
        };
    }
}
