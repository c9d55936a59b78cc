package jtvm.lang;

import jtvm.vm.Hidden;

/** The thread that the VM makes, without a constructor, when the process gets SIGINT or SIGTERM. */
@Hidden
final class Terminator extends Thread {
    /** Set by the VM. */
    private int status;

    @Override
    public void run() {
        Runtime.getRuntime().exit(status);
    }
}
