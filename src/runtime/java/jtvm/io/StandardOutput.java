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
        write(bytes, offset, length, this);
    }

    /** Waits while another thread holds the monitor. */
    public void write(byte[] bytes, int offset, int length, Object monitor) {
        Vm.writeBytes(stream, bytes, offset, length, monitor);
    }

    /** Waits while another thread holds the monitor. */
    public void print(char[] text, boolean endLine, Object monitor) {
        Vm.write(stream, text, 0, text.length, endLine, monitor);
    }
}
