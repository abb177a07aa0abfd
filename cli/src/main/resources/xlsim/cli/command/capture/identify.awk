# Says what files are, from their headers. Each line of input is what stat says of one file: first of those that are
# named, then of / as a mark, then of those that only lie beside them. No byte of a file is printed but the names of the
# files that it needs.
BEGIN { FS = OFS = "\t"; MOST_UNNAMED = 200; HEADER = 4096; named = 1 }
$5 == "/" { named = 0; next }
!($5 in followed) { describe($0, named, 0) }
END { exit named }

function describe(line, isNamed, depth,    field, path, type, directory) {
    if (split(line, field, "\t") != 5) return
    path = field[5]
    followed[path]
    type = substr(field[1], 1, 1)
    print "file", path, field[1], field[2], field[3], field[4]
    directory = path
    sub(/\/[^\/]*$/, "", directory)
    if (type == "-" && field[2] == 0) print "holds", path, "nothing"
    else if (type == "-" && directory == "/etc/xen/scripts" && field[2] < 100000) script(path, directory)
    else if (type ~ /[-b]/ && (isNamed || (!isDull(path, directory) && ++seen[directory] <= MOST_UNNAMED)))
        identify(path, directory, type == "b" ? 0 : field[2], isNamed, depth)
}

# What no guest boots from, and the disks of the host itself, which may be asleep.
function isDull(path, directory) {
    return directory ~ /^\/dev$|^\/etc\/xen(\/auto)?$|\/s?bin$|\/libexec$|^\/usr\/share\/|\/(qemu|keymaps)$/ \
        || path ~ /^\/boot\/(config-|System\.map|xen[-.]|initr)|\.cfg$/
}

function identify(path, directory, size, isNamed, depth,    source, held) {
    source = "exec <" quoted(path) ";"
    if ((held = loadStart(source)) == "") return
    if (starts("31 139")) {
        source = source " gzip -dc |"
        if (!load(source, 0, HEADER)) return
        if (text(1, 3) == "ELF" && system("gzip -t <" quoted(path) " 2>/dev/null; [ $? != 1 ]")) print "kernel", path, "elf", "gzip", "cut"
        else if (!isKernel(path, source, "gzip", 0)) print "holds", path, "archive"
    } else if (text(0, 2) == "#!") script(path, directory)
    else if (starts("81 70 73 251")) qcow(path, directory, size, depth)
    else if (!isKernel(path, source, "none", size)) {
        if (held == "data") held = sortOf()
        # A VHD of fixed size is a raw disk with a footer.
        if ((isNamed || path ~ /\.(vhd|vpc)$/) && held != "vhd" && size > 512 && size % 512 == 0 \
            && load(source, size - 512, 8) && text(0, 8) == "conectix") held = "fixed-vhd"
        print "holds", path, held
    }
}

# Loads a header. If that is all zeros, it looks on for the few things that begin so. od folds equal lines into a star.
function loadStart(source,    command, line, word, words, i, at, held) {
    split("", byte)
    byteCount = 0
    command = "exec 2>/dev/null; " source " exec od -Ad -tu1 -N 69632"
    while ((command | getline line) > 0) {
        if (held == "") held = "zeros"
        if ((words = split(line, word, " ")) < 2) continue
        at = word[1] + 0
        if (at >= HEADER && held == "data") break
        if (line !~ / [1-9]/) continue
        for (i = 2; i <= words; i++) byte[at + i - 2] = word[i] + 0
        if (at < HEADER) { held = "data"; byteCount = at + words - 1 }
        else if (text(32769, 5) == "CD001") { held = "file-system"; break }
        else if (at > 65600) { held = text(65600, 8) == "_BHRfS_M" ? "btrfs" : "data"; break }
        else held = "later"
    }
    close(command)
    return held == "later" ? "data" : held
}

function sortOf() {
    if (text(0, 8) == "conectix") return "vhd"
    if (text(0, 8) == "vhdxfile") return "vhdx"
    if (text(0, 4) == "KDMV") return "vmdk"
    if (text(0, 3) == "QED") return "qed"
    if (number(64, 4) == 3201962111) return "vdi"
    if (text(0, 16) == "Xen saved domain") return "save-image"
    if (isText()) return tolower(text(0, 200)) ~ /<(!doctype|html|\?xml)/ ? "web-page" : "text"
    if (text(0, 5) == "07070" || starts("253 55 122") || starts("40 181 47 253") || text(257, 5) == "ustar") return "archive"
    if (number(1080, 2) == 61267 || text(0, 4) == "XFSB") return "file-system"
    if (text(0, 4) == "LUKS") return "encrypted"
    if (text(512, 8) == "LABELONE") return "lvm"
    if (text(4086, 9) == "SWAPSPACE") return "swap"
    if (text(0, 2) == "MZ") return "efi-program"
    return number(510, 2) == 43605 ? "partitions" : "data"
}

function isKernel(path, source, packing, size,    start, bytes, unpack) {
    if (text(56, 4) == "ARMd") print "holds", path, "arm-kernel"
    else if (number(36, 4) == 24061976) print "holds", path, "arm32-kernel"
    else if (text(1, 3) == "ELF") elf(path, source, "elf", packing, size)
    else if (text(514, 4) != "HdrS") return 0
    else if (number(518, 2) < 520) print "kernel", path, "old-bzimage", packing, "whole"
    else {
        start = (byte[497] + 1) * 512 + number(584, 4)
        bytes = number(588, 4)
        if (size && start + bytes > size) { print "kernel", path, "bzimage", packing, "cut"; return 1 }
        load(source, start, 4)
        packing = starts("31 139") ? "gzip" : starts("253 55") ? "xz" : starts("40 181") ? "zstd" : starts("66 90") ? "bzip2" \
            : starts("93 0") ? "lzma" : starts("137 76") ? "lzo" : starts("2 33") ? "lz4" : "other"
        unpack = packing == "lzo" ? "lzop" : packing
        source = source " tail -c +" whole(start + 1) " | { command -v " unpack " >/dev/null || b=busybox; $b " unpack " -dc; } |"
        if (packing != "other" && load(source, 0, HEADER) && text(1, 3) == "ELF") elf(path, source, "bzimage", packing, 0)
        else print "kernel", path, "bzimage", packing, "whole"
    }
    return 1
}

# Prints the machine, the addresses that it is loaded at, and the types of its notes for Xen.
function elf(path, source, format, packing, size,    wide, word, machine, at, entry, i, low, high, needs, start, places, count, sections, notes) {
    if (byte[5] != 1) { print "holds", path, "program"; return }
    wide = byte[4] == 2
    word = wide ? 8 : 4
    machine = number(18, 2)
    at = number(24 + word, word)
    entry = number(30 + 3 * word, 2)
    count = number(32 + 3 * word, 2)
    sections = whole(number(24 + 2 * word, word)) " " number(34 + 3 * word, 2) " " number(36 + 3 * word, 2)
    needs = number(24 + 2 * word, word) + number(34 + 3 * word, 2) * number(36 + 3 * word, 2)
    if (size && needs > size) { print "kernel", path, format, packing, "cut"; return }
    if (at + entry * count > HEADER) return
    low = -1
    for (i = 0; i < count; i++) {
        start = number(at + 3 * word, 4)
        if (number(at, 4) == 3) { print "holds", path, "program"; return }
        if (number(at, 4) == 4) places = places " " whole(number(at + word, word)) " " number(at + 4 * word, 4)
        if (number(at, 4) == 1) {
            if (size && number(at + word, word) + number(at + 4 * word, word) > size) { print "kernel", path, format, packing, "cut"; return }
            if (low < 0 || start < low) low = start
            if (start + number(at + 5 * word, word) > high) high = start + number(at + 5 * word, word)
        }
        at += entry
    }
    notes = notesAt(source, places)
    if (notes == "") notes = notesAt(source, noteSections(source, sections, word))
    if (notes == "" && !(size > 20000000) && system("exec 2>/dev/null; " source " exec grep -q __xen_guest") == 0) notes = ",6"
    print "kernel", path, format, packing, "whole", machine, 8 * word, whole(low < 0 ? 0 : low), whole(high), substr(notes, 2)
}

function noteSections(source, sections, word,    table, i, at, places) {
    split(sections, table, " ")
    if (table[3] > 0 && table[3] <= 500 && load(source, table[1], table[2] * table[3]))
        for (i = 0; i < table[3]; i++) {
            at = i * table[2]
            if (number(at + 4, 4) == 7) places = places " " whole(number(at + 8 + 2 * word, word)) " " number(at + 8 + 3 * word, 4)
        }
    return places
}

function notesAt(source, places,    place, count, i, at, size, notes) {
    count = split(places, place, " ")
    for (i = 1; i < count && i < 20; i += 2) {
        size = load(source, place[i], place[i + 1] > 16384 ? 16384 : place[i + 1])
        for (at = 0; at + 16 <= size; at += 12 + padded(number(at, 4)) + padded(number(at + 4, 4)))
            if (number(at, 4) == 4 && text(at + 12, 3) == "Xen") notes = notes "," number(at + 8, 4)
    }
    return notes
}

function script(path, directory,    line, count, interpreter, ending, includes, word) {
    ending = "lf"
    while ((getline line <path) > 0 && ++count <= 200) {
        if (sub(/\r$/, "", line)) ending = "crlf"
        if (count == 1 && sub(/^#![ \t]*/, "", line) && split(line, word, " "))
            interpreter = word[1] ~ /\/env$/ && word[2] ~ /^[a-z]/ ? found(word[2]) : word[1]
        else if (line ~ /^(\.|source) +"?\$(\{?dir\}?|\(dirname "?\$0"?\))"?\/[A-Za-z0-9_.-]+"? *$/) {
            sub(/.*\//, "", line)
            sub(/"? *$/, "", line)
            includes = includes OFS directory "/" line
        }
    }
    close(path)
    print "script", path, ending, interpreter includes
    if (interpreter ~ /^\// && !(interpreter in followed)) follow(interpreter, 15)
}

function found(name,    command, path) {
    command = "command -v " quoted(name)
    if ((command | getline path) <= 0) path = "/usr/bin/" name
    close(command)
    return path
}

function qcow(path, directory, size, depth,    version, state, at, bytes, backing, format, data) {
    version = big(4, 4)
    state = "filled"
    if (version > 1 && size && size <= 4 * 2 ^ big(20, 4)) state = "unwritten"
    if (version > 1 && size && big(48, 8) >= size) state = "cut"
    if (version > 2 && int(byte[79] / 2) % 2) state = "corrupt"
    at = big(8, 8)
    bytes = big(16, 4)
    if (at && at + bytes <= HEADER) backing = text(at, bytes)
    if (backing ~ /^[a-z]+:|[\t\n]/) backing = "?"
    else if (backing ~ /^[^\/]/) backing = directory "/" backing
    # The extensions of the header follow it, each with its type and size. One names the format of the backing file.
    for (at = version > 2 ? big(100, 4) : 72; version > 1 && at + 24 < HEADER && big(at, 4); at += 8 + int((bytes + 7) / 8) * 8) {
        bytes = big(at + 4, 4)
        if (big(at, 4) == 3799591626 && bytes <= 16 && text(at + 8, bytes) ~ /^[a-z0-9]+$/) format = text(at + 8, bytes)
        if (big(at, 4) == 1145132097 && at + 8 + bytes <= HEADER) data = text(at + 8, bytes)
    }
    if (version > 1 && big(32, 4)) state = "encrypted"
    if (version > 2 && int(byte[79] / 4) % 2 && (data == "" || (data ~ /^\// && system("[ -e " quoted(data) " ]")))) state = "no-data-file"
    print "image", path, version == 1 ? "qcow" : "qcow2", state, backing, format
    if (backing ~ /^\// && depth < 16 && !(backing in followed)) follow(backing, depth + 1)
}

function follow(path, depth,    command, line) {
    followed[path]
    command = "exec stat -L -c " quoted(statFormat) " -- " quoted(path) " 2>/dev/null"
    if ((command | getline line) <= 0) line = ""
    close(command)
    if (line == "") print "absent", path
    else describe(line, 1, depth)
}

# Reads bytes of a source, which is the start of a shell command, and returns how many there were.
function load(source, offset, count,    command, line, word, words, i, loaded) {
    split("", byte)
    command = "exec 2>/dev/null; " source " exec od -An -v -tu1 -j " whole(offset) " -N " count
    loaded = 0
    while ((command | getline line) > 0) {
        words = split(line, word, " ")
        for (i = 1; i <= words; i++) byte[loaded++] = word[i] + 0
    }
    close(command)
    return byteCount = loaded
}

function starts(bytes,    word, count, i) {
    count = split(bytes, word, " ")
    for (i = 1; i <= count; i++) if (byte[i - 1] != word[i] + 0) return 0
    return 1
}

function isText(    i) {
    for (i = 0; i < byteCount && i < 512; i++) if (byte[i] < 9 || (byte[i] > 13 && byte[i] < 27)) return 0
    return byteCount > 0
}

function text(at, count,    all) {
    for (; count-- > 0 && byte[at]; at++) all = all sprintf("%c", byte[at])
    return all
}

function number(at, count,    value) {
    for (value = 0; count-- > 0;) value = value * 256 + byte[at + count]
    return value
}

function big(at, count,    value) {
    for (value = 0; count-- > 0;) value = value * 256 + byte[at++]
    return value
}

function padded(bytes) { return int((bytes + 3) / 4) * 4 }

function whole(value) { return sprintf("%.0f", value) }

function quoted(word,    part, count, i, all) {
    count = split(word, part, "\047")
    for (i = 1; i <= count; i++) all = all (i > 1 ? "\047\\\047\047" : "") part[i]
    return "\047" all "\047"
}
