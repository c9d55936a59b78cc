package java.net;

import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import jtvm.charset.Charsets;

/** Encodes text for an HTML form. */
public class URLEncoder {
    private URLEncoder() {}

    public static String encode(String text, String charset) throws UnsupportedEncodingException {
        return encode(text, Charsets.named(charset));
    }

    public static String encode(String text, Charset charset) {
        HexFormat escapes = HexFormat.of().withPrefix("%").withUpperCase();
        StringBuilder encoded = new StringBuilder();
        for (int c : text.codePoints().toArray()) {
            if (c < 0x80 && Character.isLetterOrDigit(c) || ".-*_ ".indexOf(c) >= 0) {
                encoded.append(c == ' ' ? '+' : (char) c);
            } else {
                encoded.append(escapes.formatHex(Character.toString(c).getBytes(charset)));
            }
        }
        return encoded.toString();
    }
}
