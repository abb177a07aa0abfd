#!/bin/bash
# A guest that cannot start keeps its autostart link and its volume.
# Finding: /etc/xen/auto/app.cfg is left over
set -e
lvcreate -L 5G -n app vg0
sed s/web/app/ /etc/xen/web.cfg >/etc/xen/app.cfg
ln -s /etc/xen/app.cfg /etc/xen/auto/
xl create -q /etc/xen/app.cfg
