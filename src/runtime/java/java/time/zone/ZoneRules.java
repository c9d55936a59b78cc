package java.time.zone;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import jtvm.lang.Vm;

/** The offsets that a zone has over time. */
public final class ZoneRules implements Serializable {
    private static final long DAY = 86_400;

    // One of these is null.
    private final ZoneOffset fixed;
    private final String region;

    private ZoneRules(ZoneOffset fixed, String region) {
        this.fixed = fixed;
        this.region = region;
    }

    public static ZoneRules of(ZoneOffset offset) {
        return new ZoneRules(Objects.requireNonNull(offset), null);
    }

    static ZoneRules ofRegion(String region) {
        return new ZoneRules(null, region);
    }

    public boolean isFixedOffset() {
        return fixed != null || region.startsWith("Etc/")
                || List.of("UTC", "UCT", "GMT", "GMT0", "Universal", "Zulu", "Greenwich").contains(region);
    }

    public ZoneOffset getOffset(Instant instant) {
        return offsetAt(instant.getEpochSecond());
    }

    /** In a gap or an overlap, it is the offset from before. */
    public ZoneOffset getOffset(LocalDateTime local) {
        List<ZoneOffset> valid = getValidOffsets(local);
        return valid.isEmpty() ? offsetAt(local.toEpochSecond(ZoneOffset.UTC) - DAY) : valid.get(0);
    }

    /**
     * No zone changes its offset twice within two days, so the candidates are those of a day before and a day after.
     */
    public List<ZoneOffset> getValidOffsets(LocalDateTime local) {
        long second = local.toEpochSecond(ZoneOffset.UTC);
        List<ZoneOffset> valid = new ArrayList<>();
        for (ZoneOffset offset : List.of(offsetAt(second - DAY), offsetAt(second + DAY))) {
            if (isValidOffset(local, offset) && !valid.contains(offset)) {
                valid.add(offset);
            }
        }
        return valid;
    }

    public boolean isValidOffset(LocalDateTime local, ZoneOffset offset) {
        return offset != null && offsetAt(local.toEpochSecond(offset)).equals(offset);
    }

    /** The database only marks daylight saving. The standard offset is the latest that has no such mark. */
    public ZoneOffset getStandardOffset(Instant instant) {
        long second = instant.getEpochSecond();
        while (region != null && Vm.zoneIsDaylightSaving(region, second)) {
            second -= 30 * DAY;
        }
        return offsetAt(second);
    }

    public Duration getDaylightSavings(Instant instant) {
        return Duration.ofSeconds(getOffset(instant).getTotalSeconds() - getStandardOffset(instant).getTotalSeconds());
    }

    public boolean isDaylightSavings(Instant instant) {
        return !getDaylightSavings(instant).isZero();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ZoneRules that && Objects.equals(fixed, that.fixed)
                && Objects.equals(region, that.region);
    }

    @Override
    public int hashCode() {
        return Objects.hash(fixed, region);
    }

    private ZoneOffset offsetAt(long second) {
        return fixed != null ? fixed : ZoneOffset.ofTotalSeconds(Vm.zoneOffset(region, second));
    }
}
