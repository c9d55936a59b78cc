package jtvm.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.MissingFormatArgumentException;

/** Interprets the format strings of java.util.Formatter. */
public final class Printf {
    private Printf() {}

    /** A null locale stands for the default one. What precedes a faulty argument stays in the output. */
    public static void format(StringBuilder out, Locale locale, String format, Object[] arguments) {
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
            out.append(format.substring(copied, specifier.start));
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
            out.append(specifier.render(argument));
        }
        out.append(format.substring(copied));
    }
}
