package xlsim.cfg.domain;

import java.util.List;
import xlsim.hypervisor.domain.DomainType;

/**
 * One key of a domain's config.
 *
 * @param help one line about it
 * @param words the words that its value may be, where those are fixed
 */
public record Key(String name, Kind kind, Guests guests, String help, List<String> words, Binding binding) {
    /** What its value is. */
    public enum Kind {
        TEXT,
        NUMBER,
        /** A number of MiB. */
        MEMORY,
        /** 1 or 0. */
        SWITCH,
        WORD,
        LIST,
        TEXT_OR_LIST
    }

    /** The guests for which xl reads it. */
    public enum Guests {
        ALL,
        HVM,
        PV,
        PVH,
        PV_AND_HVM;

        public boolean include(DomainType type) {
            return this == ALL || name().equals(type.name()) || (this == PV_AND_HVM && type != DomainType.PVH);
        }
    }

    /** How a key gets into the config. It is called whether or not the key is set. */
    public interface Binding {
        void bind(Binder binder, String key);
    }

    Key only(Guests those) {
        return new Key(name, kind, those, help, words, binding);
    }

    Key words(List<String> fixed) {
        return new Key(name, kind, guests, help, fixed, binding);
    }
}
