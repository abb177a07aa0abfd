#!/bin/bash
# Takes back what it has made.
set -e
lvcreate -L 5G -n app vg0
trap 'rm -f /etc/xen/app.cfg; lvremove -f vg0/app' EXIT
mkfs.ext4 -q /dev/vg0/app
sed s/web/app/ /etc/xen/web.cfg >/etc/xen/app.cfg
xl create -q /etc/xen/app.cfg
trap - EXIT
ln -s /etc/xen/app.cfg /etc/xen/auto/
