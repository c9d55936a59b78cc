package java.io;

/** A buffered reader that counts lines, and reads every line end as a line feed. */
public class LineNumberReader extends BufferedReader {
    private int line;
    private boolean inLine;
    private boolean afterReturn;
    private int markedLine;
    private boolean markedInLine;
    private boolean markedAfterReturn;

    public LineNumberReader(Reader in) {
        super(in);
    }

    public LineNumberReader(Reader in, int size) {
        super(in, size);
    }

    public int getLineNumber() {
        return line;
    }

    public void setLineNumber(int line) {
        this.line = line;
    }

    @Override
    public int read() throws IOException {
        synchronized (lock) {
            int c = super.read();
            if (c == '\n' && afterReturn) {
                c = super.read();
            }
            afterReturn = c == '\r';
            boolean endsLine = c == '\n' || c == '\r';
            if (endsLine || c < 0 && inLine) {
                line++;
            }
            inLine = c >= 0 && !endsLine;
            return endsLine ? '\n' : c;
        }
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        synchronized (lock) {
            int count = super.read(target, offset, length);
            if (count < 0 && inLine) {
                line++;
                inLine = false;
            }
            for (int i = offset; i < offset + count; i++) {
                if (target[i] == '\r' || target[i] == '\n' && !afterReturn) {
                    line++;
                }
                afterReturn = target[i] == '\r';
                inLine = !afterReturn && target[i] != '\n';
            }
            return count;
        }
    }

    @Override
    public String readLine() throws IOException {
        synchronized (lock) {
            StringBuilder text = new StringBuilder();
            int c = read();
            for (; c >= 0 && c != '\n'; c = read()) {
                text.append((char) c);
            }
            return c < 0 && text.length() == 0 ? null : text.toString();
        }
    }

    @Override
    public void mark(int limit) throws IOException {
        synchronized (lock) {
            super.mark(afterReturn ? limit + 1 : limit);
            markedLine = line;
            markedInLine = inLine;
            markedAfterReturn = afterReturn;
        }
    }

    @Override
    public void reset() throws IOException {
        synchronized (lock) {
            super.reset();
            line = markedLine;
            inLine = markedInLine;
            afterReturn = markedAfterReturn;
        }
    }
}
