package java.nio.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** Turns characters into bytes, piece by piece. */
public abstract class CharsetEncoder {
    private enum Phase { RESET, CODING, CODING_END, FLUSHED }

    private final Charset charset;
    private final float average;
    private final float most;
    private byte[] replacement;
    private CodingErrorAction onMalformed = CodingErrorAction.REPORT;
    private CodingErrorAction onUnmappable = CodingErrorAction.REPORT;
    private Phase phase = Phase.RESET;

    protected CharsetEncoder(Charset charset, float average, float most) {
        this(charset, average, most, new byte[] {'?'});
    }

    protected CharsetEncoder(Charset charset, float average, float most, byte[] replacement) {
        this.charset = charset;
        this.average = average;
        this.most = most;
        this.replacement = replacement.clone();
    }

    public final byte[] replacement() {
        return replacement.clone();
    }

    public final CharsetEncoder replaceWith(byte[] replacement) {
        if (replacement == null || replacement.length == 0 || replacement.length > most
                || !isLegalReplacement(replacement)) {
            throw new IllegalArgumentException("Illegal replacement");
        }
        this.replacement = replacement.clone();
        implReplaceWith(replacement);
        return this;
    }

    public boolean isLegalReplacement(byte[] bytes) {
        return !charset.newDecoder()
                        .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(2 * bytes.length), true)
                        .isError();
    }

    public boolean canEncode(char c) {
        return canEncode(String.valueOf(c));
    }

    public boolean canEncode(CharSequence text) {
        try {
            charset.newEncoder().encode(CharBuffer.wrap(text));
            return true;
        } catch (CharacterCodingException failure) {
            return false;
        }
    }

    public final Charset charset() {
        return charset;
    }

    public final float averageBytesPerChar() {
        return average;
    }

    public final float maxBytesPerChar() {
        return most;
    }

    public CodingErrorAction malformedInputAction() {
        return onMalformed;
    }

    public CodingErrorAction unmappableCharacterAction() {
        return onUnmappable;
    }

    public final CharsetEncoder onMalformedInput(CodingErrorAction action) {
        if (action == null) {
            throw new IllegalArgumentException("Null action");
        }
        onMalformed = action;
        implOnMalformedInput(action);
        return this;
    }

    public final CharsetEncoder onUnmappableCharacter(CodingErrorAction action) {
        if (action == null) {
            throw new IllegalArgumentException("Null action");
        }
        onUnmappable = action;
        implOnUnmappableCharacter(action);
        return this;
    }

    public final CoderResult encode(CharBuffer in, ByteBuffer out, boolean endOfInput) {
        boolean mayGoOn = phase == Phase.RESET || phase == Phase.CODING || endOfInput && phase == Phase.CODING_END;
        enter(endOfInput ? Phase.CODING_END : Phase.CODING, mayGoOn);
        while (true) {
            CoderResult result = encodeLoop(in, out);
            if (result.isUnderflow() && endOfInput && in.hasRemaining()) {
                result = CoderResult.malformedForLength(in.remaining());
            }
            CodingErrorAction action = result.isMalformed() ? onMalformed : onUnmappable;
            if (!result.isError() || action == CodingErrorAction.REPORT) {
                return result;
            }
            if (action == CodingErrorAction.REPLACE) {
                if (out.remaining() < replacement.length) {
                    return CoderResult.OVERFLOW;
                }
                out.put(replacement);
            }
            in.position(in.position() + result.length());
        }
    }

    public final ByteBuffer encode(CharBuffer in) throws CharacterCodingException {
        reset();
        ByteBuffer out = ByteBuffer.allocate((int) (in.remaining() * average));
        if (!in.hasRemaining()) {
            return out;
        }
        while (true) {
            CoderResult result = encode(in, out, true);
            if (result.isUnderflow()) {
                result = flush(out);
            }
            if (result.isUnderflow()) {
                return out.flip();
            }
            if (result.isError()) {
                result.throwException();
            }
            out = ByteBuffer.allocate(2 * out.capacity() + 1).put(out.flip());
        }
    }

    public final CoderResult flush(ByteBuffer out) {
        if (phase == Phase.FLUSHED) {
            return CoderResult.UNDERFLOW;
        }
        CoderResult result = phase == Phase.CODING_END ? implFlush(out) : CoderResult.UNDERFLOW;
        if (result.isUnderflow()) {
            enter(Phase.FLUSHED, phase == Phase.CODING_END);
        }
        return result;
    }

    public final CharsetEncoder reset() {
        implReset();
        phase = Phase.RESET;
        return this;
    }

    protected abstract CoderResult encodeLoop(CharBuffer in, ByteBuffer out);

    protected CoderResult implFlush(ByteBuffer out) {
        return CoderResult.UNDERFLOW;
    }

    protected void implReset() {}

    protected void implReplaceWith(byte[] replacement) {}

    protected void implOnMalformedInput(CodingErrorAction action) {}

    protected void implOnUnmappableCharacter(CodingErrorAction action) {}

    private void enter(Phase next, boolean allowed) {
        if (!allowed) {
            throw new IllegalStateException("Current state = " + phase + ", new state = " + next);
        }
        phase = next;
    }
}
