package xlsim.hypervisor.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A mutable set of frames, kept as ranges that neither overlap nor touch. */
public final class FrameSet {
    private final TreeMap<Long, FrameRange> byStart = new TreeMap<>();
    private long pages;

    public static FrameSet of(List<FrameRange> ranges) {
        var set = new FrameSet();
        set.addAll(ranges);
        return set;
    }

    public long pages() {
        return pages;
    }

    public List<FrameRange> ranges() {
        return new ArrayList<>(byStart.values());
    }

    public boolean contains(long frame) {
        FrameRange range = lastBelow(frame + 1);
        return range != null && range.contains(frame);
    }

    /** The highest range that starts below a frame. */
    public @Nullable FrameRange lastBelow(long frame) {
        Map.Entry<Long, FrameRange> entry = byStart.lowerEntry(frame);
        return entry == null ? null : entry.getValue();
    }

    /** The parts of this set that lie in a window, in rising order. */
    public List<FrameRange> within(FrameRange window) {
        var parts = new ArrayList<FrameRange>();
        Long before = byStart.floorKey(window.start());
        for (FrameRange range : byStart.subMap(before == null ? window.start() : before, window.end())
                .values()) {
            FrameRange part = range.overlap(window);
            if (!part.isEmpty()) {
                parts.add(part);
            }
        }
        return parts;
    }

    /** The highest frames of this set, as many as it has up to a count, in falling order. */
    public List<FrameRange> top(long count) {
        var parts = new ArrayList<FrameRange>();
        long left = count;
        for (FrameRange range : byStart.descendingMap().values()) {
            if (left <= 0) {
                break;
            }
            parts.add(new FrameRange(Math.max(range.start(), range.end() - left), range.end()));
            left -= range.pages();
        }
        return parts;
    }

    public void addAll(List<FrameRange> ranges) {
        for (FrameRange range : ranges) {
            add(range);
        }
    }

    public void add(FrameRange range) {
        if (range.isEmpty()) {
            return;
        }
        long start = range.start();
        long end = range.end();
        FrameRange touching = lastBelow(end + 1);
        while (touching != null && touching.end() >= start) {
            start = Math.min(start, touching.start());
            end = Math.max(end, touching.end());
            drop(touching);
            touching = lastBelow(touching.start());
        }
        put(start, end);
    }

    public void removeAll(List<FrameRange> ranges) {
        for (FrameRange range : ranges) {
            remove(range);
        }
    }

    public void remove(FrameRange range) {
        FrameRange hit = range.isEmpty() ? null : lastBelow(range.end());
        while (hit != null && hit.end() > range.start()) {
            drop(hit);
            put(range.end(), hit.end());
            put(hit.start(), range.start());
            hit = lastBelow(hit.start());
        }
    }

    private void put(long start, long end) {
        if (start < end) {
            byStart.put(start, new FrameRange(start, end));
            pages += end - start;
        }
    }

    private void drop(FrameRange range) {
        byStart.remove(range.start());
        pages -= range.pages();
    }
}
