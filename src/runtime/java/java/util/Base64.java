package java.util;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Bytes as text, six bits to a character. */
public class Base64 {
    private static final String COMMON =
            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    private Base64() {}

    public static Encoder getEncoder() {
        return new Encoder(COMMON + "+/", true, 0, "");
    }

    public static Encoder getUrlEncoder() {
        return new Encoder(COMMON + "-_", true, 0, "");
    }

    public static Decoder getDecoder() {
        return new Decoder(COMMON + "+/", false);
    }

    public static Decoder getMimeDecoder() {
        return new Decoder(COMMON + "+/", true);
    }

    public static Encoder getMimeEncoder() {
        return getMimeEncoder(76, new byte[] {'\r', '\n'});
    }

    public static Encoder getMimeEncoder(int lineLength, byte[] separator) {
        return new Encoder(COMMON + "+/", true, lineLength / 4 * 4, new String(separator));
    }

    public static Decoder getUrlDecoder() {
        return new Decoder(COMMON + "-_", false);
    }

    private static byte[] drain(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }

    /** From bytes to text. */
    public static class Encoder {
        private final String alphabet;
        private final boolean padded;

        /** There are no lines unless this is positive. */
        private final int lineLength;

        private final String separator;

        private Encoder(String alphabet, boolean padded, int lineLength, String separator) {
            this.lineLength = lineLength;
            this.separator = separator;
            this.alphabet = alphabet;
            this.padded = padded;
        }

        public Encoder withoutPadding() {
            return new Encoder(alphabet, false, lineLength, separator);
        }

        public byte[] encode(byte[] bytes) {
            return encodeToString(bytes).getBytes();
        }

        public String encodeToString(byte[] bytes) {
            StringBuilder text = new StringBuilder();
            int bits = 0;
            int count = 0;
            for (byte next : bytes) {
                bits = bits << 8 | next & 0xff;
                for (count += 8; count >= 6; count -= 6) {
                    text.append(alphabet.charAt(bits >> count - 6 & 63));
                }
            }
            if (count > 0) {
                text.append(alphabet.charAt(bits << 6 - count & 63));
            }
            text.append("=".repeat(padded ? -text.length() & 3 : 0));
            if (lineLength <= 0) {
                return text.toString();
            }
            StringJoiner lines = new StringJoiner(separator);
            for (int at = 0; at < text.length(); at += lineLength) {
                lines.add(text.substring(at, Math.min(at + lineLength, text.length())));
            }
            return lines.toString();
        }

        public ByteBuffer encode(ByteBuffer buffer) {
            return ByteBuffer.wrap(encode(drain(buffer)));
        }
    }

    /** From text to bytes. */
    public static class Decoder {
        private final String alphabet;

        private final boolean skipsOthers;

        private Decoder(String alphabet, boolean skipsOthers) {
            this.skipsOthers = skipsOthers;
            this.alphabet = alphabet;
        }

        public byte[] decode(byte[] text) {
            return decode(new String(text));
        }

        public ByteBuffer decode(ByteBuffer buffer) {
            return ByteBuffer.wrap(decode(drain(buffer)));
        }

        public byte[] decode(String given) {
            String text = skipsOthers ? given.replaceAll("[^A-Za-z0-9+/=]", "") : given;
            if (text.endsWith("=") && text.length() % 4 != 0) {
                throw new IllegalArgumentException("Input byte array has wrong 4-byte ending unit");
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            int bits = 0;
            int count = 0;
            for (char c : text.replaceFirst("==?$", "").toCharArray()) {
                if (alphabet.indexOf(c) < 0) {
                    throw new IllegalArgumentException(
                            "Illegal base64 character " + Integer.toHexString(c));
                }
                bits = bits << 6 | alphabet.indexOf(c);
                count += 6;
                if (count >= 8) {
                    count -= 8;
                    bytes.write(bits >> count);
                }
            }
            if (count == 6) {
                throw new IllegalArgumentException("Last unit does not have enough valid bits");
            }
            return bytes.toByteArray();
        }
    }
}
