package java.time;

import java.io.Serializable;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesException;
import java.time.zone.ZoneRulesProvider;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TimeZone;
import jtvm.lang.Vm;
import jtvm.time.Temporals;

/** A time zone: an offset, or a region of the IANA database. */
public abstract class ZoneId implements Serializable {
    ZoneId() {}

    public static ZoneId systemDefault() {
        return TimeZone.getDefault().toZoneId();
    }

    public static Set<String> getAvailableZoneIds() {
        return new HashSet<>(Arrays.asList(Vm.zoneNames()));
    }

    public static ZoneId from(TemporalAccessor time) {
        return Temporals.obtain(time, TemporalQueries.zone(), "ZoneId");
    }

    public static ZoneId of(String id) {
        if (id.length() <= 1 || id.startsWith("+") || id.startsWith("-")) {
            return ZoneOffset.of(id);
        }
        for (String prefix : new String[] {"UTC", "GMT", "UT"}) {
            if (id.equals(prefix)) {
                return ofOffset(prefix, ZoneOffset.UTC);
            }
            if (id.startsWith(prefix + "+") || id.startsWith(prefix + "-")) {
                return ofOffset(prefix, ZoneOffset.of(id.substring(prefix.length())));
            }
        }
        if (Vm.isZone(id)) {
            return new Region(id, ZoneRulesProvider.getRules(id, true));
        }
        if (!id.matches("[A-Za-z][-+~/.\\w]+")) {
            throw new DateTimeException("Invalid ID for region-based ZoneId, invalid format: " + id);
        }
        throw new ZoneRulesException("Unknown time-zone ID: " + id);
    }

    public static ZoneId ofOffset(String prefix, ZoneOffset offset) {
        if (prefix.isEmpty()) {
            return offset;
        }
        if (!List.of("UTC", "GMT", "UT").contains(prefix)) {
            throw new IllegalArgumentException("prefix should be GMT, UTC or UT, is: " + prefix);
        }
        return new Region(offset.getTotalSeconds() == 0 ? prefix : prefix + offset, offset.getRules());
    }

    public abstract String getId();

    public abstract ZoneRules getRules();

    public ZoneId normalized() {
        return getRules().isFixedOffset() ? getRules().getOffset(Instant.EPOCH) : this;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ZoneId zone && getId().equals(zone.getId());
    }

    @Override
    public int hashCode() {
        return getId().hashCode();
    }

    @Override
    public String toString() {
        return getId();
    }

    private static final class Region extends ZoneId {
        private final String id;
        private final ZoneRules rules;

        Region(String id, ZoneRules rules) {
            this.id = id;
            this.rules = rules;
        }

        @Override
        public String getId() {
            return id;
        }

        @Override
        public ZoneRules getRules() {
            return rules;
        }
    }
}
