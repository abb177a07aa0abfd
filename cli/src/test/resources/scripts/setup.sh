#!/bin/sh
# The host that the scripts beside this one are swept on: web and db run, mail is down, and each has a volume and a config.
set -e
for guest in web db mail; do
    lvcreate -q -L 10G -n $guest vg0 >/dev/null
    mkfs.ext4 -q /dev/vg0/$guest
    printf '%s\n' "name = '$guest'" "type = 'hvm'" "memory = 1024" "maxmem = 2048" "vif = ['bridge=xenbr0']" "disk = ['phy:/dev/vg0/$guest,xvda,w']" >/etc/xen/$guest.cfg
    ln -s /etc/xen/$guest.cfg /etc/xen/auto/
done
xl create -q /etc/xen/web.cfg
xl create -q /etc/xen/db.cfg
