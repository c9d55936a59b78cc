package jtvm.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;

/** UTF-16 or UTF-32. */
public final class WideEncoding extends Encoding {
    public enum Order {
        HIGH_FIRST,
        LOW_FIRST,
        /** As a byte-order mark says, and else high first. */
        MARKED
    }

    private static final int MARK = 0xfeff;

    /** The bytes in a code unit. */
    private final int width;

    private final Order order;

    public WideEncoding(String name, String aliases, int width, Order order) {
        super(name, aliases);
        this.width = width;
        this.order = order;
    }

    @Override
    public boolean keepsAscii() {
        return false;
    }

    @Override
    public boolean contains(Charset other) {
        return other instanceof Encoding;
    }

    @Override
    public CharsetEncoder newEncoder() {
        ByteBuffer replacement = ByteBuffer.allocate(width);
        putUnit(0xfffd, replacement);
        return new WideEncoder(replacement.array());
    }

    @Override
    public CharsetDecoder newDecoder() {
        return new WideDecoder();
    }

    private void putUnit(int unit, ByteBuffer out) {
        for (int i = 0; i < width; i++) {
            out.put((byte) (unit >> 8 * (order == Order.LOW_FIRST ? i : width - 1 - i)));
        }
    }

    private int unitAt(ByteBuffer in, int at, boolean lowFirst) {
        int unit = 0;
        for (int i = 0; i < width; i++) {
            unit = unit << 8 | in.get(at + (lowFirst ? width - 1 - i : i)) & 0xff;
        }
        return unit;
    }

    private final class WideEncoder extends Encoder {
        private boolean owesMark;

        WideEncoder(byte[] replacement) {
            super(WideEncoding.this, width, order == Order.MARKED ? 4 : width, replacement);
            implReset();
        }

        @Override
        protected void implReset() {
            owesMark = order == Order.MARKED && width == 2;
        }

        @Override
        CoderResult put(int point, ByteBuffer out) {
            if (owesMark && out.remaining() >= width) {
                putUnit(MARK, out);
                owesMark = false;
            }
            boolean isPair = width == 2 && point > Character.MAX_VALUE;
            if (out.remaining() < (isPair ? 4 : width)) {
                return CoderResult.OVERFLOW;
            }
            if (isPair) {
                for (char half : Character.toChars(point)) {
                    putUnit(half, out);
                }
            } else {
                putUnit(point, out);
            }
            return null;
        }
    }

    private final class WideDecoder extends CharsetDecoder {
        private boolean looksForMark;
        private boolean lowFirst;

        WideDecoder() {
            super(WideEncoding.this, 1f / width, 1);
            implReset();
        }

        @Override
        protected void implReset() {
            looksForMark = order == Order.MARKED || width == 4;
            lowFirst = order == Order.LOW_FIRST;
        }

        @Override
        protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
            if (looksForMark && in.remaining() >= width) {
                skipMark(in);
            }
            while (in.remaining() >= width) {
                int at = in.position();
                int point = unitAt(in, at, lowFirst);
                int length = width;
                if (width == 2 && Character.isHighSurrogate((char) point)) {
                    length = 4;
                    if (in.remaining() < length) {
                        break;
                    }
                    char low = (char) unitAt(in, at + 2, lowFirst);
                    if (Character.isLowSurrogate(low)) {
                        point = Character.toCodePoint((char) point, low);
                    }
                }
                if (isSurrogate(point) || point < 0 || point > Character.MAX_CODE_POINT) {
                    return CoderResult.malformedForLength(length);
                }
                if (!putCodePoint(point, out)) {
                    return CoderResult.OVERFLOW;
                }
                in.position(at + length);
            }
            return CoderResult.UNDERFLOW;
        }

        private void skipMark(ByteBuffer in) {
            looksForMark = false;
            if (order == Order.MARKED) {
                lowFirst = unitAt(in, in.position(), true) == MARK;
            }
            if (unitAt(in, in.position(), lowFirst) == MARK) {
                in.position(in.position() + width);
            }
        }
    }
}
