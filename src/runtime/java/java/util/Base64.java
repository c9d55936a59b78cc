package java.util;

import java.io.ByteArrayOutputStream;

/** Bytes as text, six bits to a character. */
public class Base64 {
    private static final String COMMON =
            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    private Base64() {}

    public static Encoder getEncoder() {
        return new Encoder(COMMON + "+/", true);
    }

    public static Encoder getUrlEncoder() {
        return new Encoder(COMMON + "-_", true);
    }

    public static Decoder getDecoder() {
        return new Decoder(COMMON + "+/");
    }

    public static Decoder getUrlDecoder() {
        return new Decoder(COMMON + "-_");
    }

    /** From bytes to text. */
    public static class Encoder {
        private final String alphabet;
        private final boolean padded;

        private Encoder(String alphabet, boolean padded) {
            this.alphabet = alphabet;
            this.padded = padded;
        }

        public Encoder withoutPadding() {
            return new Encoder(alphabet, false);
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
            return text.append("=".repeat(padded ? -text.length() & 3 : 0)).toString();
        }
    }

    /** From text to bytes. */
    public static class Decoder {
        private final String alphabet;

        private Decoder(String alphabet) {
            this.alphabet = alphabet;
        }

        public byte[] decode(byte[] text) {
            return decode(new String(text));
        }

        public byte[] decode(String text) {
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
