package java.nio.charset;

import jtvm.charset.SingleByteEncoding;
import jtvm.charset.Utf8;
import jtvm.charset.WideEncoding;

/** The charsets that every Java has. */
public final class StandardCharsets {
    public static final Charset UTF_8 = Utf8.CHARSET;
    public static final Charset ISO_8859_1 = new SingleByteEncoding(
            "ISO-8859-1", "ISO8859_1 ISO_8859_1 ISO8859-1 ISO_8859-1 8859_1 latin1 l1", 0xff, null);
    public static final Charset US_ASCII =
            new SingleByteEncoding("US-ASCII", "ASCII ascii7 646 us ISO646-US", 0x7f, null);
    public static final Charset UTF_16BE =
            new WideEncoding("UTF-16BE", "UnicodeBigUnmarked UTF_16BE", 2, WideEncoding.Order.HIGH_FIRST);
    public static final Charset UTF_16LE =
            new WideEncoding("UTF-16LE", "UnicodeLittleUnmarked UTF_16LE", 2, WideEncoding.Order.LOW_FIRST);
    public static final Charset UTF_16 =
            new WideEncoding("UTF-16", "UTF-16 UTF_16 utf16 unicode UnicodeBig", 2, WideEncoding.Order.MARKED);
    public static final Charset UTF_32BE =
            new WideEncoding("UTF-32BE", "UTF-32BE UTF_32BE", 4, WideEncoding.Order.HIGH_FIRST);
    public static final Charset UTF_32LE =
            new WideEncoding("UTF-32LE", "UTF-32LE UTF_32LE", 4, WideEncoding.Order.LOW_FIRST);
    public static final Charset UTF_32 =
            new WideEncoding("UTF-32", "UTF-32 UTF_32 UTF32", 4, WideEncoding.Order.MARKED);

    private StandardCharsets() {}
}
