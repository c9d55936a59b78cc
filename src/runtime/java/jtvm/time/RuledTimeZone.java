package jtvm.time;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.TimeZone;
import jtvm.lang.Refusals;

/** A {@code TimeZone} with the rules of a {@code ZoneId}. */
public final class RuledTimeZone extends TimeZone {
    /**
     * The winter and the summer whose rules count as the present ones: those of the year in which the virtual clock
     * starts.
     */
    private static final Instant JANUARY = Instant.ofEpochSecond(1_704_067_200);

    private static final Instant JULY = JANUARY.plusSeconds(182 * 86_400);

    private ZoneId zone;

    public RuledTimeZone(String id, ZoneId zone) {
        setID(id);
        this.zone = zone;
    }

    @Override
    public ZoneId toZoneId() {
        return zone;
    }

    @Override
    public int getOffset(long millis) {
        return 1000 * zone.getRules().getOffset(Instant.ofEpochMilli(millis)).getTotalSeconds();
    }

    @Override
    public int getOffset(int era, int year, int month, int day, int dayOfWeek, int millis) {
        return getOffset(
                86_400_000 * Gregorian.epochDay(era == 0 ? 1 - year : year, month + 1, day) + millis - getRawOffset());
    }

    @Override
    public int getRawOffset() {
        return Math.min(getOffset(JANUARY.toEpochMilli()), getOffset(JULY.toEpochMilli()));
    }

    @Override
    public void setRawOffset(int millis) {
        if (useDaylightTime()) {
            throw Refusals.of("moving a time zone that has daylight saving");
        }
        zone = ZoneOffset.ofTotalSeconds(millis / 1000);
    }

    @Override
    public int getDSTSavings() {
        return Math.abs(getOffset(JANUARY.toEpochMilli()) - getOffset(JULY.toEpochMilli()));
    }

    @Override
    public boolean useDaylightTime() {
        return getDSTSavings() != 0;
    }

    @Override
    public boolean inDaylightTime(Date date) {
        return zone.getRules().isDaylightSavings(date.toInstant());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof RuledTimeZone that && getID().equals(that.getID()) && zone.equals(that.zone);
    }

    @Override
    public int hashCode() {
        return getID().hashCode();
    }

    @Override
    public String toString() {
        return "TimeZone[id=\"" + getID() + "\",offset=" + getRawOffset() + "]";
    }
}
