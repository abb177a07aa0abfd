#!/bin/bash
# Removes the volume if the guest does not take it.
lvcreate -L 20G -n web-data vg0 || exit
xl block-attach web phy:/dev/vg0/web-data,xvdb,w && exit
xl block-detach web xvdb 2>/dev/null
lvremove -f vg0/web-data
exit 1
