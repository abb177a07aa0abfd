package xlsim.hypervisor.inventory;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a file or a block device holds, as far as its header tells. */
public sealed interface FileContent {
    /** The kinds of which nothing more is known. */
    enum Plain implements FileContent {
        UNKNOWN,
        /** The file has no bytes. */
        NOTHING,
        /** It begins with zeros, as far as any file system's mark could be. */
        ZEROS,
        /** It is none of the other kinds. */
        DATA,
        TEXT,
        WEB_PAGE,
        /** A packed file that is no kernel, such as a ramdisk. */
        ARCHIVE,
        /** A program for Linux, or an ELF file for a big-endian machine. */
        PROGRAM,
        EFI_PROGRAM,
        /** An Image of 64 bits. In a host of format 3, it may also be the next. */
        ARM_KERNEL,
        /** A zImage. */
        ARM32_KERNEL,
        SAVE_IMAGE,
        /** Ext2 to ext4, XFS or ISO 9660. */
        FILE_SYSTEM,
        PARTITIONS,
        BTRFS,
        LVM,
        SWAP,
        ENCRYPTED,
        VHD,
        /** A raw disk with the footer of a VHD. */
        FIXED_VHD,
        VHDX,
        VMDK,
        VDI,
        QED
    }

    /**
     * A file in one of the formats that Xen loads on x86.
     *
     * @param whole false if it ends before its header says
     * @param elf the ELF file that it is or holds; null if dom0 had no tool to unpack that
     */
    record Kernel(
            Kernel.Format format,
            Packing packing,
            boolean whole,
            @Nullable Elf elf) implements FileContent {
        public enum Format {
            ELF,
            BZIMAGE,
            /** One of before Linux 2.6.26, whose header does not say where the ELF file is. */
            OLD_BZIMAGE
        }

        public enum Packing {
            NONE,
            GZIP,
            BZIP2,
            LZMA,
            XZ,
            LZO,
            LZ4,
            ZSTD,
            OTHER
        }
    }

    /**
     * The headers of an ELF file.
     *
     * @param start the first physical address that it is loaded at
     * @param notes the types of its notes for Xen
     */
    record Elf(int machine, int bits, long start, long end, Set<Integer> notes) {
        private static final int I386 = 3;
        private static final int X86_64 = 62;
        private static final int NOTE_GUEST_OS = 6;
        private static final int NOTE_LOADER = 8;
        private static final int NOTE_PHYS32_ENTRY = 18;

        public Elf {
            notes = Set.copyOf(notes);
        }

        public boolean isX86() {
            return machine == I386 || machine == X86_64;
        }

        /** Whether it says that it is for Xen's PV loader. */
        public boolean hasPvNotes() {
            return notes.contains(NOTE_GUEST_OS) || notes.contains(NOTE_LOADER);
        }

        public boolean hasPvhEntry() {
            return notes.contains(NOTE_PHYS32_ENTRY);
        }
    }

    /**
     * An image in one of QEMU's own formats.
     *
     * @param backing the path of its backing file; empty if it has none, and no path if that is not a file
     * @param backingFormat the format that its header gives for that; empty if QEMU is to guess it
     */
    record Qcow(Qcow.Format format, State state, String backing, String backingFormat) implements FileContent {
        public enum Format {
            QCOW,
            QCOW2
        }

        public enum State {
            FILLED,
            /** It is no larger than when it was made. */
            UNWRITTEN,
            /** It ends before its own tables. */
            CUT,
            /** QEMU has marked it as corrupt. */
            CORRUPT,
            /** It needs a key, which libxl cannot give QEMU. */
            ENCRYPTED,
            /** Its data are in another file, which is missing. */
            NO_DATA_FILE
        }
    }

    /**
     * A script, or a file that scripts include.
     *
     * @param interpreter empty if it names none
     * @param includes the paths of the files that it always reads in
     */
    record Script(String interpreter, boolean hasCrLf, List<String> includes) implements FileContent {
        public Script {
            includes = List.copyOf(includes);
        }
    }
}
