package xlsim.hypervisor;

/** The error numbers that modelled hypercalls fail with. */
public enum Errno {
    EPERM,
    ENOENT,
    ESRCH,
    ENOMEM,
    EBUSY,
    EEXIST,
    ENODEV,
    EINVAL,
    ENOSPC,
    EOVERFLOW,
    EOPNOTSUPP,
    EADDRNOTAVAIL
}
