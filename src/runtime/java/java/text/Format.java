package java.text;

import java.io.Serializable;
import jtvm.lang.Vm;

/** Turns values into text. */
public abstract class Format implements Serializable, Cloneable {
    protected Format() {}

    @Override
    public Object clone() {
        return Vm.shallowCopy(this);
    }

    public final String format(Object value) {
        return format(value, new StringBuffer(), new FieldPosition(0)).toString();
    }

    public abstract StringBuffer format(Object value, StringBuffer out, FieldPosition field);

    public abstract Object parseObject(String text, ParsePosition position);

    public Object parseObject(String text) throws ParseException {
        ParsePosition position = new ParsePosition(0);
        Object value = parseObject(text, position);
        if (position.getIndex() == 0) {
            throw new ParseException("Format.parseObject(String) failed", position.getErrorIndex());
        }
        return value;
    }
}
