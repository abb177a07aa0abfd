#!/bin/bash
# A failed read leaves the snapshot.
# Finding: vg0/web-snap is left over
set -e
mkdir -p /srv/backup
lvcreate -s -L 1G -n web-snap /dev/vg0/web
dd if=/dev/vg0/web-snap of=/srv/backup/web.img bs=1M count=1
lvremove -f /dev/vg0/web-snap
