package xlsim.hypervisor.inventory;

import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

/**
 * What dom0 has that configs refer to.
 *
 * @param users the accounts that QEMU can be restricted to, with root among them if they have been listed
 * @param local whether the machine that xlsim runs on is consulted in place of the files, the links and the survey
 * @param declared the paths, interfaces and accounts that the user has spoken of, rather than a capture
 */
public record Dom0Inventory(
        Dom0Files files,
        Dom0Links links,
        Set<String> users,
        boolean local,
        Survey survey,
        Set<String> declared,
        Provisioning provisioning,
        Storage storage) {
    public static final Dom0Inventory UNKNOWN =
            new Dom0Inventory(Dom0Files.UNKNOWN, Dom0Links.UNKNOWN, Set.of(), false);

    public Dom0Inventory {
        users = Collections.unmodifiableSet(new TreeSet<>(users));
        declared = Collections.unmodifiableSet(new TreeSet<>(declared));
    }

    /** What listings alone tell. */
    public Dom0Inventory(Dom0Files files, Dom0Links links, Set<String> users, boolean local) {
        this(files, links, users, local, Survey.NONE, Set.of(), Provisioning.UNKNOWN, Storage.UNKNOWN);
    }

    /** Whether it has nothing that a guest could fail for. */
    public boolean isEmpty() {
        return !local && files.isEmpty() && links.isEmpty() && users.isEmpty() && !survey.exists();
    }

    /** Whether it has more than a new host's, if only volumes that were assumed or a service that was stopped. */
    public boolean hasAnything() {
        return !isEmpty() || !provisioning.isEmpty() || survey.hasAnything() || !storage.isEmpty();
    }

    public Dom0Inventory withUsers(Set<String> others) {
        return new Dom0Inventory(files, links, others, local, survey, declared, provisioning, storage);
    }

    public Dom0Inventory withFiles(Dom0Files other) {
        return new Dom0Inventory(other, links, users, local, survey, declared, provisioning, storage);
    }

    public Dom0Inventory withLinks(Dom0Links other) {
        return new Dom0Inventory(files, other, users, local, survey, declared, provisioning, storage);
    }

    public Dom0Inventory withLocal(boolean isLocal) {
        return new Dom0Inventory(files, links, users, isLocal, survey, declared, provisioning, storage);
    }

    public Dom0Inventory withSurvey(Survey other) {
        return new Dom0Inventory(files, links, users, local, other, declared, provisioning, storage);
    }

    public Dom0Inventory withDeclared(Set<String> others) {
        return new Dom0Inventory(files, links, users, local, survey, others, provisioning, storage);
    }

    public Dom0Inventory withProvisioning(Provisioning other) {
        return new Dom0Inventory(files, links, users, local, survey, declared, other, storage);
    }

    public Dom0Inventory withStorage(Storage other) {
        return new Dom0Inventory(files, links, users, local, survey, declared, provisioning, other);
    }
}
