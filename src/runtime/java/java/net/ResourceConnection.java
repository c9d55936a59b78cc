package java.net;

import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import jtvm.reflect.Resources;

/** Reads a resource of the class path. */
final class ResourceConnection extends URLConnection {
    private byte[] contents;

    ResourceConnection(URL url) {
        super(url);
    }

    @Override
    public void connect() throws IOException {
        if (!url.getProtocol().equals("file") && !url.getProtocol().equals("jar")) {
            throw new UnsupportedOperationException("jtvm has no network, and so cannot open " + url);
        }
        if (!connected) {
            contents = Resources.read(url.toExternalForm());
        }
        if (contents == null) {
            throw new FileNotFoundException(url + " is no resource of the class path");
        }
        connected = true;
    }

    @Override
    public InputStream getInputStream() throws IOException {
        connect();
        return new ByteArrayInputStream(contents);
    }
}
