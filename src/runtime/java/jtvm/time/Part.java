package jtvm.time;

import java.time.temporal.TemporalAccessor;
import java.util.Locale;

/** A piece of a date's text. */
public interface Part {
    void print(TemporalAccessor time, Locale locale, StringBuilder out);

    /** Moves the cursor past the piece, or returns false and leaves it at the fault. */
    boolean parse(Cursor cursor);

    /** The number of digits, if it always has the same, and else 0. */
    default int fixedDigits() {
        return 0;
    }

    /** The state of parsing. */
    final class Cursor {
        public final String text;
        public final Locale locale;
        public Parsed parsed = new Parsed();
        public int at;
        public boolean ignoresCase;

        /** The digits that the pieces right after this one need. */
        int reserved;

        public Cursor(String text, Locale locale) {
            this.text = text;
            this.locale = locale;
        }

        public boolean take(String expected) {
            boolean found = text.regionMatches(ignoresCase, at, expected, 0, expected.length());
            at += found ? expected.length() : 0;
            return found;
        }

        int digitsAhead() {
            int end = at;
            while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
                end++;
            }
            return end - at;
        }

        long takeDigits(int count) {
            at += count;
            return Long.parseLong(text.substring(at - count, at));
        }
    }
}
