package java.util;

import jtvm.util.Checks;

/** Splits a string at delimiter characters. */
public class StringTokenizer implements Enumeration<Object> {
    private final String text;
    private final boolean returnsDelimiters;
    private String delimiters;
    private int position;

    public StringTokenizer(String text) {
        this(text, " \t\n\r\f");
    }

    public StringTokenizer(String text, String delimiters) {
        this(text, delimiters, false);
    }

    public StringTokenizer(String text, String delimiters, boolean returnsDelimiters) {
        this.text = Objects.requireNonNull(text);
        this.delimiters = delimiters;
        this.returnsDelimiters = returnsDelimiters;
    }

    public boolean hasMoreTokens() {
        return tokenStart(position) < text.length();
    }

    public String nextToken() {
        int start = tokenStart(position);
        Checks.more(start < text.length());
        position = tokenEnd(start);
        return text.substring(start, position);
    }

    public String nextToken(String newDelimiters) {
        delimiters = newDelimiters;
        return nextToken();
    }

    public int countTokens() {
        int count = 0;
        for (int at = tokenStart(position); at < text.length(); at = tokenStart(tokenEnd(at))) {
            count++;
        }
        return count;
    }

    @Override
    public boolean hasMoreElements() {
        return hasMoreTokens();
    }

    @Override
    public Object nextElement() {
        return nextToken();
    }

    private boolean delimits(int at) {
        return delimiters.indexOf(text.charAt(at)) >= 0;
    }

    private int tokenStart(int at) {
        while (!returnsDelimiters && at < text.length() && delimits(at)) {
            at++;
        }
        return at;
    }

    private int tokenEnd(int start) {
        int end = start;
        while (end < text.length() && !delimits(end)) {
            end++;
        }
        return Math.max(end, start + 1);
    }
}
