package jtvm.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.MissingFormatArgumentException;
import java.util.function.Consumer;

/** Interprets the format strings of java.util.Formatter. */
public final class Printf {
    private Printf() {}

    /** Whether formatting these may run code of the program, such as a {@code toString}. */
    public static boolean mayCallBack(Object[] arguments) {
        for (int i = 0; arguments != null && i < arguments.length; i++) {
            Object argument = arguments[i];
            boolean isText = argument instanceof String || argument instanceof Character;
            boolean isWhole = argument instanceof Integer || argument instanceof Long;
            boolean isReal = argument instanceof Double || argument instanceof Float;
            if (!(argument == null || argument instanceof Boolean || isText || isWhole || isReal)) {
                return true;
            }
        }
        return false;
    }

    /** A null locale stands for the default one. What precedes a faulty argument stays in the output. */
    public static void format(StringBuilder out, Locale locale, String format, Object[] arguments) {
        format(piece -> out.append(piece), locale, format, arguments);
    }

    /** Hands over each piece of the text before it looks at the next argument. */
    public static void format(Consumer<String> out, Locale locale, String format, Object[] arguments) {
        List<Specifier> specifiers = new ArrayList<>();
        for (int at = format.indexOf('%'); at >= 0; ) {
            Specifier specifier = new Specifier(format, at, locale);
            specifiers.add(specifier);
            at = format.indexOf('%', specifier.end);
        }
        int copied = 0;
        int ordinary = 0;
        int index = -1;
        for (Specifier specifier : specifiers) {
            out.accept(format.substring(copied, specifier.start));
            copied = specifier.end;
            Object argument = null;
            if (specifier.takesArgument()) {
                if (!specifier.has('<')) {
                    index = specifier.position > 0 ? specifier.position - 1 : ordinary++;
                }
                if (index < 0 || arguments != null && index >= arguments.length) {
                    throw new MissingFormatArgumentException(specifier.toString());
                }
                argument = arguments == null ? null : arguments[index];
            }
            out.accept(specifier.render(argument));
        }
        out.accept(format.substring(copied));
    }
}
