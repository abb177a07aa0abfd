package xlsim.cli.sandbox.tools;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import xlsim.cfg.syntax.CNumber;
import xlsim.cfg.syntax.Tokens;

/** The addresses of interfaces, each with the length of its prefix. */
final class Addresses {
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";

    private Addresses() {}

    /** An address with its prefix, which is the whole of it unless it is given; empty if it is none. */
    static Optional<String> withPrefix(String text) {
        boolean isOld = text.matches("(" + OCTET + "\\.){3}" + OCTET + "(/(3[0-2]|[12]?\\d))?");
        if (!isOld && !text.matches("(\\p{XDigit}{0,4}:){2,7}\\p{XDigit}{0,4}(/(12[0-8]|1[01]\\d|\\d?\\d))?")) {
            return Optional.empty();
        }
        String whole = isOld ? "/32" : "/128";
        return Optional.of(text.contains("/") ? text : text + whole);
    }

    static String withoutPrefix(String address) {
        return address.substring(0, address.indexOf('/'));
    }

    static int prefixOf(String address) {
        return Integer.parseInt(address.substring(address.indexOf('/') + 1));
    }

    static boolean isIpv4(String address) {
        return !address.contains(":");
    }

    /** The address of some number in the network of an IPv4 one. */
    static String inNetworkOf(String address, int host) {
        return dotted((number(withoutPrefix(address)) & mask(address)) + host);
    }

    static String maskOf(String address) {
        return dotted(mask(address));
    }

    /** The length of the prefix that a mask such as 255.255.0.0 stands for. */
    static int prefixOfMask(String mask) {
        return Long.bitCount(number(mask));
    }

    private static long mask(String address) {
        return (0xffffffff00000000L >>> prefixOf(address)) & 0xffffffffL;
    }

    private static long number(String dotted) {
        return Tokens.split(dotted, ".").stream().mapToLong(CNumber::atoi).reduce(0, (high, low) -> (high << 8) | low);
    }

    private static String dotted(long number) {
        return IntStream.of(24, 16, 8, 0)
                .mapToObj(shift -> Long.toString((number >> shift) & 0xff))
                .collect(Collectors.joining("."));
    }
}
