package java.util;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import jtvm.text.PropertiesText;

/** A bundle of strings from a {@code .properties} text. */
public class PropertyResourceBundle extends ResourceBundle {
    private final Map<String, String> values = new HashMap<>();

    public PropertyResourceBundle(InputStream in) throws IOException {
        PropertiesText.parse(decode(in.readAllBytes()), values::put);
    }

    public PropertyResourceBundle(Reader in) throws IOException {
        StringWriter text = new StringWriter();
        in.transferTo(text);
        PropertiesText.parse(text.toString(), values::put);
    }

    @Override
    public Object handleGetObject(String key) {
        return values.get(Objects.requireNonNull(key));
    }

    @Override
    public Enumeration<String> getKeys() {
        return Collections.enumeration(keySet());
    }

    @Override
    protected Set<String> handleKeySet() {
        return values.keySet();
    }

    private static String decode(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
    }
}
