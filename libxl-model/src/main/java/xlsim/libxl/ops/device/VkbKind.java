package xlsim.libxl.ops.device;

import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Vkb;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.ops.state.Libxl;

/** Paravirtual keyboards and pointers. */
@Counterpart("libxl__vkb_devtype")
public final class VkbKind extends NumberedKind<Vkb> {
    public static final VkbKind INSTANCE = new VkbKind();

    private VkbKind() {
        super(
                new Traits<>(
                        "vkbd",
                        Stage.BEFORE_QEMU,
                        Step.VKB_ATTACH,
                        DomainConfig.VKBS,
                        Vkb.BACKEND_DOMNAME,
                        Vkb.BACKEND_DOMID),
                Vkb.DEVID);
    }

    @Override
    protected Vkb fillDefaults(Libxl libxl, Domain domain, Vkb vkb, boolean hotplug) {
        return super.fillDefaults(libxl, domain, vkb, hotplug).withDefault(Vkb.BACKEND_TYPE, Vkb.Backend.QEMU);
    }

    @Override
    protected Xenbus.Layout layout(Domain domain, Vkb vkb) {
        return newLayout(vkb.get(Vkb.BACKEND_TYPE) == Vkb.Backend.LINUX ? "vinput" : name(), vkb)
                .backIfSet("unique-id", vkb, Vkb.UNIQUE_ID)
                .backIfSet("feature-disable-keyboard", vkb, Vkb.FEATURE_DISABLE_KEYBOARD)
                .backIfSet("feature-disable-pointer", vkb, Vkb.FEATURE_DISABLE_POINTER)
                .backIfSet("feature-abs-pointer", vkb, Vkb.FEATURE_ABS_POINTER)
                .backIfSet("feature-raw-pointer", vkb, Vkb.FEATURE_RAW_POINTER)
                .backIfSet("feature-multi-touch", vkb, Vkb.FEATURE_MULTI_TOUCH)
                .backIfSet("multi-touch-width", vkb, Vkb.MULTI_TOUCH_WIDTH)
                .backIfSet("multi-touch-height", vkb, Vkb.MULTI_TOUCH_HEIGHT)
                .backIfSet("multi-touch-num-contacts", vkb, Vkb.MULTI_TOUCH_NUM_CONTACTS)
                .backIfSet("width", vkb, Vkb.WIDTH)
                .backIfSet("height", vkb, Vkb.HEIGHT)
                .backendWrites("state", 2);
    }

    @Override
    protected boolean awaitsBackend() {
        return false;
    }
}
