package jtvm.io;

import java.io.OutputStream;
import jtvm.lang.Vm;

/** Standard output or standard error, which also takes characters. */
public final class StandardOutput extends OutputStream {
    private final int stream;

    public StandardOutput(int stream) {
        this.stream = stream;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        Vm.writeBytes(stream, bytes, offset, length);
    }

    public void print(char[] text, boolean endLine) {
        Vm.write(stream, text, 0, text.length, endLine);
    }
}
