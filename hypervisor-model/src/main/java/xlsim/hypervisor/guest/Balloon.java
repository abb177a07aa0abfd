package xlsim.hypervisor.guest;

import java.util.List;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.E820Entry;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.FrameSet;
import xlsim.hypervisor.value.MemFlags;
import xlsim.hypervisor.value.Pages;
import xlsim.hypervisor.xenstore.XenStore;

/** A guest's balloon driver, which gives back or asks for pages until it has what {@code memory/target} says. */
final class Balloon {
    /** The frames at the bottom of memory that hold the kernel, its rings and its page tables. */
    static final long KERNEL_FRAMES = 1024;

    private static final long FRAMES_BELOW_4G = 4 * Pages.PER_GIB;

    private Balloon() {}

    /** Where a guest's kernel begins. On Arm there is no RAM at the bottom. */
    static long kernelFrame(Xen xen, Domain domain) {
        return xen.platform().architecture().isArm() && !domain.memoryMap().isEmpty()
                ? domain.memoryMap().get(0).start() >> Pages.SHIFT
                : 0;
    }

    static void adjust(Xen xen, Domain domain) {
        String path = XenStore.domainPath(domain.id()) + "/memory/";
        long targetKib = xen.xenstore().readNumber(path + "target", -1);
        if (targetKib < 0) {
            return;
        }
        long wanted =
                Pages.ofKib(targetKib) + Pages.ofKib(Math.max(0, xen.xenstore().readNumber(path + "videoram", 0)));
        FrameSet present = domain.memory().physmap().guestFrames();
        if (wanted < present.pages()) {
            inflate(xen, domain, present, present.pages() - wanted);
        } else if (wanted > present.pages()) {
            deflate(xen, domain, present, wanted - present.pages());
        }
    }

    private static void inflate(Xen xen, Domain domain, FrameSet present, long pages) {
        var spare = new FrameSet();
        for (FrameRange ram : usableFrames(xen, domain, 0)) {
            spare.addAll(present.within(ram));
        }
        for (FrameRange range : spare.top(pages)) {
            xen.memory().decreaseReservation(domain.memory(), range.start(), range.pages(), 0);
        }
    }

    private static void deflate(Xen xen, Domain domain, FrameSet present, long pages) {
        FrameSet holes = FrameSet.of(usableFrames(xen, domain, pages));
        holes.removeAll(present.ranges());
        long missing = pages;
        for (FrameRange hole : holes.ranges()) {
            long count = Math.min(missing, hole.pages());
            missing -= xen.memory().populatePhysmap(domain.memory(), hole.start(), count, 0, MemFlags.NONE);
        }
    }

    /** The RAM of the e820 map, and above it whatever the guest has hot-plugged or needs to. */
    private static List<FrameRange> usableFrames(Xen xen, Domain domain, long extra) {
        FrameSet frames = FrameSet.of(E820Entry.ram(domain.memoryMap()));
        long top = FRAMES_BELOW_4G;
        for (E820Entry entry : domain.memoryMap()) {
            top = entry.type() == E820Entry.Type.RAM ? Math.max(top, entry.end() >> Pages.SHIFT) : top;
        }
        frames.add(FrameRange.of(
                top, domain.memory().pages() + Math.min(extra, domain.memory().maxPages())));
        frames.remove(FrameRange.of(kernelFrame(xen, domain), KERNEL_FRAMES));
        return frames.ranges();
    }
}
