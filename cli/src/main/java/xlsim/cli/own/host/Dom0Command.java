package xlsim.cli.own.host;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.command.Arguments;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Completer;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Output;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Table;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.libxl.api.HostApi;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** {@code xl host-dom0}. */
public final class Dom0Command {
    /** What can be added. */
    private enum Thing {
        BRIDGE,
        OVS_BRIDGE,
        FILE,
        DEVICE,
        DIRECTORY,
        USER,
        VOLUME_GROUP,
        VOLUME,
        SHARED_STORAGE,
        LOCAL_STORAGE
    }

    private Dom0Command() {}

    public static Command hostDom0() {
        Operand<Thing> kind = Operand.choice("KIND", "the kind", Thing.values());
        Operand<String> names = Operand.text("NAME").repeated();
        Operand<String> known = Operand.text("bridges|users|PATH")
                .optional()
                .repeated()
                .completedBy(new Completer.Words(List.of("bridges", "users")));
        Syntax syntax = Syntax.of("Show or change which bridges and files dom0 has")
                .describe(
                        "A guest that needs a bridge or a file that dom0 lacks does not start. Whatever the host has not been told about is assumed to exist. KIND is bridge, ovs-bridge, file, device, directory, user (an account for dm_restrict), volume-group (as vg0:500G), volume (as vg0/web:20G), shared-storage or local-storage. The last two say whether other hosts have the same disks at and below a path, which counts for more than a capture. Once a bridge has been added, only added bridges exist, and an added directory or volume group holds only what is added too.")
                .subcommand(
                        "add",
                        changing(Syntax.of("Say that something exists", kind, names), (args, host) -> args.all(names)
                                .forEach(name -> add(host, args.get(kind), name))))
                .subcommand(
                        "remove",
                        replacing(
                                Syntax.of("Say that a bridge or a path is missing", names),
                                (args, old) -> each(
                                        old,
                                        args.all(names),
                                        (inventory, name) -> declare(remove(inventory, name), name))))
                .subcommand(
                        "forget",
                        replacing(
                                Syntax.of("Go back to assuming", known),
                                (args, old) -> each(
                                        old,
                                        args.all(known).isEmpty() ? List.of("bridges", "users", "/") : args.all(known),
                                        Dom0Command::forget)))
                .subcommand(
                        "load-pciback",
                        Command.changing(Syntax.of("Do what `modprobe xen-pciback` does"), Dom0Command::loadPciback))
                .subcommand(
                        "local",
                        replacing(
                                Syntax.of("Look at this machine's own files and bridges instead"),
                                (args, old) -> old.withLocal(true)))
                .subcommand("recorded", replacing(Syntax.of("Undo `local`"), (args, old) -> old.withLocal(false)))
                .json()
                .example("add bridge xenbr0 br-lan")
                .example("add volume-group vg0:500G")
                .example("add shared-storage /dev/san")
                .example("remove /srv/web.img")
                .example("local");
        return Command.reading(syntax, (call, host) -> {
            if (call.wantsJson()) {
                call.out().json(toJson(host.host()));
            } else {
                show(call.out(), host.host());
            }
        });
    }

    private static Command replacing(Syntax syntax, BiFunction<Arguments, Dom0Inventory, Dom0Inventory> change) {
        return changing(syntax, (args, host) -> host.host()
                .setInventory(change.apply(args, host.host().inventory())));
    }

    private static Command changing(Syntax syntax, BiConsumer<Arguments, Toolstack> change) {
        return Command.changing(syntax, (call, toolstack) -> {
            HostApi host = toolstack.host();
            change.accept(call.args(), toolstack);
            if (host.inventory().local() && !call.args().operands().isEmpty()) {
                call.out().hint("this machine's own files and bridges are consulted, until `xl host-dom0 recorded`");
            }
            if (call.wantsJson()) {
                call.out().json(toJson(host));
            }
        });
    }

    private static void loadPciback(Call call, Toolstack host) {
        host.host().loadPciback();
        if (!host.pci().isPcibackLoaded()) {
            throw Exit.refused("pciback is not installed, or refuses its hide= list");
        }
        if (call.wantsJson()) {
            call.out().json(toJson(host.host()));
        }
    }

    /** Notes that the user has spoken of something, so that the next import can say what becomes of that. */
    private static Dom0Inventory declare(Dom0Inventory known, String name) {
        return known.withDeclared(Stream.concat(known.declared().stream(), Stream.of(Dom0Files.normalise(name)))
                .collect(Collectors.toSet()));
    }

    private static Dom0Inventory each(
            Dom0Inventory known, List<String> names, BiFunction<Dom0Inventory, String, Dom0Inventory> change) {
        Dom0Inventory inventory = known;
        for (String name : names) {
            inventory = change.apply(inventory, name);
        }
        return inventory;
    }

    private static Dom0Inventory remove(Dom0Inventory known, String name) {
        if (known.users().contains(name)) {
            return known.withUsers(
                    known.users().stream().filter(user -> !user.equals(name)).collect(Collectors.toSet()));
        }
        return name.startsWith("/") ? with(known, name, Dom0File.MISSING) : with(known, name, Dom0Links.Kind.MISSING);
    }

    private static Dom0Inventory forget(Dom0Inventory known, String name) {
        Dom0Inventory rest =
                switch (name) {
                    case "bridges" -> known.withLinks(Dom0Links.UNKNOWN);
                    case "users" -> known.withUsers(Set.of());
                    default ->
                        VolumeOperands.forget(
                                known.withFiles(known.files().without(path(name)))
                                        .withStorage(known.storage().forgetting(path(name))),
                                path(name));
                };
        return rest.withDeclared(rest.declared().stream()
                .filter(each -> rest.files().files().containsKey(each)
                        || rest.links().links().containsKey(each)
                        || rest.users().contains(each))
                .collect(Collectors.toSet()));
    }

    private static void add(Toolstack host, Thing thing, String name) {
        if (thing == Thing.VOLUME_GROUP) {
            VolumeOperands.addGroup(host.storage(), name);
        } else if (thing == Thing.VOLUME) {
            VolumeOperands.addVolume(host.storage(), name);
        } else if (thing == Thing.SHARED_STORAGE || thing == Thing.LOCAL_STORAGE) {
            Dom0Inventory known = host.host().inventory();
            host.host()
                    .setInventory(known.withStorage(known.storage()
                            .declaring(
                                    path(name),
                                    thing == Thing.SHARED_STORAGE ? Backing.Sharing.SHARED : Backing.Sharing.LOCAL)));
        } else {
            host.host().setInventory(declare(add(host.host().inventory(), thing, name), name));
        }
    }

    private static Dom0Inventory add(Dom0Inventory known, Thing thing, String name) {
        return switch (thing) {
            case VOLUME_GROUP, VOLUME, SHARED_STORAGE, LOCAL_STORAGE -> known;
            case BRIDGE -> with(known, name, Dom0Links.Kind.BRIDGE);
            case OVS_BRIDGE -> with(known, name, Dom0Links.Kind.OPENVSWITCH);
            case FILE -> with(known, name, Dom0File.of(Dom0File.Kind.REGULAR));
            case DEVICE -> with(known, name, Dom0File.of(Dom0File.Kind.BLOCK_DEVICE));
            case USER ->
                known.withUsers(
                        Stream.concat(known.users().stream(), Stream.of(name)).collect(Collectors.toSet()));
            case DIRECTORY -> {
                Dom0Files files =
                        with(known, name, Dom0File.of(Dom0File.Kind.DIRECTORY)).files();
                var listed = new TreeSet<>(files.directories());
                listed.add(path(name));
                yield known.withFiles(new Dom0Files(listed, files.files()));
            }
        };
    }

    private static Dom0Inventory with(Dom0Inventory known, String name, Dom0File file) {
        if (path(name).equals("/") && file.kind() != Dom0File.Kind.DIRECTORY) {
            throw Exit.unusable("/ is a directory");
        }
        return known.withFiles(known.files().with(path(name), file));
    }

    private static Dom0Inventory with(Dom0Inventory known, String name, Dom0Links.Kind kind) {
        if (!Dom0Links.isValidName(name)) {
            throw Exit.unusable(
                    "\"" + name
                            + "\" cannot be a network interface, which has 1 to 15 characters and no slash, colon or space; a path begins with a slash");
        }
        return known.withLinks(known.links().with(name, kind));
    }

    private static String path(String name) {
        if (!name.startsWith("/")) {
            throw Exit.unusable("a path in dom0 begins with a slash, and \"" + name + "\" does not");
        }
        return Dom0Files.normalise(name);
    }

    private static void show(Output out, HostApi host) {
        Dom0Links links = host.links();
        Dom0Files files = host.inventory().files();
        var table = new Table("Kind", "Name");
        links.links().forEach((name, kind) -> table.row(label(kind), name));
        if (!host.inventory().local()) {
            files.directories().forEach(directory -> table.row("listed whole", directory));
            files.files().forEach((path, file) -> table.row(label(file), path));
        }
        host.inventory().users().forEach(user -> table.row("user", user));
        host.inventory()
                .provisioning()
                .groups()
                .values()
                .forEach(group -> table.row("volume-group", VolumeOperands.describe(group)));
        host.inventory().storage().declared().forEach((path, sharing) -> table.row(label(sharing), path));
        if (!table.isEmpty()) {
            table.print(out, "");
        }
        out.line(
                links.coverage() == Dom0Links.Coverage.NONE
                        ? "Any other bridge is assumed to exist."
                        : "There is no other bridge.");
        out.line(
                host.inventory().local()
                        ? "Files and bridges are those of this machine."
                        : "Any other path is assumed to exist, unless it is under a directory that is listed whole.");
    }

    private static Dict toJson(HostApi host) {
        Dom0Files files = host.inventory().files();
        return new Dict()
                .put("local", host.inventory().local())
                .put("bridges_known", host.links().coverage() != Dom0Links.Coverage.NONE)
                .put(
                        "interfaces",
                        host.links().links().entrySet().stream()
                                .map(link ->
                                        new Dict().put("name", link.getKey()).put("kind", label(link.getValue())))
                                .toList())
                .put("users", Value.ofTexts(List.copyOf(host.inventory().users())))
                .put(
                        "volume_groups",
                        host.inventory().provisioning().groups().values().stream()
                                .map(VolumeOperands::toJson)
                                .toList())
                .put(
                        "storage",
                        host.inventory().storage().declared().entrySet().stream()
                                .map(told ->
                                        new Dict().put("path", told.getKey()).put("kind", label(told.getValue())))
                                .toList())
                .put("directories", Value.ofTexts(List.copyOf(files.directories())))
                .put(
                        "files",
                        files.files().entrySet().stream()
                                .map(file ->
                                        new Dict().put("path", file.getKey()).put("kind", label(file.getValue())))
                                .toList());
    }

    private static String label(Dom0Links.Kind kind) {
        return switch (kind) {
            case BRIDGE -> "bridge";
            case OPENVSWITCH -> "ovs-bridge";
            case OTHER, UNKNOWN -> "interface";
            case MISSING -> "missing";
        };
    }

    private static String label(Backing.Sharing sharing) {
        return Choice.label(sharing) + "-storage";
    }

    private static String label(Dom0File file) {
        return switch (file.kind()) {
            case REGULAR -> "file";
            case BLOCK_DEVICE -> "device";
            case DIRECTORY -> "directory";
            case SPECIAL -> "special";
            case UNKNOWN -> "link";
            case MISSING, UNDER_A_FILE -> "missing";
        };
    }
}
