package xlsim.libxl.ops.arch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.Fdt;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.Firmware;
import xlsim.libxl.api.config.device.Virtio;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.BoardFailure;
import xlsim.libxl.api.failure.Dom0Failure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MissingFile;
import xlsim.libxl.api.layout.ArmLayout;
import xlsim.libxl.api.layout.Overhead;
import xlsim.libxl.ops.state.Libxl;

/** What the domain builder makes of an Arm guest's kernel, its ramdisk and its partial tree. */
record ArmImages(Libxl libxl, DomainConfig config) {
    private static final int HEADER_BYTES = 64;
    private static final long BLOCK_BYTES = 2 << 20;

    /** Where only the name of a kernel is known, it may still tell. */
    private static final Pattern PROGRAM = Pattern.compile("(/usr)?/s?bin/.*");

    private static final Pattern OF_32_BITS = Pattern.compile(".*(zImage|arm32|armv7|armhf|armmp)[^/]*");

    @Counterpart("libxl__prepare_dtb")
    void check() {
        if (config.get(BuildInfo.PVSHIM) && !config.has(BuildInfo.PVSHIM_PATH)) {
            throw fail(new Dom0Failure.NoImage(
                    Dom0Failure.Image.KERNEL,
                    new MissingFile(Firmware.path(libxl.release(), "xen-shim"), Errno.ENOENT, List.of()),
                    BuildInfo.PVSHIM));
        }
        String kernel = config.has(BuildInfo.BOOTLOADER) ? "" : config.get(BuildInfo.KERNEL);
        FileContent content = kernel.isEmpty() ? FileContent.Plain.UNKNOWN : contentOf(kernel);
        // The builder unpacks a file that is gzipped.
        if (!List.of(
                        FileContent.Plain.UNKNOWN,
                        FileContent.Plain.ARM_KERNEL,
                        FileContent.Plain.ARM32_KERNEL,
                        FileContent.Plain.ARCHIVE)
                .contains(content)) {
            throw fail(new BoardFailure.NotAnImage(kernel));
        }
        Optional<DeviceTree> partial =
                config.has(BuildInfo.DEVICE_TREE) ? partialTree(config.get(BuildInfo.DEVICE_TREE)) : Optional.empty();
        List<Virtio> virtios = config.get(DomainConfig.VIRTIOS);
        for (int i = 0; i < virtios.size(); i++) {
            if (!virtios.get(i).get(Virtio.TYPE).startsWith("virtio,device")) {
                throw fail(new BoardFailure.VirtioType(i, virtios.get(i).get(Virtio.TYPE)));
            }
        }
        if (config.get(BuildInfo.ACPI) && content == FileContent.Plain.ARM32_KERNEL) {
            throw fail(new BoardFailure.AcpiOn32Bit(kernel));
        }
        checkMemory(kernel);
        partial.ifPresent(new BoardReview(libxl, config)::compare);
    }

    /** The tree and the ramdisk must begin after the kernel's last block. */
    @Counterpart("meminit")
    private void checkMemory(String kernel) {
        long kib = Overhead.capped(config.get(BuildInfo.TARGET_MEMKB));
        long maxKib = Overhead.capped(config.get(BuildInfo.MAX_MEMKB));
        if (maxKib > kib) {
            throw fail(new BoardFailure.MaximumAboveTarget(kib, maxKib));
        }
        long bytes = (Math.max(1, sizeOf(kernel)) + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES
                + sizeOf(config.get(BuildInfo.RAMDISK))
                + (1 << Pages.SHIFT);
        if (bytes >> 10 >= Math.min(maxKib, Pages.toKib(ArmLayout.BANKS.get(0).pages()))) {
            throw fail(new BoardFailure.NoRoomForImages((bytes >> 20) + 1));
        }
    }

    private FileContent contentOf(String path) {
        FileContent known = libxl.dom0().contentOf(path);
        if (known != FileContent.Plain.UNKNOWN) {
            return known;
        }
        Optional<byte[]> header =
                path.startsWith("/") ? Optional.empty() : libxl.dom0().read(path, HEADER_BYTES);
        if (header.isPresent()) {
            return kindOf(new String(header.get(), ISO_8859_1));
        }
        if (PROGRAM.matcher(path).matches()) {
            return FileContent.Plain.PROGRAM;
        }
        return OF_32_BITS.matcher(path).matches() ? FileContent.Plain.ARM32_KERNEL : known;
    }

    private static FileContent kindOf(String header) {
        if (header.startsWith("ARMd", 56)) {
            return FileContent.Plain.ARM_KERNEL;
        }
        if (header.startsWith("\030(o\001", 36)) {
            return FileContent.Plain.ARM32_KERNEL;
        }
        return header.startsWith("\037\213") ? FileContent.Plain.ARCHIVE : FileContent.Plain.DATA;
    }

    /** Only a host that knows its board takes a relative path to be missing. */
    @Counterpart({"check_partial_fdt", "copy_partial_fdt"})
    private Optional<DeviceTree> partialTree(String path) {
        if (libxl.dom0().lacks(path)
                || (libxl.xen().board().hasTree() && libxl.dom0().lacksInWorkingDirectory(path))) {
            throw badTree(BoardFailure.BadPartialTree.Defect.MISSING, "");
        }
        byte[] bytes = libxl.dom0().read(path, Fdt.MAX_BYTES).orElse(null);
        if (bytes == null ? libxl.dom0().contentOf(path) == FileContent.Plain.TEXT : !Fdt.recognises(bytes)) {
            throw badTree(BoardFailure.BadPartialTree.Defect.NOT_COMPILED, "");
        }
        if (bytes == null) {
            libxl.report(new Assumption.PartialTreeSuits(path));
            return Optional.empty();
        }
        try {
            DeviceTree tree = Fdt.read(bytes);
            if (tree.find("/passthrough").isEmpty()) {
                throw badTree(BoardFailure.BadPartialTree.Defect.NO_PASSTHROUGH_NODE, "");
            }
            return Optional.of(tree);
        } catch (TreeException e) {
            throw badTree(BoardFailure.BadPartialTree.Defect.DAMAGED, String.valueOf(e.getMessage()));
        }
    }

    private long sizeOf(String path) {
        Dom0File file = path.isEmpty() ? null : libxl.dom0().find(path);
        return file == null ? 0 : Math.max(0, file.size());
    }

    private LibxlException badTree(BoardFailure.BadPartialTree.Defect defect, String detail) {
        return fail(new BoardFailure.BadPartialTree(config.get(BuildInfo.DEVICE_TREE), defect, detail));
    }

    private static LibxlException fail(Failure failure) {
        return new LibxlException(ErrorCode.FAIL, failure);
    }
}
