package jtvm.io;

import java.io.InputStream;
import jtvm.lang.Vm;

/** The bytes of standard input. */
public final class StandardInput extends InputStream {
    @Override
    public int read() {
        byte[] one = new byte[1];
        return Vm.read(one, 0, 1) <= 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        return length == 0 ? 0 : Vm.read(target, offset, length);
    }
}
