#!/bin/bash
# Resumes the guest and removes the snapshot, however it ends.
set -euo pipefail
clean_up() {
    [ -z "${paused:-}" ] || xl unpause web
    [ ! -e /dev/vg0/web-snap ] || lvremove -f /dev/vg0/web-snap
}
trap clean_up EXIT
trap 'exit 1' TERM INT
mkdir -p /srv/backup
paused=1
xl pause web
lvcreate -s -L 1G -n web-snap /dev/vg0/web
xl unpause web
paused=
dd if=/dev/vg0/web-snap bs=1M count=1 | gzip >/srv/backup/web.img.gz.new
mv /srv/backup/web.img.gz.new /srv/backup/web.img.gz
