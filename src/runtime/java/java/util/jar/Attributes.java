package java.util.jar;

import java.util.Locale;

/** The headers of a manifest. Only their names are here: libraries make them in their initialisers. */
public class Attributes {
    private Attributes() {}

    /** A header's name, in which case does not matter. */
    public static class Name {
        private static final int LONGEST = 70;

        private final String name;

        public Name(String name) {
            if (name.isEmpty() || name.length() > LONGEST || !name.chars().allMatch(Name::isAllowed)) {
                throw new IllegalArgumentException(name);
            }
            this.name = name;
        }

        private static boolean isAllowed(int c) {
            return c < 128 && (Character.isLetterOrDigit(c) || c == '-' || c == '_');
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Name && name.equalsIgnoreCase(((Name) other).name);
        }

        @Override
        public int hashCode() {
            return name.toLowerCase(Locale.ROOT).hashCode();
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
