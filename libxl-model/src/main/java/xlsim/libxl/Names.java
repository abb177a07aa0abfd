package xlsim.libxl;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.xenstore.XenStore;

/** The names of domains, which live in xenstore, with an index that spares a look-up the search of all domains. */
public final class Names {
    private final Xen xen;
    private @Nullable Map<String, Integer> index;
    private boolean ambiguous;

    Names(Xen xen) {
        this.xen = xen;
    }

    public @Nullable String of(int domid) {
        return xen.store().read(path(domid));
    }

    /** The name as xl prints it, which for a dying domain is {@code (null)}. */
    public String shown(int domid) {
        return requireNonNullElse(of(domid), "(null)");
    }

    /** The lowest domain of a name, or null. */
    public @Nullable Domain find(String name) {
        if (index == null) {
            index = new HashMap<>();
            ambiguous = false;
            for (Domain domain : xen.domains()) {
                add(index, of(domain.id()), domain.id());
            }
        }
        Integer domid = index.get(name);
        return domid == null ? null : xen.find(domid);
    }

    /** Names a domain, or with null takes its name away. */
    public void set(int domid, @Nullable String name) {
        if (index != null) {
            index.remove(of(domid), domid);
            add(index, name, domid);
        }
        if (name == null) {
            xen.store().remove(path(domid));
        } else {
            xen.store().write(path(domid), name);
        }
        if (ambiguous) {
            invalidate();
        }
    }

    /** To be called when xenstore was changed in any other way that may touch a name. */
    public void invalidate() {
        index = null;
    }

    private void add(Map<String, Integer> names, @Nullable String name, int domid) {
        ambiguous |= name != null && names.putIfAbsent(name, domid) != null;
    }

    private static String path(int domid) {
        return XenStore.domainPath(domid) + "/name";
    }
}
