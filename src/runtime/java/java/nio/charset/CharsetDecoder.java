package java.nio.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** Turns bytes into characters, piece by piece. */
public abstract class CharsetDecoder {
    private enum Phase { RESET, CODING, CODING_END, FLUSHED }

    private final Charset charset;
    private final float average;
    private final float most;
    private String replacement;
    private CodingErrorAction onMalformed = CodingErrorAction.REPORT;
    private CodingErrorAction onUnmappable = CodingErrorAction.REPORT;
    private Phase phase = Phase.RESET;

    protected CharsetDecoder(Charset charset, float average, float most) {
        this.charset = charset;
        this.average = average;
        this.most = most;
        replacement = "\ufffd";
    }

    public final String replacement() {
        return replacement;
    }

    public final CharsetDecoder replaceWith(String replacement) {
        if (replacement == null || replacement.isEmpty() || replacement.length() > most) {
            throw new IllegalArgumentException("Illegal replacement");
        }
        this.replacement = replacement;
        implReplaceWith(replacement);
        return this;
    }

    public boolean isAutoDetecting() {
        return false;
    }

    public final Charset charset() {
        return charset;
    }

    public final float averageCharsPerByte() {
        return average;
    }

    public final float maxCharsPerByte() {
        return most;
    }

    public CodingErrorAction malformedInputAction() {
        return onMalformed;
    }

    public CodingErrorAction unmappableCharacterAction() {
        return onUnmappable;
    }

    public final CharsetDecoder onMalformedInput(CodingErrorAction action) {
        if (action == null) {
            throw new IllegalArgumentException("Null action");
        }
        onMalformed = action;
        implOnMalformedInput(action);
        return this;
    }

    public final CharsetDecoder onUnmappableCharacter(CodingErrorAction action) {
        if (action == null) {
            throw new IllegalArgumentException("Null action");
        }
        onUnmappable = action;
        implOnUnmappableCharacter(action);
        return this;
    }

    public final CoderResult decode(ByteBuffer in, CharBuffer out, boolean endOfInput) {
        boolean mayGoOn = phase == Phase.RESET || phase == Phase.CODING || endOfInput && phase == Phase.CODING_END;
        enter(endOfInput ? Phase.CODING_END : Phase.CODING, mayGoOn);
        while (true) {
            CoderResult result = decodeLoop(in, out);
            if (result.isUnderflow() && endOfInput && in.hasRemaining()) {
                result = CoderResult.malformedForLength(in.remaining());
            }
            CodingErrorAction action = result.isMalformed() ? onMalformed : onUnmappable;
            if (!result.isError() || action == CodingErrorAction.REPORT) {
                return result;
            }
            if (action == CodingErrorAction.REPLACE) {
                if (out.remaining() < replacement.length()) {
                    return CoderResult.OVERFLOW;
                }
                out.put(replacement);
            }
            in.position(in.position() + result.length());
        }
    }

    public final CharBuffer decode(ByteBuffer in) throws CharacterCodingException {
        reset();
        CharBuffer out = CharBuffer.allocate((int) (in.remaining() * average));
        if (!in.hasRemaining()) {
            return out;
        }
        while (true) {
            CoderResult result = decode(in, out, true);
            if (result.isUnderflow()) {
                result = flush(out);
            }
            if (result.isUnderflow()) {
                return out.flip();
            }
            if (result.isError()) {
                result.throwException();
            }
            out = CharBuffer.allocate(2 * out.capacity() + 1).put(out.flip());
        }
    }

    public final CoderResult flush(CharBuffer out) {
        if (phase == Phase.FLUSHED) {
            return CoderResult.UNDERFLOW;
        }
        CoderResult result = phase == Phase.CODING_END ? implFlush(out) : CoderResult.UNDERFLOW;
        if (result.isUnderflow()) {
            enter(Phase.FLUSHED, phase == Phase.CODING_END);
        }
        return result;
    }

    public final CharsetDecoder reset() {
        implReset();
        phase = Phase.RESET;
        return this;
    }

    protected abstract CoderResult decodeLoop(ByteBuffer in, CharBuffer out);

    protected CoderResult implFlush(CharBuffer out) {
        return CoderResult.UNDERFLOW;
    }

    protected void implReset() {}

    protected void implReplaceWith(String replacement) {}

    protected void implOnMalformedInput(CodingErrorAction action) {}

    protected void implOnUnmappableCharacter(CodingErrorAction action) {}

    private void enter(Phase next, boolean allowed) {
        if (!allowed) {
            throw new IllegalStateException("Current state = " + phase + ", new state = " + next);
        }
        phase = next;
    }
}
