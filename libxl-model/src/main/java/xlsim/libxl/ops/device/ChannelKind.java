package xlsim.libxl.ops.device;

import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Channel;
import xlsim.libxl.api.failure.DeviceFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.layout.ArmLayout;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.Terminals;

/** Channels, which are a guest's consoles after its first. */
@Counterpart("libxl__device_console_add")
public final class ChannelKind extends NumberedKind<Channel> {
    public static final ChannelKind INSTANCE = new ChannelKind();

    private static final int BUFFER_BYTES = 1 << 20;

    private ChannelKind() {
        super(
                new Traits<>(
                        "console",
                        Stage.BEFORE_QEMU,
                        Step.DEVICE_ATTACH,
                        DomainConfig.CHANNELS,
                        Channel.BACKEND_DOMNAME,
                        Channel.BACKEND_DOMID),
                Channel.DEVID);
    }

    /** Gives a new guest its first console, which xenconsoled serves. */
    public static void addFirstConsole(Libxl libxl, Domain domain) {
        Xenbus.Layout layout = new Xenbus.Layout("console", 0, 0)
                .back("protocol", "vt100")
                .front("limit", BUFFER_BYTES)
                .front("type", "xenconsoled")
                .front("output", "pty")
                .front("tty", Terminals.ofConsole(domain.id()))
                .front("port", 2)
                .front("ring-ref", Arch.of(libxl.xen().platform()).consoleFrame());
        Xenbus.add(libxl.xenstore(), domain.id(), "console", layout);
    }

    /** Gives an Arm guest the emulated UART, which xenconsoled serves too. */
    @Counterpart("libxl__device_vuart_add")
    public static void addUart(Libxl libxl, Domain domain) {
        String home = XenStore.domainPath(domain.id()) + "/vuart/0";
        libxl.xenstore().write(home + "/backend", XenStore.domainPath(0) + "/backend/vuart/" + domain.id() + "/0");
        libxl.xenstore().write(home + "/port", 3);
        libxl.xenstore().write(home + "/ring-ref", ArmLayout.UART_FRAME);
        libxl.xenstore().write(home + "/limit", BUFFER_BYTES);
        libxl.xenstore().write(home + "/type", "xenconsoled");
        libxl.xenstore().write(home + "/tty", Terminals.ofSerialPort(domain.id(), 0));
    }

    @Override
    protected Channel fillDefaults(Libxl libxl, Domain domain, Channel given, boolean hotplug) {
        Channel channel = super.fillDefaults(libxl, domain, given, hotplug);
        if (!channel.has(Channel.NAME)) {
            throw new LibxlException(ErrorCode.INVAL, new DeviceFailure.ChannelWithoutName(devid(channel)));
        }
        return channel;
    }

    @Override
    public Channel savedForm(Channel given, Channel complete) {
        return given;
    }

    @Override
    public boolean mayNeedQemu(Channel given) {
        return true;
    }

    @Override
    public boolean needsQemu(Channel channel) {
        return channel.get(Channel.BACKEND_DOMID) == 0;
    }

    @Override
    protected Xenbus.Layout layout(Domain domain, Channel channel) {
        boolean pty = channel.get(Channel.CONNECTION) == Channel.Connection.PTY;
        return newLayout(name(), channel)
                .back("protocol", "vt100")
                .back("name", channel.get(Channel.NAME))
                .back("connection", channel.get(Channel.CONNECTION))
                .backIfSet("path", channel, Channel.PATH)
                .backendWrites("state", 2)
                .front("protocol", "vt100")
                .front("name", channel.get(Channel.NAME))
                .front("limit", BUFFER_BYTES)
                .front("type", "ioemu")
                .front("output", pty ? "pty" : "chardev:libxl-channel" + devid(channel))
                .front("tty", pty ? Terminals.ofChannel(domain.id(), devid(channel)) : "");
    }
}
