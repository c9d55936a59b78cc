package jtvm.files;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.util.ArrayList;
import java.util.List;
import jtvm.lang.Refusals;

/** A lock on a file in memory. No other process can hold one, so it is either granted at once or overlaps. */
final class DiskLock extends FileLock {
    private static final List<DiskLock> HELD = new ArrayList<>();

    private final OpenFile file;

    DiskLock(FileChannel channel, OpenFile file, long position, long size, boolean shared) throws IOException {
        super(channel, position, size, shared);
        this.file = file;
        synchronized (Disk.GATE) {
            if (file.content() == null) {
                throw new ClosedChannelException();
            }
            if (!(file.content() instanceof MemoryNode)) {
                throw Refusals.of("locks on the host's files");
            }
            HELD.removeIf(lock -> lock.file.content() == null);
            for (DiskLock lock : HELD) {
                if (lock.file.content() == file.content() && lock.overlaps(position, size)) {
                    throw new OverlappingFileLockException();
                }
            }
            HELD.add(this);
        }
    }

    @Override
    public boolean isValid() {
        synchronized (Disk.GATE) {
            return file.content() != null && HELD.contains(this);
        }
    }

    @Override
    public void release() throws IOException {
        synchronized (Disk.GATE) {
            if (file.content() == null) {
                throw new ClosedChannelException();
            }
            HELD.remove(this);
        }
    }
}
