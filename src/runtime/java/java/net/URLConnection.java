package java.net;

import java.io.IOException;
import java.io.InputStream;

/** The way to the contents of a URL. */
public abstract class URLConnection {
    protected URL url;
    protected boolean connected;
    protected boolean useCaches = true;

    protected URLConnection(URL url) {
        this.url = url;
    }

    public abstract void connect() throws IOException;

    public URL getURL() {
        return url;
    }

    public InputStream getInputStream() throws IOException {
        throw new IOException("protocol doesn't support input");
    }

    public boolean getUseCaches() {
        return useCaches;
    }

    public void setUseCaches(boolean useCaches) {
        this.useCaches = useCaches;
    }

    /** 0, which stands for unknown. */
    public long getLastModified() {
        return 0;
    }
}
