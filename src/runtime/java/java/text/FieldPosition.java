package java.text;

/** Names a field of formatted text. The library's formats do not say where it lies. */
public class FieldPosition {
    private final int field;

    public FieldPosition(int field) {
        this.field = field;
    }

    public int getField() {
        return field;
    }
}
