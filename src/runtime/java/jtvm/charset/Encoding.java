package jtvm.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;

/** A charset of the library, which is defined one code point at a time. */
public abstract class Encoding extends Charset {
    private final String[] aliases;

    /** The aliases are separated by spaces. The first is the name that {@code java.io} uses. */
    Encoding(String name, String aliases) {
        this(name, words(aliases));
    }

    private Encoding(String name, String[] aliases) {
        super(name, aliases);
        this.aliases = aliases;
    }

    /** Whether each ASCII character is the one byte of its code. */
    public boolean keepsAscii() {
        return true;
    }

    final boolean isCalled(String name) {
        for (String alias : aliases) {
            if (alias.equalsIgnoreCase(name)) {
                return true;
            }
        }
        return name().equalsIgnoreCase(name);
    }

    final String historicalName() {
        return aliases[0];
    }

    private static String[] words(String text) {
        int space = text.lastIndexOf(' ');
        String[] before = space < 0 ? new String[0] : words(text.substring(0, space));
        String[] words = new String[before.length + 1];
        System.arraycopy(before, 0, words, 0, before.length);
        words[before.length] = text.substring(space + 1);
        return words;
    }

    /** Pairs up surrogates, and leaves the rest to {@link #put}. */
    abstract static class Encoder extends CharsetEncoder {
        Encoder(Charset charset, float average, float most, byte... replacement) {
            super(charset, average, most, replacement);
        }

        /** Writes all the bytes of a code point and returns null, or writes none and says why. */
        abstract CoderResult put(int point, ByteBuffer out);

        @Override
        protected final CoderResult encodeLoop(CharBuffer in, ByteBuffer out) {
            while (in.hasRemaining()) {
                int at = in.position();
                char first = in.get(at);
                int point = first;
                if (Character.isHighSurrogate(first) && in.remaining() == 1) {
                    break;
                }
                if (Character.isSurrogate(first)) {
                    if (Character.isLowSurrogate(first) || !Character.isLowSurrogate(in.get(at + 1))) {
                        return CoderResult.malformedForLength(1);
                    }
                    point = Character.toCodePoint(first, in.get(at + 1));
                }
                CoderResult obstacle = put(point, out);
                if (obstacle != null) {
                    return obstacle;
                }
                in.position(at + Character.charCount(point));
            }
            return CoderResult.UNDERFLOW;
        }
    }

    /** Returns false if there is no room. */
    static boolean putCodePoint(int point, CharBuffer out) {
        if (out.remaining() < Character.charCount(point)) {
            return false;
        }
        if (point <= Character.MAX_VALUE) {
            out.put((char) point);
        } else {
            out.put(Character.toChars(point));
        }
        return true;
    }

    static boolean isSurrogate(int point) {
        return point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE;
    }
}
