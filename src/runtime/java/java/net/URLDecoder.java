package java.net;

import java.io.ByteArrayOutputStream;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import jtvm.charset.Charsets;

/** Decodes the text of an HTML form. */
public class URLDecoder {
    private URLDecoder() {}

    public static String decode(String text, String charset) throws UnsupportedEncodingException {
        return decode(text, Charsets.named(charset));
    }

    public static String decode(String text, Charset charset) {
        StringBuilder decoded = new StringBuilder();
        for (int at = 0; at < text.length();) {
            if (text.charAt(at) != '%') {
                char c = text.charAt(at++);
                decoded.append(c == '+' ? ' ' : c);
                continue;
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            for (; text.startsWith("%", at); at += 3) {
                if (at + 3 > text.length()) {
                    throw new IllegalArgumentException("URLDecoder: Incomplete trailing escape (%) pattern");
                }
                bytes.write(HexFormat.fromHexDigits(text, at + 1, at + 3));
            }
            decoded.append(bytes.toString(charset));
        }
        return decoded.toString();
    }
}
