package jtvm.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/** The first code points in one byte each, perhaps with other characters in place of the controls from 0x80. */
public final class SingleByteEncoding extends Encoding {
    private static final char NONE = '\ufffd';

    private final int highest;
    private final String controls;

    public SingleByteEncoding(String name, String aliases, int highest, String controls) {
        super(name, aliases);
        this.highest = highest;
        this.controls = controls;
    }

    @Override
    public boolean contains(Charset other) {
        return other == this || other == StandardCharsets.US_ASCII;
    }

    @Override
    public CharsetEncoder newEncoder() {
        return new Encoder(this, 1, 1, (byte) '?') {
            @Override
            CoderResult put(int point, ByteBuffer out) {
                int code = codeOf(point);
                if (code < 0) {
                    return CoderResult.unmappableForLength(Character.charCount(point));
                }
                if (!out.hasRemaining()) {
                    return CoderResult.OVERFLOW;
                }
                out.put((byte) code);
                return null;
            }
        };
    }

    @Override
    public CharsetDecoder newDecoder() {
        return new CharsetDecoder(this, 1, 1) {
            @Override
            protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
                while (in.hasRemaining()) {
                    int code = in.get(in.position()) & 0xff;
                    if (code > highest) {
                        return CoderResult.malformedForLength(1);
                    }
                    char c = isReplaced(code) ? controls.charAt(code - 0x80) : (char) code;
                    if (c == NONE) {
                        return CoderResult.unmappableForLength(1);
                    }
                    if (!putCodePoint(c, out)) {
                        return CoderResult.OVERFLOW;
                    }
                    in.get();
                }
                return CoderResult.UNDERFLOW;
            }
        };
    }

    private boolean isReplaced(int code) {
        return controls != null && code >= 0x80 && code < 0x80 + controls.length();
    }

    private int codeOf(int point) {
        if (point <= highest && !isReplaced(point)) {
            return point;
        }
        int index = controls == null || point == NONE ? -1 : controls.indexOf(point);
        return index < 0 ? -1 : 0x80 + index;
    }
}
