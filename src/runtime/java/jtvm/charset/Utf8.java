package jtvm.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;

/** UTF-8. */
public final class Utf8 extends Encoding {
    public static final Utf8 CHARSET = new Utf8();

    private Utf8() {
        super("UTF-8", "UTF8 unicode-1-1-utf-8");
    }

    @Override
    public boolean contains(Charset other) {
        return other instanceof Encoding;
    }

    @Override
    public CharsetEncoder newEncoder() {
        return new Encoder(this, 1.1f, 3, (byte) '?') {
            @Override
            CoderResult put(int point, ByteBuffer out) {
                int trailing = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
                if (out.remaining() <= trailing) {
                    return CoderResult.OVERFLOW;
                }
                out.put((byte) (trailing == 0 ? point : 0xff80 >> trailing | point >> 6 * trailing));
                for (int left = trailing - 1; left >= 0; left--) {
                    out.put((byte) (0x80 | point >> 6 * left & 0x3f));
                }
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
                    CoderResult obstacle = decodeOne(in, out);
                    if (obstacle != null) {
                        return obstacle;
                    }
                }
                return CoderResult.UNDERFLOW;
            }
        };
    }

    private static CoderResult decodeOne(ByteBuffer in, CharBuffer out) {
        int at = in.position();
        int lead = in.get(at) & 0xff;
        if (lead >= 0x80 && lead < 0xc2 || lead > 0xf4) {
            return CoderResult.malformedForLength(1);
        }
        int length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
        int point = length == 1 ? lead : lead & 0x7f >> length;
        for (int i = 1; i < length; i++) {
            if (i == in.remaining()) {
                return CoderResult.UNDERFLOW;
            }
            int next = in.get(at + i) & 0xff;
            if ((next & 0xc0) != 0x80 || i == 1 && !mayFollow(lead, next)) {
                return CoderResult.malformedForLength(i);
            }
            point = point << 6 | next & 0x3f;
        }
        if (isSurrogate(point)) {
            return CoderResult.malformedForLength(length);
        }
        if (!putCodePoint(point, out)) {
            return CoderResult.OVERFLOW;
        }
        in.position(at + length);
        return null;
    }

    /** Rules out forms that are longer than they need be, and code points past the last. */
    private static boolean mayFollow(int lead, int second) {
        return switch (lead) {
            case 0xe0 -> second >= 0xa0;
            case 0xf0 -> second >= 0x90;
            case 0xf4 -> second < 0x90;
            default -> true;
        };
    }
}
