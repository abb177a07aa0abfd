package xlsim.hypervisor.hardware;

import java.util.List;
import java.util.Locale;

/**
 * A feature that {@code hw_caps} shows. The rows are those that tell the vendor, and those that a guest cannot go on without once it
 * has seen them. What every 64-bit CPU has, what only makes a guest faster, and what Xen emulates anywhere are left out.
 */
public enum CpuFeature {
    /** Every CPU has it, and Xen reports it only of Intel's. */
    SEP(Word.BASIC_EDX, 11, Offer.NEVER),

    SSE3(Word.BASIC_ECX, 0, Offer.ALWAYS),
    PCLMULQDQ(Word.BASIC_ECX, 1, Offer.ALWAYS),
    VMX(Word.BASIC_ECX, 5, Offer.IF_NESTED),
    SSSE3(Word.BASIC_ECX, 9, Offer.ALWAYS, SSE3),
    CX16(Word.BASIC_ECX, 13, Offer.ALWAYS),
    PCID(Word.BASIC_ECX, 17, Offer.WITH_HAP),
    SSE4_1(Word.BASIC_ECX, 19, Offer.ALWAYS, SSSE3),
    SSE4_2(Word.BASIC_ECX, 20, Offer.ALWAYS, SSE4_1),
    MOVBE(Word.BASIC_ECX, 22, Offer.ALWAYS),
    POPCNT(Word.BASIC_ECX, 23, Offer.ALWAYS),
    AESNI(Word.BASIC_ECX, 25, Offer.ALWAYS),
    XSAVE(Word.BASIC_ECX, 26, Offer.ALWAYS),
    AVX(Word.BASIC_ECX, 28, Offer.ALWAYS, XSAVE),
    FMA(Word.BASIC_ECX, 12, Offer.ALWAYS, AVX),
    F16C(Word.BASIC_ECX, 29, Offer.ALWAYS, AVX),
    RDRAND(Word.BASIC_ECX, 30, Offer.ALWAYS),

    MMXEXT(Word.EXTENDED_EDX, 22, Offer.ALWAYS),
    FFXSR(Word.EXTENDED_EDX, 25, Offer.ALWAYS),
    PAGE1GB(Word.EXTENDED_EDX, 26, Offer.WITH_HAP),
    RDTSCP(Word.EXTENDED_EDX, 27, Offer.ALWAYS),

    LAHF_LM(Word.EXTENDED_ECX, 0, Offer.ALWAYS),
    SVM(Word.EXTENDED_ECX, 2, Offer.IF_NESTED),
    ABM(Word.EXTENDED_ECX, 5, Offer.ALWAYS),
    SSE4A(Word.EXTENDED_ECX, 6, Offer.ALWAYS, SSE3),
    XOP(Word.EXTENDED_ECX, 11, Offer.ALWAYS, AVX),
    FMA4(Word.EXTENDED_ECX, 16, Offer.ALWAYS, AVX),
    TBM(Word.EXTENDED_ECX, 21, Offer.ALWAYS),

    XSAVEOPT(Word.XSTATE_EAX, 0, Offer.ALWAYS, XSAVE),
    XSAVEC(Word.XSTATE_EAX, 1, Offer.ALWAYS, XSAVE),
    XGETBV1(Word.XSTATE_EAX, 2, Offer.ALWAYS, XSAVE),
    XSAVES(Word.XSTATE_EAX, 3, Offer.UNLESS_PV, XSAVE),

    FSGSBASE(Word.STRUCTURED_EBX, 0, Offer.ALWAYS),
    BMI1(Word.STRUCTURED_EBX, 3, Offer.ALWAYS),
    AVX2(Word.STRUCTURED_EBX, 5, Offer.ALWAYS, AVX),
    SMEP(Word.STRUCTURED_EBX, 7, Offer.UNLESS_PV),
    BMI2(Word.STRUCTURED_EBX, 8, Offer.ALWAYS),
    INVPCID(Word.STRUCTURED_EBX, 10, Offer.WITH_HAP),
    RTM(Word.STRUCTURED_EBX, 11, Offer.ALWAYS),
    MPX(Word.STRUCTURED_EBX, 14, Offer.IF_ASKED, XSAVE),
    AVX512F(Word.STRUCTURED_EBX, 16, Offer.ALWAYS, AVX2),
    AVX512DQ(Word.STRUCTURED_EBX, 17, Offer.ALWAYS, AVX512F),
    RDSEED(Word.STRUCTURED_EBX, 18, Offer.ALWAYS),
    ADX(Word.STRUCTURED_EBX, 19, Offer.ALWAYS),
    SMAP(Word.STRUCTURED_EBX, 20, Offer.UNLESS_PV),
    AVX512_IFMA(Word.STRUCTURED_EBX, 21, Offer.ALWAYS, AVX512F),
    CLFLUSHOPT(Word.STRUCTURED_EBX, 23, Offer.ALWAYS),
    CLWB(Word.STRUCTURED_EBX, 24, Offer.ALWAYS),
    AVX512CD(Word.STRUCTURED_EBX, 28, Offer.ALWAYS, AVX512F),
    SHA(Word.STRUCTURED_EBX, 29, Offer.ALWAYS),
    AVX512BW(Word.STRUCTURED_EBX, 30, Offer.ALWAYS, AVX512F),
    AVX512VL(Word.STRUCTURED_EBX, 31, Offer.ALWAYS, AVX512F),

    AVX512_VBMI(Word.STRUCTURED_ECX, 1, Offer.ALWAYS, AVX512BW),
    UMIP(Word.STRUCTURED_ECX, 2, Offer.UNLESS_PV),
    PKU(Word.STRUCTURED_ECX, 3, Offer.WITH_HAP, XSAVE),
    AVX512_VBMI2(Word.STRUCTURED_ECX, 6, Offer.ALWAYS, AVX512BW),
    GFNI(Word.STRUCTURED_ECX, 8, Offer.ALWAYS),
    VAES(Word.STRUCTURED_ECX, 9, Offer.ALWAYS, AVX2, AESNI),
    VPCLMULQDQ(Word.STRUCTURED_ECX, 10, Offer.ALWAYS, AVX2, PCLMULQDQ),
    AVX512_VNNI(Word.STRUCTURED_ECX, 11, Offer.ALWAYS, AVX512F),
    AVX512_BITALG(Word.STRUCTURED_ECX, 12, Offer.ALWAYS, AVX512BW),
    AVX512_VPOPCNTDQ(Word.STRUCTURED_ECX, 14, Offer.ALWAYS, AVX512F),
    RDPID(Word.STRUCTURED_ECX, 22, Offer.ALWAYS),
    MOVDIRI(Word.STRUCTURED_ECX, 27, Offer.IF_ASKED),
    MOVDIR64B(Word.STRUCTURED_ECX, 28, Offer.IF_ASKED);

    /** A register of CPUID, by its place in {@code hw_caps}. */
    public enum Word {
        BASIC_EDX(0, 1, Word.NO_SUBLEAF, 3),
        BASIC_ECX(1, 1, Word.NO_SUBLEAF, 2),
        EXTENDED_EDX(2, 0x80000001L, Word.NO_SUBLEAF, 3),
        EXTENDED_ECX(3, 0x80000001L, Word.NO_SUBLEAF, 2),
        XSTATE_EAX(4, 0xd, 1, 0),
        STRUCTURED_EBX(5, 7, 0, 1),
        STRUCTURED_ECX(6, 7, 0, 2);

        private static final long NO_SUBLEAF = 0xffffffffL;

        private final int place;
        private final long leaf;
        private final long subleaf;
        private final int register;

        Word(int place, long leaf, long subleaf, int register) {
            this.place = place;
            this.leaf = leaf;
            this.subleaf = subleaf;
            this.register = register;
        }

        public int place() {
            return place;
        }

        /** Whether it is a register of a leaf. A leaf without subleaves has all ones for that. */
        public boolean isIn(long otherLeaf, long otherSubleaf) {
            return leaf == otherLeaf && subleaf == otherSubleaf;
        }

        /** 0 for EAX, up to 3 for EDX. */
        public int register() {
            return register;
        }
    }

    /** Which guests Xen shows a feature to, if the host has it. */
    public enum Offer {
        ALWAYS,
        UNLESS_PV,
        WITH_HAP,
        /** Those with {@code nestedhvm=1}. */
        IF_NESTED,
        /** Those whose {@code cpuid=} asks for it. */
        IF_ASKED,
        NEVER
    }

    private final Word word;
    private final int bit;
    private final Offer offer;

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    private final List<CpuFeature> needs;

    CpuFeature(Word word, int bit, Offer offer, CpuFeature... needs) {
        this.word = word;
        this.bit = bit;
        this.offer = offer;
        this.needs = List.of(needs);
    }

    public Word word() {
        return word;
    }

    public int bit() {
        return bit;
    }

    public Offer offer() {
        return offer;
    }

    /** The features without which Xen hides this one too. Each has an earlier row. */
    public List<CpuFeature> needs() {
        return needs;
    }

    /** Its name in {@code cpuid=}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
