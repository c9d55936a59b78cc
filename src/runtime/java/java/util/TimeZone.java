package java.util;

import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jtvm.lang.Vm;
import jtvm.time.IsoText;
import jtvm.time.RuledTimeZone;

/** A time zone, as {@code Calendar} and {@code Date} use it. The default one is UTC on every host. */
public abstract class TimeZone implements Serializable, Cloneable {
    public static final int SHORT = 0;
    public static final int LONG = 1;

    private static volatile TimeZone chosen;

    private String id;

    public TimeZone() {}

    public static TimeZone getDefault() {
        TimeZone zone = chosen;
        if (zone != null) {
            return (TimeZone) zone.clone();
        }
        Vm.assume("the time zone is UTC");
        return new RuledTimeZone("UTC", ZoneId.ofOffset("UTC", ZoneOffset.UTC));
    }

    public static void setDefault(TimeZone zone) {
        chosen = zone == null ? null : (TimeZone) zone.clone();
    }

    public static String[] getAvailableIDs() {
        return Vm.zoneNames();
    }

    /** An unknown name gives GMT. */
    public static TimeZone getTimeZone(String id) {
        String region = switch (id) {
            case "PST" -> "America/Los_Angeles";
            case "CST" -> "America/Chicago";
            case "JST" -> "Asia/Tokyo";
            case "IST" -> "Asia/Kolkata";
            case "CTT" -> "Asia/Shanghai";
            case "ECT" -> "Europe/Paris";
            case "AET" -> "Australia/Sydney";
            default -> id;
        };
        if (Vm.isZone(region)) {
            return new RuledTimeZone(id, ZoneId.of(region));
        }
        Matcher custom = Pattern.compile("GMT([-+])(1[0-7]|0?\\d)(?::?([0-5]\\d))?").matcher(id);
        if (!custom.matches()) {
            Vm.assume("there is no time zone " + id);
            return getTimeZone("GMT");
        }
        int minutes = 60 * Integer.parseInt(custom.group(2)) + Integer.parseInt(Objects.toString(custom.group(3), "0"));
        int seconds = custom.group(1).equals("-") ? -60 * minutes : 60 * minutes;
        return new RuledTimeZone(
                "GMT" + IsoText.offset(seconds), ZoneId.ofOffset("GMT", ZoneOffset.ofTotalSeconds(seconds)));
    }

    public static TimeZone getTimeZone(ZoneId zone) {
        return zone.equals(ZoneOffset.UTC)   ? getTimeZone("UTC")
                : zone instanceof ZoneOffset ? getTimeZone("GMT" + zone)
                                             : new RuledTimeZone(zone.getId(), zone);
    }

    public String getID() {
        return id;
    }

    public void setID(String id) {
        this.id = Objects.requireNonNull(id);
    }

    public ZoneId toZoneId() {
        return ZoneId.of(id);
    }

    public int getOffset(long millis) {
        return getRawOffset() + (inDaylightTime(new Date(millis)) ? getDSTSavings() : 0);
    }

    public int getDSTSavings() {
        return useDaylightTime() ? 3_600_000 : 0;
    }

    public boolean observesDaylightTime() {
        return useDaylightTime();
    }

    public boolean hasSameRules(TimeZone other) {
        return other != null && getRawOffset() == other.getRawOffset() && useDaylightTime() == other.useDaylightTime();
    }

    public abstract int getOffset(int era, int year, int month, int day, int dayOfWeek, int millis);

    public abstract int getRawOffset();

    public abstract void setRawOffset(int millis);

    public abstract boolean useDaylightTime();

    public abstract boolean inDaylightTime(Date date);

    @Override
    public Object clone() {
        return Vm.shallowCopy(this);
    }

    public static Stream<String> availableIDs() {
        return Arrays.stream(getAvailableIDs());
    }
}
